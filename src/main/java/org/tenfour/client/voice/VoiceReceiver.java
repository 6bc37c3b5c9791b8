package org.tenfour.client.voice;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.tenfour.audio.AmrWb;
import org.tenfour.time.Scheduler;
import org.tenfour.wire.rtp.AmrFormat;
import org.tenfour.wire.rtp.AmrPayload;
import org.tenfour.wire.rtp.RtpView;

/**
 * Turns RTP into bursts of speech, in order and with losses concealed. Speech is handed on as soon
 * as nothing before it is missing, however fast it comes: pacing belongs to whatever plays it.
 *
 * <p>Floor messages come by another socket, and may be read before or after the voice that they
 * enclose. So they never cut a burst: they only say how long a silence ends it.
 */
public final class VoiceReceiver {
  /** How long a missing packet is waited for. */
  private static final Duration REORDERING = Duration.ofMillis(100);

  private static final Duration SILENCE_AFTER_TURN = Duration.ofMillis(250);
  private static final Duration SILENCE_IN_TURN = Duration.ofSeconds(4);

  /** A packet further back than this starts its stream afresh (RFC 3550 A.1). */
  private static final int MAX_MISORDER = 100;

  private static final int MAX_WAITING = 250;
  private static final int MAX_CONCEALED_FRAMES = 50;

  /** Told of each burst, with the SSRC of its talker. */
  public interface Listener {
    void started(int source);

    void speech(int source, short[] samples);

    void ended(int source, Duration length, Duration concealed);
  }

  private record Packet(int source, boolean marker, int timestamp, List<byte[]> frames) {}

  private static final class Burst {
    final int source;
    final AmrWb.Decoder decoder;
    boolean announced;
    boolean turnOver;
    boolean pausing;
    int nextTimestamp;
    long frames;
    long concealed;

    Burst(int source, AmrWb.Decoder decoder, boolean announced, int timestamp) {
      this.source = source;
      this.decoder = decoder;
      this.announced = announced;
      this.turnOver = !announced;
      this.nextTimestamp = timestamp;
    }
  }

  private final AmrWb codec;
  private final Listener listener;
  private final Watchdog gap;
  private final Watchdog silence;
  private final RtpView view = new RtpView();
  private final TreeMap<Long, Packet> waiting = new TreeMap<>();
  private @Nullable Integer ssrc;
  private long highest;
  private @Nullable Long delivered;
  private boolean announced;
  private @Nullable Burst burst;

  public VoiceReceiver(Scheduler clock, AmrWb codec, Listener listener) {
    this.codec = codec;
    this.listener = listener;
    this.gap = new Watchdog(clock, this::skipGap);
    this.silence = new Watchdog(clock, this::flush);
  }

  /** Takes a datagram. False when it is not AMR-WB in one of the formats. */
  public boolean receive(ByteBuffer datagram, List<AmrFormat> formats) {
    if (view.wrap(datagram)) {
      for (AmrFormat format : formats) {
        if (format.payloadType() == view.payloadType()
            && AmrPayload.countFrames(view, format.octetAligned()) > 0) {
          List<byte[]> frames = AmrPayload.unpack(view, format.octetAligned());
          accept(new Packet(view.ssrc(), view.marker(), view.timestamp(), frames));
          return true;
        }
      }
    }
    return false;
  }

  /** Somebody else has been given the floor. */
  public void turnBegan() {
    if (burst != null && !burst.announced) {
      burst.announced = true;
      burst.turnOver = false;
      watchSilence();
    } else {
      turnEnded();
      announced = true;
    }
  }

  /** Nobody else has the floor. */
  public void turnEnded() {
    announced = false;
    if (burst != null) {
      burst.turnOver = true;
      watchSilence();
    }
  }

  /** Hands on all that is waiting, and ends the burst. */
  public void flush() {
    while (!waiting.isEmpty()) {
      skipGap();
    }
    endBurst();
  }

  boolean follows(int source) {
    return ssrc != null && ssrc == source;
  }

  boolean isIdle() {
    return burst == null && waiting.isEmpty();
  }

  private void accept(Packet packet) {
    long sequence = highest + (short) (view.sequence() - highest);
    if (ssrc == null || ssrc != view.ssrc() || sequence < highest - MAX_MISORDER) {
      flush();
      ssrc = view.ssrc();
      delivered = null;
      highest = sequence;
    }
    highest = Math.max(highest, sequence);
    if (delivered == null || sequence > delivered) {
      waiting.put(sequence, packet);
      deliverReady();
      if (waiting.size() > MAX_WAITING) {
        skipGap();
      } else if (waiting.size() == 1) {
        gap.restart(REORDERING);
      }
    }
  }

  private void deliverReady() {
    while (!waiting.isEmpty()
        && ((delivered != null && waiting.firstKey() == delivered + 1)
            || (burst == null && waiting.firstEntry().getValue().marker()))) {
      deliverFirst();
      gap.restart(REORDERING);
    }
  }

  private void skipGap() {
    if (!waiting.isEmpty()) {
      deliverFirst();
      deliverReady();
      gap.restart(REORDERING);
    }
  }

  private void deliverFirst() {
    delivered = waiting.firstKey();
    Packet packet = waiting.pollFirstEntry().getValue();
    // A sender that uses DTX also sets the marker after each pause, which it opens with a SID.
    if (packet.marker() && burst != null && (!burst.pausing || burst.turnOver)) {
      endBurst();
    }
    Burst current = burst;
    if (current == null) {
      current = new Burst(packet.source(), codec.decoder(), announced, packet.timestamp());
      burst = current;
      announced = false;
      listener.started(current.source);
    }
    int missing = (packet.timestamp() - current.nextTimestamp) / AmrWb.FRAME_SAMPLES;
    for (int i = 0; i < Math.min(missing, MAX_CONCEALED_FRAMES); i++) {
      current.concealed += current.pausing ? 0 : 1;
      decode(current, null);
    }
    for (byte[] frame : packet.frames()) {
      current.pausing = (frame[0] >> 3 & 0x0F) > AmrWb.HIGHEST_MODE;
      decode(current, frame);
    }
    current.nextTimestamp = packet.timestamp() + packet.frames().size() * AmrWb.FRAME_SAMPLES;
    watchSilence();
  }

  private void decode(Burst current, byte @Nullable [] frame) {
    current.frames++;
    listener.speech(current.source, current.decoder.decode(frame));
  }

  private void watchSilence() {
    silence.restart(burst != null && burst.turnOver ? SILENCE_AFTER_TURN : SILENCE_IN_TURN);
  }

  private void endBurst() {
    gap.stop();
    silence.stop();
    Burst ended = burst;
    if (ended != null) {
      burst = null;
      ended.decoder.close();
      listener.ended(
          ended.source,
          Duration.ofMillis(ended.frames * AmrWb.FRAME_MILLIS),
          Duration.ofMillis(ended.concealed * AmrWb.FRAME_MILLIS));
    }
  }
}
