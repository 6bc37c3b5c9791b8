package org.tenfour.media.relay;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;
import org.tenfour.floor.Floor;
import org.tenfour.floor.FloorChannel;
import org.tenfour.floor.FloorParticipant;
import org.tenfour.floor.FloorProfile;
import org.tenfour.media.RemoteMedia;
import org.tenfour.media.relay.MediaPlane.Context;
import org.tenfour.wire.floor.FloorCodec;
import org.tenfour.wire.floor.FloorMessage;

/** A participant that has joined: its two routes, its formats and its floor state. */
final class Leg implements FloorChannel {
  static final int FLOOR_MESSAGES_PER_SECOND = 100;
  static final int FLOOR_MESSAGE_BURST = 500;

  private final Context context;
  private final PortPair ports;
  private final Distributor distributor;
  private final Route voice = new Route(this);
  private final Route floor = new Route(this);
  private final FloorParticipant participant;
  private final RateLimit floorRate;
  private final boolean invited;
  private RemoteMedia remote;
  private @Nullable Playout playout;

  Leg(
      Context context,
      PortPair ports,
      Distributor distributor,
      Floor callFloor,
      RemoteMedia remote,
      FloorProfile profile,
      boolean invited) {
    this.context = context;
    this.ports = ports;
    this.distributor = distributor;
    this.remote = remote;
    this.invited = invited;
    participant = callFloor.participant(profile, this);
    floorRate =
        new RateLimit(FLOOR_MESSAGES_PER_SECOND, FLOOR_MESSAGE_BURST, context.clock().nanos());
    follow(remote);
  }

  PortPair ports() {
    return ports;
  }

  RemoteMedia remote() {
    return remote;
  }

  FloorParticipant participant() {
    return participant;
  }

  /** Null unless its speech is kept for members who have yet to answer. */
  @Nullable Playout playout() {
    return playout;
  }

  void delayBy(Playout kept) {
    playout = kept;
    participant.delayBy(kept);
  }

  void follow(RemoteMedia negotiated) {
    remote = negotiated;
    ports.voice().routes().state(voice, remote.voice(), remote.learnFrom());
    ports.floor().routes().state(floor, remote.floor(), remote.learnFrom());
  }

  void leave() {
    participant.leave();
    ports.voice().routes().remove(voice);
    ports.floor().routes().remove(floor);
  }

  boolean hasUsed(long ssrc) {
    return ssrc != Route.NO_SSRC && (ssrc == voice.ssrc || ssrc == floor.ssrc);
  }

  boolean admitsFloorMessage() {
    return floorRate.admits(context.clock().nanos());
  }

  /** The route leads somewhere at last, so what was sent along it before never arrived. */
  void reached(Route route) {
    if (route == floor) {
      participant.repeatState();
    } else {
      catchUp();
    }
  }

  void catchUp() {
    if (invited) {
      distributor.replayFirstBurst(this);
    }
  }

  void sendVoice(ByteBuffer packet) {
    ports.voice().send(voice, packet);
  }

  @Override
  public boolean exists() {
    return remote.floor() != null;
  }

  @Override
  public void send(FloorMessage message) {
    context.meters().floorSent(message.type());
    ports.floor().send(floor, ByteBuffer.wrap(FloorCodec.write(message)));
  }
}
