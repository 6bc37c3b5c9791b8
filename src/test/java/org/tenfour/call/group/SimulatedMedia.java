package org.tenfour.call.group;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.tenfour.floor.Floor;
import org.tenfour.floor.FloorChannel;
import org.tenfour.floor.FloorEntry;
import org.tenfour.floor.FloorParticipant;
import org.tenfour.floor.FloorParty;
import org.tenfour.floor.FloorPolicy;
import org.tenfour.floor.FloorProfile;
import org.tenfour.floor.FloorRules;
import org.tenfour.floor.ImplicitOutcome;
import org.tenfour.floor.Trunk;
import org.tenfour.floor.Uplink;
import org.tenfour.floor.Urgency;
import org.tenfour.media.LocalMedia;
import org.tenfour.media.MediaAnchor;
import org.tenfour.media.MediaBridge;
import org.tenfour.media.MediaConnectionFactory;
import org.tenfour.media.MediaLeg;
import org.tenfour.media.MediaListener;
import org.tenfour.media.MediaSession;
import org.tenfour.media.MediaUnavailableException;
import org.tenfour.media.RemoteMedia;
import org.tenfour.time.Scheduler;
import org.tenfour.wire.floor.CallControl;
import org.tenfour.wire.floor.FloorMessage;
import org.tenfour.wire.rtp.AmrFormat;

/** The real floor control server without sockets. A leg is known by its voice port. */
final class SimulatedMedia implements MediaConnectionFactory {
  final List<Session> sessions = new ArrayList<>();
  int freeLegs = Integer.MAX_VALUE;

  private final FloorPolicy policy;
  private final Scheduler clock;
  private final Executor loop;
  private int nextPort;

  SimulatedMedia(FloorPolicy policy, Scheduler clock, Executor loop) {
    this.policy = policy;
    this.clock = clock.on(loop);
    this.loop = loop;
  }

  @Override
  public MediaSession open(FloorRules rules, MediaListener listener) {
    Session session = new Session(rules, listener);
    sessions.add(session);
    return session;
  }

  @Override
  public MediaAnchor openAnchor(Consumer<CallControl.Acknowledge> listener) {
    throw new UnsupportedOperationException("a call opens no pre-established session");
  }

  @Override
  public MediaBridge openBridge() throws MediaUnavailableException {
    throw new MediaUnavailableException("a bridge needs sockets");
  }

  @Override
  public RemoteMedia addressOf(LocalMedia own) {
    InetSocketAddress at = new InetSocketAddress(InetAddress.getLoopbackAddress(), own.voicePort());
    AmrFormat format = new AmrFormat(97, true);
    return new RemoteMedia(at, at, null, List.of(format), format, true, true);
  }

  List<Leg> legs() {
    return sessions.stream().flatMap(session -> session.legs.stream()).toList();
  }

  final class Session implements MediaSession {
    final List<Leg> legs = new ArrayList<>();
    final Floor floor;
    final FloorRules rules;
    private final MediaListener listener;
    private boolean closed;

    Session(FloorRules rules, MediaListener listener) {
      this.rules = rules;
      this.listener = listener;
      floor = new Floor(policy, rules, clock, 1, listener::floorChanged, listener::inactive);
    }

    @Override
    public MediaLeg addLeg(boolean ownPorts) throws MediaUnavailableException {
      if (closed || freeLegs == 0) {
        throw new MediaUnavailableException("no port is free");
      }
      freeLegs--;
      Leg leg = new Leg(this);
      legs.add(leg);
      return leg;
    }

    @Override
    public void expectListeners(boolean expected) {
      loop.execute(() -> floor.expectListeners(expected));
    }

    @Override
    public void setUrgency(Urgency urgency) {
      loop.execute(() -> floor.setUrgency(urgency));
    }

    @Override
    public void close() {
      closed = true;
      loop.execute(
          () -> {
            floor.close();
            legs.clear();
            sessions.remove(this);
          });
    }
  }

  final class Leg implements MediaLeg, FloorChannel, Uplink.Observer {
    final int port = ++nextPort;
    final List<FloorMessage> sent = new ArrayList<>();
    FloorParticipant participant;
    private final Session session;
    private FloorParty party;

    /** Of the leg at the other end of a link within this server. */
    private int farPort;

    Leg(Session session) {
      this.session = session;
    }

    @Override
    public LocalMedia local() {
      return new LocalMedia(port, port);
    }

    @Override
    public void join(
        RemoteMedia remote,
        FloorProfile profile,
        FloorEntry entry,
        Consumer<ImplicitOutcome> joined) {
      loop.execute(
          () -> {
            participant = session.floor.participant(profile, this);
            party = participant;
            joined.accept(participant.join(entry));
          });
    }

    @Override
    public void joinAsTrunk(RemoteMedia remote) {
      loop.execute(
          () -> {
            Trunk trunk = session.floor.trunk(this);
            link(trunk, remote);
            trunk.join();
          });
    }

    @Override
    public void joinAsUplink(RemoteMedia remote, Consumer<List<FloorMessage>> talkers) {
      loop.execute(
          () -> {
            Uplink uplink = session.floor.uplink(this, this);
            link(uplink, remote);
            talkers.accept(uplink.join());
          });
    }

    private void link(FloorParty made, RemoteMedia remote) {
      party = made;
      farPort = remote.internal() ? remote.voice().getPort() : 0;
    }

    @Override
    public void granted(FloorParticipant talker, boolean wasTalking) {}

    @Override
    public void lost() {
      session.listener.uplinkLost();
    }

    @Override
    public void receive(FloorMessage message) {
      loop.execute(() -> party.received(message));
    }

    @Override
    public void requestFloor(boolean grantInAnswer, Consumer<ImplicitOutcome> decided) {
      loop.execute(() -> decided.accept(participant.requestImplicitly(grantInAnswer)));
    }

    @Override
    public void update(RemoteMedia remote, FloorProfile profile) {
      loop.execute(() -> participant.update(profile));
    }

    @Override
    public void close() {
      loop.execute(
          () -> {
            if (session.legs.remove(this) && party != null) {
              party.leave();
            }
          });
    }

    @Override
    public boolean exists() {
      return true;
    }

    @Override
    public void send(FloorMessage message) {
      sent.add(message);
      if (farPort != 0) {
        loop.execute(
            () ->
                legs().stream()
                    .filter(leg -> leg.port == farPort && leg.party != null)
                    .forEach(leg -> leg.party.received(message)));
      }
    }
  }
}
