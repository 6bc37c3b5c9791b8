package org.tenfour.client.voice;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;
import org.tenfour.audio.AmrWb;
import org.tenfour.time.Scheduler;
import org.tenfour.time.Timer;
import org.tenfour.wire.rtp.AmrFormat;
import org.tenfour.wire.rtp.AmrPayload;
import org.tenfour.wire.rtp.RtpView;
import org.tenfour.wire.sdp.SpeechFormat;

/** Sends speech as RTP, one frame every 20 ms (RFC 4867 4.1). */
public final class VoiceSender {
  private static final long FRAME_NANOS = Duration.ofMillis(AmrWb.FRAME_MILLIS).toNanos();

  private record Burst(
      LongFunction<short[]> source,
      long frames,
      AmrWb.Encoder encoder,
      AmrFormat format,
      long start,
      CompletableFuture<Void> done) {}

  private final Scheduler clock;
  private final AmrWb codec;
  private final int ssrc;
  private final Consumer<byte[]> network;
  private int sequence = ThreadLocalRandom.current().nextInt();
  private int timestamp = ThreadLocalRandom.current().nextInt();
  private long timestampNanos;
  private Timer timer = Timer.STOPPED;
  private @Nullable Burst burst;

  public VoiceSender(Scheduler clock, AmrWb codec, int ssrc, Consumer<byte[]> network) {
    this.clock = clock;
    this.codec = codec;
    this.ssrc = ssrc;
    this.network = network;
    this.timestampNanos = clock.nanos();
  }

  public boolean isPlaying() {
    return burst != null;
  }

  /** Completes one frame time after the last packet, so that a Floor Release cannot overtake it. */
  public CompletableFuture<Void> play(short[] speech, SpeechFormat as) {
    long frames =
        ((long) speech.length + AmrWb.DELAY_SAMPLES + AmrWb.FRAME_SAMPLES - 1)
            / AmrWb.FRAME_SAMPLES;
    return play(
        frame -> {
          int start = (int) Math.min(frame * AmrWb.FRAME_SAMPLES, speech.length);
          return Arrays.copyOfRange(speech, start, start + AmrWb.FRAME_SAMPLES);
        },
        frames,
        as);
  }

  /** Sends frames as the source fills them, until it is stopped or the source throws. */
  public CompletableFuture<Void> stream(Consumer<short[]> source, SpeechFormat as) {
    return play(
        frame -> {
          short[] samples = new short[AmrWb.FRAME_SAMPLES];
          source.accept(samples);
          return samples;
        },
        Long.MAX_VALUE,
        as);
  }

  private CompletableFuture<Void> play(LongFunction<short[]> source, long frames, SpeechFormat as) {
    int mode = as.modeSet().stream().max(Integer::compare).orElse(AmrWb.HIGHEST_MODE);
    Burst started =
        new Burst(
            source,
            frames,
            codec.encoder(mode),
            as.format(),
            clock.nanos(),
            new CompletableFuture<>());
    burst = started;
    long silentFrames = Math.max(0, started.start() - timestampNanos) / FRAME_NANOS;
    timestamp += (int) (silentFrames * AmrWb.FRAME_SAMPLES);
    send(started, 0);
    return started.done();
  }

  /** Cuts off what is being played, if anything is, and fails its future with the cause. */
  public void stop(RuntimeException cause) {
    if (burst != null) {
      end(burst).completeExceptionally(cause);
    }
  }

  private void send(Burst current, long frame) {
    if (frame >= current.frames()) {
      end(current).complete(null);
      return;
    }
    AmrFormat format = current.format();
    short[] samples;
    try {
      samples = current.source().apply(frame);
    } catch (RuntimeException e) {
      stop(e);
      return;
    }
    byte[] payload =
        AmrPayload.pack(List.of(current.encoder().encode(samples)), format.octetAligned());
    ByteBuffer packet = ByteBuffer.allocate(RtpView.HEADER_LENGTH + payload.length);
    RtpView.writeHeader(packet, format.payloadType(), frame == 0, sequence++, timestamp, ssrc);
    network.accept(packet.put(payload).array());
    timestamp += AmrWb.FRAME_SAMPLES;
    // Counted from the start, so that one late timer delays no later frame.
    timestampNanos = current.start() + (frame + 1) * FRAME_NANOS;
    long wait = timestampNanos - clock.nanos();
    boolean last = frame + 1 == current.frames();
    timer =
        clock.after(Duration.ofNanos(last ? FRAME_NANOS : wait), () -> send(current, frame + 1));
  }

  private CompletableFuture<Void> end(Burst current) {
    timer.cancel();
    current.encoder().close();
    burst = null;
    return current.done();
  }
}
