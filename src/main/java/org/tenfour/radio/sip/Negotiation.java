package org.tenfour.radio.sip;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Function;
import javax.servlet.sip.SipServletMessage;
import org.jspecify.annotations.Nullable;
import org.tenfour.directory.SipGateway;
import org.tenfour.sip.support.Headers;
import org.tenfour.wire.MalformedException;
import org.tenfour.wire.mime.Body;
import org.tenfour.wire.radio.G711;
import org.tenfour.wire.sdp.G711Description;
import org.tenfour.wire.sdp.LocalEnd;

/** The offers and answers of one call with a gateway (RFC 3264). */
final class Negotiation {
  /**
   * The gateway's end of the audio.
   *
   * @param receives false while it has the call on hold
   */
  record Media(InetSocketAddress address, G711 law, boolean receives) {}

  private final Line.Places places;
  private final SipGateway gateway;
  private final long session = ThreadLocalRandom.current().nextLong(1, Integer.MAX_VALUE);
  private long version = 1;
  private @Nullable G711Description sent;

  Negotiation(Line.Places places, SipGateway gateway) {
    this.places = places;
    this.gateway = gateway;
  }

  static boolean isGateway(InetAddress host, Line.Places places, SipGateway gateway) {
    return host.equals(places.gateway().getAddress()) || gateway.audio().sources().contains(host);
  }

  Body offer() {
    G711Description last = sent;
    return send(
        local ->
            last == null
                ? G711Description.offer(local, gateway.audio().codec())
                : last.reoffer(local));
  }

  /** The offer must have {@link #mediaOf media}. */
  Body answer(G711Description offer) {
    return send(local -> offer.answer(local, gateway.audio().codec()));
  }

  /**
   * Audio goes to configured hosts alone. Any other address is taken for the gateway's own behind a
   * NAT.
   */
  Optional<Media> mediaOf(G711Description description) {
    return description
        .audio()
        .map(
            audio ->
                new Media(
                    isGateway(audio.address().getAddress(), places, gateway)
                        ? audio.address()
                        : new InetSocketAddress(
                            places.gateway().getAddress(), audio.address().getPort()),
                    audio.law(gateway.audio().codec()),
                    audio.receives()));
  }

  /** Empty when the message has no answer that can be used. */
  Optional<Media> answerIn(SipServletMessage message) {
    try {
      return G711Description.in(Headers.body(message)).flatMap(this::mediaOf);
    } catch (MalformedException e) {
      return Optional.empty();
    }
  }

  /** The version rises only when something else has changed. */
  private Body send(Function<LocalEnd, G711Description> writer) {
    G711Description next = writer.apply(local());
    if (sent != null && !next.toString().equals(sent.toString())) {
      version++;
      next = writer.apply(local());
    }
    sent = next;
    return next.toBody();
  }

  private LocalEnd local() {
    return new LocalEnd(session, version, places.rtp().getAddress(), places.rtp().getPort(), 0);
  }
}
