package org.tenfour.radio.voice;

import java.time.Duration;
import java.util.function.Consumer;
import org.tenfour.audio.AmrWb;
import org.tenfour.audio.Narrowband;
import org.tenfour.time.Scheduler;
import org.tenfour.time.Timer;

/**
 * Encodes one burst and sends it on, a frame every 20 ms. A frame that comes late leaves at once
 * and moves the beat, so the buffer grows to the link's jitter and no further.
 */
public final class Pacer {
  private static final long FRAME_NANOS = Duration.ofMillis(AmrWb.FRAME_MILLIS).toNanos();

  /** A frame that is this early is not worth a timer. */
  private static final long SLACK_NANOS = Duration.ofMillis(2).toNanos();

  private final Scheduler clock;
  private final Burst burst;
  private final AmrWb.Encoder encoder;
  private final Narrowband converter;
  private final Consumer<byte[]> output;
  private final Runnable finished;
  private Timer timer = Timer.STOPPED;
  private long due;
  private boolean flushed = true;
  private boolean stopped;

  /**
   * The last argument runs a frame time after the last frame, so that no Floor Release overtakes
   * it.
   */
  public Pacer(
      Scheduler clock,
      AmrWb codec,
      int gain,
      Burst burst,
      Consumer<byte[]> output,
      Runnable finished) {
    this.clock = clock;
    this.burst = burst;
    this.output = output;
    this.finished = finished;
    encoder = codec.encoder(AmrWb.HIGHEST_MODE);
    converter = new Narrowband(gain);
    due = clock.nanos();
  }

  /** Sends what is due. To be called at the start, and at each change of the burst. */
  public void advance() {
    if (stopped || timer != Timer.STOPPED) {
      return;
    }
    long now = clock.nanos();
    if (due - now > SLACK_NANOS) {
      timer =
          clock.after(
              Duration.ofNanos(due - now),
              () -> {
                timer = Timer.STOPPED;
                advance();
              });
      return;
    }
    short[] frame = burst.poll();
    if (frame == null && burst.isKeyed()) {
      // The next frame sets the beat anew if it is late.
      return;
    }
    if (frame == null && flushed) {
      stop();
      finished.run();
      return;
    }
    // A silent frame pushes the last words out of the filter and the codec.
    flushed = frame == null;
    output.accept(
        encoder.encode(
            converter.widen(frame == null ? new short[Narrowband.FRAME_SAMPLES] : frame)));
    due = (now - due > FRAME_NANOS / 2 ? now - FRAME_NANOS / 2 : due) + FRAME_NANOS;
    advance();
  }

  public void stop() {
    if (!stopped) {
      stopped = true;
      timer.cancel();
      encoder.close();
    }
  }
}
