package org.tenfour.radio.rtp;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import org.tenfour.directory.RtpAudio;
import org.tenfour.radio.link.LinkType;
import org.tenfour.radio.link.Origin;
import org.tenfour.time.Scheduler;
import org.tenfour.wire.id.Talkgroup;
import org.tenfour.wire.radio.G711;
import org.tenfour.wire.rtp.RtpView;

/** One talkgroup's audio to and from a gateway, as G.711 in RTP. It knows no address. */
public final class RtpChannel {
  private static final long SAMPLE_NANOS = 125_000;

  private final Scheduler clock;
  private final Duration squelchTail;
  private final RtpReceiver receiver;
  private final RtpView rtp = new RtpView();
  private final int ssrc;
  private int sequence;
  private int timestamp;
  private boolean transmitting;
  private boolean first = true;
  private long sentAt;
  private long tailUntil;

  public RtpChannel(LinkType.Context context, RtpAudio settings, Talkgroup talkgroup) {
    clock = context.clock();
    squelchTail = context.config().tuning().squelchTail();
    receiver =
        new RtpReceiver(
            clock, context.iwf(), settings, new Origin(talkgroup, Optional.empty()), this::guard);
    ThreadLocalRandom random = ThreadLocalRandom.current();
    ssrc = random.nextInt();
    sequence = random.nextInt(1 << 15);
    timestamp = random.nextInt();
    sentAt = clock.nanos();
    tailUntil = sentAt;
  }

  /** Whether it is a packet of ours, which multicast hands back. */
  boolean isOwn(ByteBuffer datagram) {
    return rtp.wrap(datagram) && rtp.ssrc() == ssrc;
  }

  /** Throws a {@link MalformedException} at what is neither RTP nor RTCP, and at another codec. */
  public void receive(ByteBuffer datagram) {
    if (!isOwn(datagram)) {
      receiver.receive(datagram);
    }
  }

  /** The next packet of a transmission. The timestamp runs on between two (RFC 3551 4.1). */
  public byte[] packet(G711 law, short[] frame) {
    long now = clock.nanos();
    if (first) {
      timestamp +=
          (int) (Math.max(0, (now - sentAt) / SAMPLE_NANOS / frame.length - 1) * frame.length);
    }
    ByteBuffer packet = ByteBuffer.allocate(RtpView.HEADER_LENGTH + frame.length);
    RtpView.writeHeader(packet, law.payloadType(), first, sequence++, timestamp, ssrc);
    timestamp += frame.length;
    sentAt = now;
    first = false;
    transmitting = true;
    return packet.put(law.encode(frame)).array();
  }

  /** The transmission is over. */
  public void end() {
    if (transmitting) {
      tailUntil = clock.nanos() + squelchTail.toNanos();
    }
    transmitting = false;
    first = true;
  }

  /** Stops the timers of what was being received. */
  public void reset() {
    receiver.reset();
  }

  /**
   * The hang time would stretch any tail past what the core takes for one, so VOX needs a guard of
   * its own.
   */
  private Vox.Guard guard() {
    if (transmitting && !squelchTail.isZero()) {
      return Vox.Guard.TRANSMITTING;
    }
    return clock.nanos() - tailUntil < 0 ? Vox.Guard.TAIL : Vox.Guard.NONE;
  }
}
