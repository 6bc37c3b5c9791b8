package org.tenfour.floor;

import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.function.Predicate;
import org.tenfour.wire.floor.FloorCodec;
import org.tenfour.wire.floor.FloorMessage;

/** A trunk and an uplink. Messages cross in their wire form, and only when the test says so. */
final class Link implements Uplink.Observer {
  final Way up = new Way();
  final Way down = new Way();
  final Trunk trunk;
  final Uplink uplink;
  final List<FloorMessage> carried;
  boolean lost;

  Link(FloorLab controlling, FloorLab constituent) {
    trunk = controlling.floor.trunk(down);
    uplink = constituent.floor.uplink(up, this);
    trunk.join();
    carried = uplink.join();
  }

  /** False if nothing was on its way. */
  boolean deliver() {
    boolean any = false;
    while (up.deliver(trunk) || down.deliver(uplink)) {
      any = true;
    }
    return any;
  }

  void close() {
    trunk.leave();
    deliver();
    uplink.leave();
  }

  @Override
  public void granted(FloorParticipant talker, boolean wasTalking) {}

  @Override
  public void lost() {
    lost = true;
  }

  static final class Way implements FloorChannel {
    final List<FloorMessage> sent = new ArrayList<>();
    Predicate<FloorMessage> loses = message -> false;
    private final Queue<byte[]> underway = new ArrayDeque<>();

    @Override
    public boolean exists() {
      return true;
    }

    @Override
    public void send(FloorMessage message) {
      sent.add(message);
      if (!loses.test(message)) {
        underway.add(FloorCodec.write(message));
      }
    }

    boolean deliver(FloorParty to) {
      byte[] datagram = underway.poll();
      if (datagram != null) {
        FloorCodec.read(ByteBuffer.wrap(datagram)).forEach(to::received);
      }
      return datagram != null;
    }
  }
}
