package org.tenfour.media.relay;

import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;
import org.tenfour.floor.Floor;
import org.tenfour.floor.FloorEntry;
import org.tenfour.floor.FloorPolicy;
import org.tenfour.floor.FloorProfile;
import org.tenfour.floor.FloorRules;
import org.tenfour.floor.ImplicitOutcome;
import org.tenfour.floor.Urgency;
import org.tenfour.media.MediaListener;
import org.tenfour.media.RemoteMedia;
import org.tenfour.media.relay.MediaPlane.Context;
import org.tenfour.wire.floor.FloorMessage;

/** The legs, ports and floor of one call. Only the call's loop touches it. */
final class Relay {
  private final Context context;
  private final Floor floor;
  private final Distributor distributor;

  private final Set<PortPair> ports = new HashSet<>();
  private final Set<Seat> seats = new HashSet<>();
  private final boolean buffered;
  private @Nullable Playout playout;
  private boolean closed;

  Relay(Context context, FloorPolicy policy, FloorRules rules, MediaListener listener) {
    this.context = context;
    buffered = rules.buffered();
    int ssrc = ThreadLocalRandom.current().nextInt();
    floor =
        new Floor(policy, rules, context.clock(), ssrc, listener::floorChanged, listener::inactive);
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
    if (!seats.contains(seat) || seat.leg != null) {
      return ImplicitOutcome.NONE;
    }
    boolean invited = entry.kind() == FloorEntry.Kind.INVITED;
    Leg leg = new Leg(context, seat.ports, distributor, floor, remote, profile, invited);
    seat.leg = leg;
    seat.ports.expect(-1);
    distributor.add(leg);
    ImplicitOutcome outcome = leg.participant().join(entry);
    leg.voiceReached();
    if (playout != null) {
      playout.start();
    } else if (buffered) {
      // The initiator enters first.
      playout = new Playout(context, distributor, leg, floor::backlogPlayed);
      leg.delayBy(playout);
    }
    seat.ports.retryHeld();
    return outcome;
  }

  void update(Seat seat, RemoteMedia remote, FloorProfile profile) {
    if (seats.contains(seat) && seat.leg != null) {
      seat.leg.follow(remote);
      seat.leg.participant().update(profile);
    }
  }

  void receive(Seat seat, FloorMessage message) {
    if (seats.contains(seat) && seat.leg != null) {
      seat.leg.receive(message);
    }
  }

  void setUrgency(Urgency urgency) {
    floor.setUrgency(urgency);
  }

  ImplicitOutcome requestFloor(Seat seat, boolean grantInAnswer) {
    return seats.contains(seat) && seat.leg != null
        ? seat.leg.participant().requestImplicitly(grantInAnswer)
        : ImplicitOutcome.NONE;
  }

  void remove(Seat seat) {
    if (!seats.remove(seat)) {
      return;
    }
    Leg leg = seat.leg;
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
    if (playout != null) {
      playout.discard();
    }
    ports.forEach(PortPair::close);
    ports.clear();
    context.meters().legs.addAndGet(-seats.size());
    seats.clear();
  }
}
