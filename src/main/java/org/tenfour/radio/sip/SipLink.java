package org.tenfour.radio.sip;

import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.tenfour.directory.RadioLink;
import org.tenfour.directory.SipGateway;
import org.tenfour.directory.SocketName;
import org.tenfour.floor.Urgency;
import org.tenfour.radio.link.Link;
import org.tenfour.radio.link.LinkType;
import org.tenfour.radio.link.Talker;
import org.tenfour.time.Timer;
import org.tenfour.wire.id.Talkgroup;

/** A gateway with one line for each talkgroup. The link is up while a call stands on any. */
@SuppressWarnings("FutureReturnValueIgnored") // a look-up that fails leaves the last address
final class SipLink implements Link {
  private static final Duration LOOK_UP = Duration.ofMinutes(1);

  final SipLinks shared;
  final LinkType.Context context;
  final SipGateway gateway;
  private final Map<Talkgroup, Line> lines = new LinkedHashMap<>();
  private Timer lookUp = Timer.STOPPED;
  private boolean closed;

  SipLink(SipLinks shared, LinkType.Context context, SipGateway gateway) {
    this.shared = shared;
    this.context = context;
    this.gateway = gateway;
  }

  Link open() {
    for (RadioLink.Channel channel : context.config().talkgroups()) {
      lines.put(channel.talkgroup(), new Line(this, channel.talkgroup(), lines.size()));
    }
    shared.running.put(context.config().name(), this);
    lines().forEach(Line::open);
    if (lines.isEmpty()) {
      changed("it has no talkgroup");
    }
    lookUp = context.clock().after(LOOK_UP, this::lookUp);
    return this;
  }

  /** They do not change once the link can be found. */
  Stream<Line> lines() {
    return lines.values().stream();
  }

  /** A line has gained or lost its call, or has failed to get one for this cause. */
  void changed(String cause) {
    if (lines().anyMatch(Line::hasCall)) {
      context.iwf().up();
    } else {
      context.iwf().down(cause);
    }
  }

  @Override
  public boolean hasOnePath() {
    return false;
  }

  @Override
  public void begin(Talkgroup talkgroup, Talker talker, Urgency urgency) {
    // The audio itself keys the transmitter.
  }

  @Override
  public void speech(Talkgroup talkgroup, short[] frame) {
    Objects.requireNonNull(lines.get(talkgroup)).speech(frame);
  }

  @Override
  public void end(Talkgroup talkgroup) {
    Objects.requireNonNull(lines.get(talkgroup)).endSpeech();
  }

  @Override
  public void close() {
    closed = true;
    lookUp.cancel();
    shared.running.remove(context.config().name(), this);
    lines().forEach(Line::close);
  }

  /** A gateway that is known by name may move. Its next call finds it. */
  private void lookUp() {
    SocketName peer = gateway.ends().peer();
    CompletableFuture.supplyAsync(() -> new InetSocketAddress(peer.host(), peer.port()))
        .thenAcceptAsync(
            found -> {
              if (!closed) {
                if (!found.isUnresolved()) {
                  lines().forEach(line -> line.gatewayIsAt(found));
                }
                lookUp = context.clock().after(LOOK_UP, this::lookUp);
              }
            },
            context.loop());
  }
}
