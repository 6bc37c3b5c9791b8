package org.tenfour.sip.call;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tenfour.call.MediaTerms;
import org.tenfour.media.LocalMedia;
import org.tenfour.media.RemoteMedia;
import org.tenfour.refusal.Warning;
import org.tenfour.wire.rtp.AmrFormat;
import org.tenfour.wire.sdp.FloorChannel;
import org.tenfour.wire.sdp.FloorParameters;
import org.tenfour.wire.sdp.LocalEnd;
import org.tenfour.wire.sdp.SessionDescription;
import org.tenfour.wire.sdp.Speech;
import org.tenfour.wire.sdp.SpeechFormat;

/** The SDP of one dialog (RFC 3264), and where a client's description says that its media is. */
final class OfferAnswer {
  private final long sessionId = ThreadLocalRandom.current().nextLong(1, Integer.MAX_VALUE);
  private final InetAddress advertised;
  private long version = 1;
  private LocalMedia local = new LocalMedia(0, 0);
  private @Nullable SessionDescription sent;
  private boolean hasFloor = true;
  private boolean held;
  private @Nullable String keyManagement;

  /**
   * What SIP has shown of the client.
   *
   * @param source the address that its messages really come from
   * @param behindCore that address is an IMS core's, which carries no media
   */
  record Peer(InetAddress source, boolean behindNat, boolean behindCore, boolean anonymous) {}

  OfferAnswer(InetAddress advertised) {
    this.advertised = advertised;
  }

  void use(LocalMedia ports) {
    local = ports;
  }

  /** Makes this a session without floor control, for good (TS 29.379 11.2). */
  void omitFloor() {
    hasFloor = false;
  }

  /** Holds or resumes from the next description on. Gives whether that is a change. */
  boolean hold(boolean wanted) {
    boolean changes = held != wanted;
    held = wanted;
    return changes;
  }

  /** What the other party of a private call has said of keys. */
  void enclose(@Nullable String keys) {
    keyManagement = keys;
  }

  SessionDescription offer(FloorParameters floor) {
    return describe(end -> SessionDescription.offer(end, hasFloor ? floor : null));
  }

  SessionDescription answer(SessionDescription offer, FloorParameters floor) {
    return describe(end -> offer.answer(end, hasFloor ? floor : null));
  }

  SessionDescription reoffer(FloorParameters floor) {
    SessionDescription last = Objects.requireNonNull(sent);
    return describe(end -> last.reoffer(end, hasFloor ? floor : null));
  }

  /** As last described. */
  FloorParameters floor() {
    return Objects.requireNonNull(sent)
        .floor()
        .map(FloorChannel::parameters)
        .map(FloorParameters::withoutRequest)
        .orElse(FloorParameters.NONE);
  }

  /** The session as it stands, with no floor request in it. */
  SessionDescription reoffer() {
    SessionDescription last = Objects.requireNonNull(sent);
    FloorParameters floor =
        last.floor()
            .map(FloorChannel::parameters)
            .map(FloorParameters::withoutRequest)
            .orElse(null);
    return describe(end -> last.reoffer(end, floor));
  }

  /** The version goes up only when something else has changed (RFC 3264 8). */
  private SessionDescription describe(Function<LocalEnd, SessionDescription> writer) {
    SessionDescription next = completed(writer.apply(localEnd()));
    if (sent != null && !next.equals(sent)) {
      version++;
      next = completed(writer.apply(localEnd()));
    }
    sent = next;
    return next;
  }

  private SessionDescription completed(SessionDescription written) {
    SessionDescription plain = held ? written.onHold() : written;
    return keyManagement == null ? plain : plain.withKeyManagement(keyManagement);
  }

  private LocalEnd localEnd() {
    return new LocalEnd(sessionId, version, advertised, local.voicePort(), local.floorPort());
  }

  /**
   * Empty when the offer has no usable speech. One that insists on a radio's own codec is refused:
   * that is how speech encrypted for radios travels, and none is carried (TS 29.379 4.2.2).
   */
  static Optional<MediaTerms> termsOfOffer(SessionDescription offer, Peer peer) {
    if (offer.speech().isEmpty() && offer.hasLmrCodec()) {
      throw Warning.LMR_ENCRYPTION_NOT_PERMITTED.refusal().exception();
    }
    return offer
        .speech()
        .filter(speech -> isUsable(offer, speech, peer))
        .map(speech -> terms(offer, speech, List.of(speech.preferred().format()), peer));
  }

  /** A client may send in any format of our offer, by our number for it or, wrongly, by its own. */
  Optional<MediaTerms> termsOfAnswer(SessionDescription answer, Peer peer) {
    List<SpeechFormat> offered = Objects.requireNonNull(sent).speech().orElseThrow().formats();
    return answer
        .speech()
        .filter(speech -> isUsable(answer, speech, peer))
        .map(
            speech ->
                terms(
                    answer,
                    speech,
                    Stream.concat(speech.formats().stream(), offered.stream())
                        .map(SpeechFormat::format)
                        .distinct()
                        .toList(),
                    peer));
  }

  /**
   * Behind a core there is no other address to fall back on, and none next to the server will do.
   */
  private static boolean isUsable(SessionDescription description, Speech speech, Peer peer) {
    return !peer.behindCore()
        || hosts(description, speech)
            .allMatch(
                host ->
                    !host.isAnyLocalAddress()
                        && !host.isLinkLocalAddress()
                        && (!host.isLoopbackAddress() || peer.source().isLoopbackAddress()));
  }

  private static Stream<InetAddress> hosts(SessionDescription description, Speech speech) {
    return Stream.concat(
            Stream.of(speech.address()), description.floor().map(FloorChannel::address).stream())
        .map(InetSocketAddress::getAddress);
  }

  private static MediaTerms terms(
      SessionDescription description, Speech speech, List<AmrFormat> sends, Peer peer) {
    Optional<FloorChannel> floor = description.floor();
    boolean inDoubt =
        peer.behindNat()
            || (!peer.behindCore()
                && hosts(description, speech).anyMatch(stated -> !stated.equals(peer.source())));
    RemoteMedia media =
        new RemoteMedia(
            reachable(speech.address(), peer),
            floor.map(channel -> reachable(channel.address(), peer)).orElse(null),
            inDoubt ? peer.source() : null,
            sends,
            speech.preferred().format(),
            speech.listening());
    return new MediaTerms(
        media,
        floor.map(FloorChannel::parameters).orElse(FloorParameters.NONE),
        peer.anonymous(),
        description.keyManagement().orElse(null));
  }

  /**
   * An address behind NAT is of no use, and one in another kind of network could aim media at a
   * host near the server. Until the real ports are learnt, the client's own host is the best guess.
   */
  private static InetSocketAddress reachable(InetSocketAddress stated, Peer peer) {
    InetAddress host = stated.getAddress();
    InetAddress source = peer.source();
    boolean alike =
        host.getAddress().length == source.getAddress().length
            && !host.isAnyLocalAddress()
            && host.isLoopbackAddress() == source.isLoopbackAddress()
            && host.isLinkLocalAddress() == source.isLinkLocalAddress()
            && isPrivate(host) == isPrivate(source);
    return peer.behindCore() || (alike && !peer.behindNat())
        ? stated
        : new InetSocketAddress(source, stated.getPort());
  }

  /** RFC 1918, the carriers' range of RFC 6598, and IPv6 unique local addresses. */
  private static boolean isPrivate(InetAddress host) {
    byte[] octets = host.getAddress();
    return host.isSiteLocalAddress()
        || (octets.length == 4
            ? octets[0] == 100 && (octets[1] & 0xC0) == 64
            : (octets[0] & 0xFE) == 0xFC);
  }
}
