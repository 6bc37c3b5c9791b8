package org.tenfour.media.relay;

import java.nio.ByteBuffer;
import java.util.List;
import org.tenfour.media.RemoteMedia;
import org.tenfour.media.relay.MediaPlane.Context;
import org.tenfour.wire.floor.FloorCodec;
import org.tenfour.wire.floor.FloorMessage;
import org.tenfour.wire.rtp.RtpView;

/** Whoever is at the other end of a pair of ports: its two routes and its formats. */
abstract class FarEnd {
  static final int FLOOR_MESSAGES_PER_SECOND = 100;
  static final int FLOOR_MESSAGE_BURST = 500;

  final Context context;

  private final PortPair ports;
  private final Route voice = new Route(this);
  private final Route floor = new Route(this);
  private final RateLimit floorRate;
  private RemoteMedia remote;

  FarEnd(Context context, PortPair ports, RemoteMedia remote) {
    this.context = context;
    this.ports = ports;
    this.remote = remote;
    floorRate =
        new RateLimit(FLOOR_MESSAGES_PER_SECOND, FLOOR_MESSAGE_BURST, context.clock().nanos());
  }

  /** Takes a valid packet of speech, which the view shows. */
  abstract Fate voice(ByteBuffer packet, RtpView rtp, boolean octetAligned, int frames);

  /** Takes a datagram from the floor port, and the messages in it that we know. */
  abstract void floor(ByteBuffer datagram, List<FloorMessage> messages);

  /** The voice route leads somewhere at last, so what was sent along it before never arrived. */
  abstract void voiceReached();

  /** The same for the floor route. */
  abstract void floorReached();

  /** Nobody gets their own voice back. */
  boolean hears(FarEnd talker) {
    return talker != this;
  }

  final PortPair ports() {
    return ports;
  }

  final RemoteMedia remote() {
    return remote;
  }

  final void follow(RemoteMedia negotiated) {
    remote = negotiated;
    ports.voice().routes().state(voice, remote.voice(), remote.learnFrom());
    ports.floor().routes().state(floor, remote.floor(), remote.learnFrom());
  }

  final void removeRoutes() {
    ports.voice().routes().remove(voice);
    ports.floor().routes().remove(floor);
  }

  final boolean hasUsed(long ssrc) {
    return ssrc != Route.NO_SSRC && (ssrc == voice.ssrc || ssrc == floor.ssrc);
  }

  /** Counts a message that is over the limit. */
  final boolean admitsFloorMessage() {
    boolean admitted = floorRate.admits(context.clock().nanos());
    if (!admitted) {
      context.meters().dropped(Drop.RATE);
    }
    return admitted;
  }

  final void reached(Route route) {
    if (route == floor) {
      floorReached();
    } else {
      voiceReached();
    }
  }

  final void sendVoice(ByteBuffer packet) {
    ports.voice().send(voice, packet);
  }

  final void sendFloor(ByteBuffer datagram) {
    ports.floor().send(floor, datagram);
  }

  final void sendFloor(FloorMessage message) {
    context.meters().floorSent(message.type());
    sendFloor(ByteBuffer.wrap(FloorCodec.write(message)));
  }

  final Fate drop(Drop reason) {
    context.meters().dropped(reason);
    return Fate.SETTLED;
  }
}
