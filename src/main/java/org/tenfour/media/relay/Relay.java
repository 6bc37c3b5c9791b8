package org.tenfour.media.relay;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.tenfour.floor.Duplex;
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
import org.tenfour.media.MediaListener;
import org.tenfour.media.RemoteMedia;
import org.tenfour.media.relay.MediaPlane.Context;
import org.tenfour.wire.floor.FloorMessage;

/** The legs, ports and floor of one call. Only the call's loop touches it. */
final class Relay {
  private final Context context;
  private final Floor floor;

  /** In a call without floor control, nobody joins the floor. */
  private final @Nullable Duplex duplex;

  private final Distributor distributor;

  private final Set<PortPair> ports = new HashSet<>();
  private final Set<Seat> seats = new HashSet<>();
  private final MediaListener listener;

  /** The first participant to join will find nobody to hear it, and its speech is to be kept. */
  private boolean buffered;

  private @Nullable Playout playout;
  private boolean closed;

  Relay(Context context, FloorPolicy policy, FloorRules rules, MediaListener listener) {
    this.context = context;
    this.listener = listener;
    buffered = rules.buffered();
    int ssrc = ThreadLocalRandom.current().nextInt();
    floor =
        new Floor(policy, rules, context.clock(), ssrc, listener::floorChanged, listener::inactive);
    duplex =
        rules.control() == FloorRules.Control.NONE
            ? new Duplex(rules.hangTime().orElse(policy.t4()), context.clock(), listener::inactive)
            : null;
    distributor = new Distributor(context.clock());
  }

  void open(PortPair pair) {
    if (closed) {
      pair.close();
      return;
    }
    ports.add(pair);
    pair.listen(context.meters());
  }

  void reserve(Seat seat) {
    if (!closed) {
      seats.add(seat);
      context.meters().legs.incrementAndGet();
    }
  }

  ImplicitOutcome join(Seat seat, RemoteMedia remote, FloorProfile profile, FloorEntry entry) {
    if (!isFree(seat)) {
      return ImplicitOutcome.NONE;
    }
    boolean invited = entry.kind() == FloorEntry.Kind.INVITED;
    if (duplex != null) {
      Duplex.Party party = duplex.join(profile, remote.listening());
      occupy(seat, remote, way -> party, invited).voiceReached();
      seat.ports.retryHeld();
      return ImplicitOutcome.NONE;
    }
    Leg<FloorParticipant> leg =
        occupy(seat, remote, way -> floor.participant(profile, way), invited);
    ImplicitOutcome outcome = leg.party().join(entry);
    leg.voiceReached();
    if (buffered && playout == null) {
      // The initiator enters first.
      playout = new Playout(context, distributor, leg, floor::backlogPlayed);
      leg.delayBy(playout);
      leg.party().delayBy(playout);
    } else {
      startPlayout();
    }
    seat.ports.retryHeld();
    return outcome;
  }

  void joinAsTrunk(Seat seat, RemoteMedia remote) {
    if (isFree(seat)) {
      Leg<Trunk> leg = occupy(seat, remote, floor::trunk, true);
      leg.party().join();
      leg.voiceReached();
      startPlayout();
      seat.ports.retryHeld();
    }
  }

  List<FloorMessage> joinAsUplink(Seat seat, RemoteMedia remote) {
    if (!isFree(seat)) {
      return List.of();
    }
    Leg<Uplink> leg = occupy(seat, remote, way -> floor.uplink(way, new Above(seat)), false);
    List<FloorMessage> talkers = leg.party().join();
    seat.ports.retryHeld();
    return talkers;
  }

  void update(Seat seat, RemoteMedia remote, FloorProfile profile) {
    if (seats.contains(seat) && seat.leg != null) {
      seat.leg.follow(remote);
      if (seat.leg.party() instanceof FloorParticipant participant) {
        participant.update(profile);
      } else if (seat.leg.party() instanceof Duplex.Party party) {
        party.update(profile, remote.listening());
      }
    }
  }

  void receive(Seat seat, FloorMessage message) {
    if (seats.contains(seat) && seat.leg != null) {
      seat.leg.receive(message);
    }
  }

  void expectListeners(boolean expected) {
    floor.expectListeners(expected);
  }

  void setUrgency(Urgency urgency) {
    floor.setUrgency(urgency);
  }

  ImplicitOutcome requestFloor(Seat seat, boolean grantInAnswer) {
    return seats.contains(seat)
            && seat.leg != null
            && seat.leg.party() instanceof FloorParticipant participant
        ? participant.requestImplicitly(grantInAnswer)
        : ImplicitOutcome.NONE;
  }

  void remove(Seat seat) {
    if (!seats.remove(seat)) {
      return;
    }
    Leg<?> leg = seat.leg;
    if (leg == null) {
      seat.ports.expect(-1);
    } else {
      // Its last words may still be in the socket.
      seat.ports.voice().poll();
      distributor.remove(leg);
      leg.leave();
    }
    if (!seat.ports.shared()) {
      ports.remove(seat.ports);
      seat.ports.close();
    }
    context.meters().legs.decrementAndGet();
  }

  void close() {
    closed = true;
    floor.close();
    if (duplex != null) {
      duplex.close();
    }
    if (playout != null) {
      playout.discard();
    }
    ports.forEach(PortPair::close);
    ports.clear();
    context.meters().legs.addAndGet(-seats.size());
    seats.clear();
  }

  private boolean isFree(Seat seat) {
    return seats.contains(seat) && seat.leg == null;
  }

  private <P extends FloorParty> Leg<P> occupy(
      Seat seat, RemoteMedia remote, Function<FloorChannel, P> party, boolean invited) {
    Leg<P> leg = new Leg<>(context, seat.ports, distributor, remote, party, invited);
    seat.leg = leg;
    seat.ports.expect(-1);
    distributor.add(leg);
    return leg;
  }

  /** Somebody listens. */
  private void startPlayout() {
    buffered = false;
    if (playout != null) {
      playout.start();
    }
  }

  /** An uplink listens only to a talker that it has granted. */
  private final class Above implements Uplink.Observer {
    private final Seat link;

    Above(Seat link) {
      this.link = link;
    }

    @Override
    public void granted(FloorParticipant talker, boolean wasTalking) {
      for (Seat seat : seats) {
        if (seat.leg == null || seat.leg.party() != talker) {
          continue;
        }
        if (wasTalking && link.leg != null) {
          distributor.replayFirstBurst(link.leg, seat.leg);
        }
        seat.ports.voice().retryHeld();
      }
      // Not at once, because a playout that ends changes the floor.
      context.loop().execute(Relay.this::startPlayout);
    }

    @Override
    public void lost() {
      listener.uplinkLost();
    }
  }
}
