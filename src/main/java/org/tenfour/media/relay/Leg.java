package org.tenfour.media.relay;

import java.nio.ByteBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tenfour.floor.Floor;
import org.tenfour.floor.FloorChannel;
import org.tenfour.floor.FloorParticipant;
import org.tenfour.floor.FloorProfile;
import org.tenfour.media.RemoteMedia;
import org.tenfour.media.relay.MediaPlane.Context;
import org.tenfour.wire.floor.FloorMessage;
import org.tenfour.wire.rtp.RtpView;

/** A participant that has joined, with its floor state. */
final class Leg extends FarEnd implements FloorChannel {
  private final Distributor distributor;
  private final FloorParticipant participant;
  private final boolean invited;
  private @Nullable Playout playout;

  Leg(
      Context context,
      PortPair ports,
      Distributor distributor,
      Floor callFloor,
      RemoteMedia remote,
      FloorProfile profile,
      boolean invited) {
    super(context, ports, remote);
    this.distributor = distributor;
    this.invited = invited;
    participant = callFloor.participant(profile, this);
    follow(remote);
  }

  FloorParticipant participant() {
    return participant;
  }

  /** Its speech is kept for members who have yet to answer. */
  void delayBy(Playout kept) {
    playout = kept;
    participant.delayBy(kept);
  }

  void leave() {
    participant.leave();
    removeRoutes();
  }

  @Override
  Fate voice(ByteBuffer packet, RtpView rtp, boolean octetAligned, int frames) {
    if (KeepAlives.isNoData(rtp) && !participant.holdsFloor()) {
      return drop(Drop.IGNORED);
    }
    return switch (participant.voice(rtp.ssrc())) {
      case FORWARD -> {
        RtpView.setSsrc(packet, participant.relayedSsrc(rtp.ssrc()));
        if (playout == null || !playout.takes(packet, octetAligned, rtp.timestamp(), frames)) {
          distributor.distribute(this, packet, octetAligned);
        }
        yield Fate.SETTLED;
      }
      case HOLD -> Fate.EARLY;
      case DISCARD -> drop(Drop.NOT_PERMITTED);
    };
  }

  @Override
  void floor(ByteBuffer datagram, List<FloorMessage> messages) {
    if (messages.isEmpty()) {
      drop(Drop.IGNORED);
    }
    messages.forEach(this::receive);
  }

  void receive(FloorMessage message) {
    if (!admitsFloorMessage()) {
      return;
    }
    if (!participant.received(message)) {
      drop(Drop.IGNORED);
    } else if (participant.holdsFloor()) {
      ports().voice().retryHeld();
    }
  }

  @Override
  void voiceReached() {
    if (invited) {
      distributor.replayFirstBurst(this);
    }
  }

  @Override
  void floorReached() {
    participant.repeatState();
  }

  @Override
  public boolean exists() {
    return remote().floor() != null;
  }

  @Override
  public void send(FloorMessage message) {
    sendFloor(message);
  }
}
