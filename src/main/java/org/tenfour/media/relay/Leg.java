package org.tenfour.media.relay;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.tenfour.floor.FloorChannel;
import org.tenfour.floor.FloorParty;
import org.tenfour.floor.Uplink;
import org.tenfour.media.RemoteMedia;
import org.tenfour.media.relay.MediaPlane.Context;
import org.tenfour.wire.floor.FloorMessage;
import org.tenfour.wire.rtp.RtpView;

/** A participant, or a link to another call, that has joined, with its floor state. */
final class Leg<P extends FloorParty> extends FarEnd implements FloorChannel {
  private final Distributor distributor;
  private final P party;
  private final boolean invited;
  private @Nullable Playout playout;

  Leg(
      Context context,
      PortPair ports,
      Distributor distributor,
      RemoteMedia remote,
      Function<FloorChannel, P> parties,
      boolean invited) {
    super(context, ports, remote);
    this.distributor = distributor;
    this.invited = invited;
    party = parties.apply(this);
    follow(remote);
  }

  P party() {
    return party;
  }

  /** Its speech is kept for members who have yet to answer. */
  void delayBy(Playout kept) {
    playout = kept;
  }

  void leave() {
    party.leave();
    removeRoutes();
  }

  @Override
  boolean hears(FarEnd talker) {
    if (party instanceof Uplink uplink && talker instanceof Leg<?> leg) {
      return talker != this && uplink.carries(leg.party);
    }
    return talker != this;
  }

  @Override
  Fate voice(ByteBuffer packet, RtpView rtp, boolean octetAligned, int frames) {
    if (KeepAlives.isNoData(rtp) && !party.holdsFloor()) {
      return drop(Drop.IGNORED);
    }
    return switch (party.voice(rtp.ssrc())) {
      case FORWARD -> {
        RtpView.setSsrc(packet, party.relayedSsrc(rtp.ssrc()));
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
    if (!party.received(message)) {
      drop(Drop.IGNORED);
    } else if (party.holdsFloor()) {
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
    party.repeatState();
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
