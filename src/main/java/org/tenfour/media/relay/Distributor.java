package org.tenfour.media.relay;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.tenfour.media.socket.UdpSocket;
import org.tenfour.time.Scheduler;
import org.tenfour.wire.rtp.AmrFormat;
import org.tenfour.wire.rtp.AmrPayload;
import org.tenfour.wire.rtp.RtpView;

/**
 * Sends a talker's packet to every other leg. It is repacked once at most, as there is only one
 * other packing; the payload type is set as each copy leaves.
 */
final class Distributor {
  private final Scheduler clock;

  /** Legs on the shared ports come first, so that their copies leave in one batch. */
  private final List<FarEnd> legs = new ArrayList<>();

  private final FirstBurst firstBurst = new FirstBurst();
  private final Continuity continuity = new Continuity();
  private final RtpView view = new RtpView();
  private final ByteBuffer repacked =
      ByteBuffer.allocate(UdpSocket.MAX_DATAGRAM + 2 * AmrPayload.MAX_FRAMES + 1);
  private boolean isRepacked;

  Distributor(Scheduler clock) {
    this.clock = clock;
  }

  void add(FarEnd leg) {
    legs.add(leg.ports().shared() ? 0 : legs.size(), leg);
  }

  void remove(FarEnd leg) {
    legs.remove(leg);
    continuity.forget(leg);
  }

  /** Where nobody joins late. */
  void keepNoFirstBurst() {
    firstBurst.discard();
  }

  /** The packet is valid in that packing. Its payload type and numbers are overwritten. */
  void distribute(FarEnd talker, ByteBuffer packet, boolean octetAligned) {
    long now = clock.nanos();
    continuity.mend(talker, packet, now);
    firstBurst.add(talker, packet, octetAligned, now);
    isRepacked = false;
    for (int i = 0; i < legs.size(); i++) {
      if (legs.get(i).hears(talker)) {
        deliver(legs.get(i), packet, octetAligned);
      }
    }
  }

  /** Only if it is this talker's. */
  void replayFirstBurst(FarEnd to, FarEnd talker) {
    if (firstBurst.isOf(talker)) {
      replayFirstBurst(to);
    }
  }

  void replayFirstBurst(FarEnd to) {
    firstBurst.replay(
        to,
        clock.nanos(),
        (packet, octetAligned) -> {
          isRepacked = false;
          deliver(to, packet, octetAligned);
        });
  }

  private void deliver(FarEnd to, ByteBuffer packet, boolean octetAligned) {
    if (!to.remote().listening()) {
      return;
    }
    AmrFormat wanted = to.remote().receives();
    ByteBuffer copy = packet;
    if (wanted.octetAligned() != octetAligned) {
      if (!isRepacked) {
        view.wrap(packet);
        AmrPayload.repack(view, octetAligned, wanted, repacked.clear());
        repacked.flip();
        isRepacked = true;
      }
      copy = repacked;
    }
    RtpView.setPayloadType(copy, wanted.payloadType());
    to.sendVoice(copy);
  }
}
