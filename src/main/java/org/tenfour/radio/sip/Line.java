package org.tenfour.radio.sip;

import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import javax.servlet.sip.SipServletRequest;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.tenfour.directory.SipGateway;
import org.tenfour.directory.SocketName;
import org.tenfour.directory.UdpEnds;
import org.tenfour.radio.link.Fault;
import org.tenfour.radio.link.PeerSocket;
import org.tenfour.radio.link.UdpPort;
import org.tenfour.radio.rtp.RtpChannel;
import org.tenfour.refusal.Refusal;
import org.tenfour.settings.Keys;
import org.tenfour.time.Scheduler;
import org.tenfour.time.Timer;
import org.tenfour.wire.id.Talkgroup;
import org.tenfour.wire.sip.Transport;

/**
 * One talkgroup of a SIP link: its RTP port, and whichever call stands on it. It lives on the
 * link's loop.
 */
final class Line implements UdpPort.Owner {
  private static final Logger LOG = LoggerFactory.getLogger(Line.class);
  private static final Duration FIRST_REDIAL = Duration.ofSeconds(1);
  private static final Duration LAST_REDIAL = Duration.ofSeconds(30);

  /** Those that stand, wait for an ACK or are being ended. */
  private static final int MAX_CALLS = 8;

  /** Where our audio is taken, and where the gateway takes SIP. */
  record Places(InetSocketAddress rtp, InetSocketAddress gateway) {}

  final SipLink link;
  final Talkgroup talkgroup;
  private final SipGateway gateway;
  private final Optional<String> dial;
  private final Scheduler timers;
  private final UdpPort port;
  private final RtpChannel channel;
  private final Set<GatewayCall> calls = ConcurrentHashMap.newKeySet();
  private volatile @Nullable Places places;
  private volatile boolean closed;
  private @Nullable GatewayCall standing;
  private @Nullable GatewayCall dialled;
  private Negotiation.@Nullable Media media;
  private long standingSince;
  private Duration backOff = FIRST_REDIAL;
  private Timer redial = Timer.STOPPED;

  Line(SipLink link, Talkgroup talkgroup, int index) {
    this.link = link;
    this.talkgroup = talkgroup;
    gateway = link.gateway;
    dial =
        gateway
            .dial()
            .filter(user -> index == 0 || user.contains(SipGateway.TALKGROUP))
            .map(user -> user.replace(SipGateway.TALKGROUP, talkgroup.toString()));
    timers = link.shared.clock.on(link.context.loop());
    UdpEnds ends = gateway.ends();
    SocketName listen = new SocketName(ends.listen().host(), ends.listen().port() + 2 * index);
    port =
        new UdpPort(
            link.context,
            new UdpEnds(listen, ends.peer(), ends.anyPeerPort()),
            UdpPort.Options.unicast(gateway.audio().dscp()),
            this);
    channel = new RtpChannel(link.context, gateway.audio(), talkgroup);
  }

  void open() {
    port.open();
  }

  void close() {
    closed = true;
    redial.cancel();
    port.close();
    channel.reset();
    calls.forEach(call -> call.hangUpLater("the link was closed"));
  }

  boolean hasCall() {
    return standing != null;
  }

  void gatewayIsAt(InetSocketAddress address) {
    Places known = places;
    if (known != null) {
      places = new Places(known.rtp(), address);
    }
  }

  void speech(short[] frame) {
    if (media != null && media.receives()) {
      port.send(channel.packet(media.law(), frame), media.address());
    }
  }

  void endSpeech() {
    channel.end();
  }

  @Override
  public void opened(InetSocketAddress local, InetSocketAddress peer) {
    boolean everywhere = local.getAddress().isAnyLocalAddress();
    places =
        new Places(
            everywhere
                ? new InetSocketAddress(link.shared.settings.advertised(), local.getPort())
                : local,
            peer);
    link.changed(dial.isPresent() ? "calling the gateway" : "waiting for the gateway to call");
    dial();
  }

  @Override
  public void failed(String cause) {
    link.changed(cause);
  }

  @Override
  public void received(InetSocketAddress sender, ByteBuffer datagram) {
    Places known = places;
    if (media != null && PeerSocket.isFrom(sender, media.address(), gateway.ends().anyPeerPort())) {
      channel.receive(datagram);
    } else if (media != null
        || known == null
        || !Negotiation.isGateway(sender.getAddress(), known, gateway)) {
      // Without a call, the gateway's audio is merely ahead of its answer or behind its BYE.
      link.context.iwf().count(Fault.STRANGER);
    }
  }

  /** Called by the servlet. Refuses by throwing. */
  void answer(SipServletRequest invite) {
    Places known = places;
    if (known == null) {
      throw new Refusal(503, "the radio link is not ready").with("Retry-After", "5").exception();
    }
    if (!link.shared.dialogs.isFrom(invite, known.gateway().getAddress())) {
      post(() -> link.context.iwf().count(Fault.STRANGER));
      throw new Refusal(403, "only its gateway may call a radio link").exception();
    }
    if (calls.size() >= MAX_CALLS) {
      throw new Refusal(486, "too many calls to this talkgroup are unfinished").exception();
    }
    GatewayCall call =
        new GatewayCall(
            this, link.shared.dialogs.accept(invite, gateway.transport(), known.gateway()), known);
    call.answer(invite);
    calls.add(call);
    if (closed) {
      call.hangUpLater("the link was closed");
    }
  }

  /**
   * Called by a call whose media is agreed, or has changed. A newer call replaces an older, which a
   * gateway that restarts has forgotten.
   */
  void stands(GatewayCall call, Negotiation.Media agreed) {
    post(
        () -> {
          if (!call.equals(standing)) {
            if (call.isUnwanted()) {
              return;
            }
            Stream.of(standing, dialled)
                .filter(other -> other != null && !other.equals(call))
                .forEach(other -> other.hangUpLater("a newer call has replaced it"));
            standing = call;
            dialled = null;
            standingSince = timers.nanos();
            redial.cancel();
            channel.reset();
          }
          media = agreed;
          link.changed("");
        });
  }

  /** Called by a call that carries no more audio, or never will. */
  void lost(GatewayCall call, String cause) {
    post(
        () -> {
          if (call.equals(standing)) {
            LOG.info(
                "Radio link {} has lost the call of talkgroup {}: {}",
                link.context.config().name(),
                talkgroup,
                cause);
            standing = null;
            media = null;
            channel.reset();
            // A gateway that answers and hangs up at once is not called any faster for that.
            if (timers.nanos() - standingSince >= LAST_REDIAL.toNanos()) {
              backOff = FIRST_REDIAL;
            }
          } else if (!call.equals(dialled)) {
            return;
          }
          dialled = null;
          if (dial.isPresent()) {
            redial = timers.after(backOff, this::dial);
            backOff = Collections.min(List.of(backOff.multipliedBy(2), LAST_REDIAL));
          }
          link.changed(cause);
        });
  }

  /** Called by a call whose dialog is over. */
  void forget(GatewayCall call) {
    calls.remove(call);
  }

  private void dial() {
    Places known = places;
    if (known != null && dial.isPresent()) {
      GatewayCall call =
          new GatewayCall(
              this, link.shared.dialogs.open(gateway.transport(), known.gateway()), known);
      dialled = call;
      calls.add(call);
      String name = link.context.config().name();
      String own = link.lines().count() == 1 ? name : name + "-" + talkgroup;
      call.dialLater(
          "sip:" + own + "@" + link.shared.settings.get(Keys.DOMAIN),
          "sip:"
              + dial.get()
              + "@"
              + gateway.ends().peer()
              + (gateway.transport() == Transport.TCP ? ";transport=tcp" : ""));
    }
  }

  private void post(Runnable task) {
    if (!closed) {
      link.context
          .loop()
          .execute(
              () -> {
                if (!closed) {
                  task.run();
                }
              });
    }
  }
}
