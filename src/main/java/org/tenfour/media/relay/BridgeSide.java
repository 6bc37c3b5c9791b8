package org.tenfour.media.relay;

import java.nio.ByteBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tenfour.media.RemoteMedia;
import org.tenfour.media.relay.MediaPlane.Context;
import org.tenfour.wire.floor.FloorCodec;
import org.tenfour.wire.floor.FloorField;
import org.tenfour.wire.floor.FloorMessage;
import org.tenfour.wire.floor.FloorMessageType;
import org.tenfour.wire.rtp.RtpView;

/** One connected side of a {@link Bridge}. What it sends waits until there is another. */
final class BridgeSide extends FarEnd {
  private final Distributor distributor;
  private final Playout waiting;
  private final boolean near;
  private @Nullable BridgeSide other;

  /** The latest that it was sent about the floor, for when that turns out to have gone astray. */
  private @Nullable ByteBuffer told;

  BridgeSide(
      Context context,
      PortPair ports,
      RemoteMedia remote,
      Distributor distributor,
      boolean near,
      Runnable played) {
    super(context, ports, remote);
    this.near = near;
    this.distributor = distributor;
    waiting = new Playout(context, distributor, this, played);
    distributor.add(this);
    follow(remote);
  }

  Playout waiting() {
    return waiting;
  }

  /** Sends a message of the bridge's own. */
  void tell(FloorMessage message) {
    told = ByteBuffer.wrap(FloorCodec.write(message));
    sendFloor(message);
  }

  void passTo(BridgeSide opposite) {
    other = opposite;
    waiting.start();
  }

  @Override
  Fate voice(ByteBuffer packet, RtpView rtp, boolean octetAligned, int frames) {
    if (other == null && KeepAlives.isNoData(rtp)) {
      return drop(Drop.IGNORED);
    }
    if (!waiting.takes(packet, octetAligned, rtp.timestamp(), frames)) {
      distributor.distribute(this, packet, octetAligned);
    }
    return Fate.SETTLED;
  }

  /** Messages of later releases pass as well. */
  @Override
  void floor(ByteBuffer datagram, List<FloorMessage> messages) {
    if (messages.isEmpty() && !KeepAlives.isApplicationPacket(datagram)) {
      drop(Drop.IGNORED);
    } else if (admitsFloorMessage()) {
      ByteBuffer copy =
          near && !remote().internal() && messages.stream().anyMatch(BridgeSide::namesUser)
              ? withoutUserIds(messages)
              : ByteBuffer.allocate(datagram.remaining()).put(datagram.duplicate()).flip();
      waiting.then(() -> pass(copy, messages));
    }
  }

  @Override
  void voiceReached() {
    distributor.replayFirstBurst(this);
  }

  @Override
  void floorReached() {
    if (told != null) {
      sendFloor(told);
    }
  }

  static boolean namesUser(FloorMessage message) {
    return message.get(FloorField.USER_ID).isPresent();
  }

  /** A partner believes whom this server names as the talker, so a client must not name anybody. */
  static ByteBuffer withoutUserIds(List<FloorMessage> messages) {
    return ByteBuffer.wrap(
        FloorCodec.write(
            messages.stream()
                .map(message -> message.without(FloorField.USER_ID))
                .toArray(FloorMessage[]::new)));
  }

  private void pass(ByteBuffer datagram, List<FloorMessage> messages) {
    if (other == null || other.remote().floor() == null) {
      drop(Drop.IGNORED);
      return;
    }
    other.sendFloor(datagram);
    List<FloorMessageType> types = messages.stream().map(FloorMessage::type).toList();
    if (types.stream().anyMatch(type -> type != FloorMessageType.ACK)) {
      other.told = datagram;
    }
    // Speech that nobody may hear would only hold up the Floor Release behind it.
    if (types.contains(FloorMessageType.REVOKE)) {
      other.waiting.skipSpeech();
    }
  }
}
