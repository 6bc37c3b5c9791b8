package org.tenfour.cli.radio;

import java.time.Duration;
import java.util.Arrays;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.tenfour.audio.Narrowband;
import org.tenfour.cli.client.Recorder;
import org.tenfour.cli.client.Waiter;

/** What a radio has heard and been told. An uplink's thread reports, and the steps wait. */
public final class Receiver extends Waiter {
  private static final int SOURCE = 0;

  private final Consumer<String> display;
  private final @Nullable Recorder recorder;

  /** Null between bursts. */
  private @Nullable Narrowband filter;

  private boolean lost;
  private long samples;
  private int unawaitedBursts;

  public Receiver(Consumer<String> display, @Nullable Recorder recorder) {
    this.display = display;
    this.recorder = recorder;
  }

  public synchronized void awaitBurst(Optional<Duration> limit) throws InterruptedException {
    await(() -> unawaitedBursts > 0, limit, "speech");
    unawaitedBursts--;
  }

  /** The condition is looked at after each {@link #report}. */
  void awaitAnswer(BooleanSupplier condition, String what) throws InterruptedException {
    await(condition, Optional.of(Radio.PATIENCE), what);
  }

  synchronized void report(Runnable change) {
    change.run();
    notifyAll();
  }

  /** The first cause stays. */
  synchronized void lose(String cause) {
    if (!lost) {
      lost = true;
      setLost(cause);
    }
  }

  /** Text from the network cannot steer the terminal. */
  synchronized void show(String line) {
    String plain = line.replaceAll("\\p{Cc}", " ");
    display.accept(plain);
    note(plain);
  }

  synchronized void begin(String talker) {
    end();
    filter = new Narrowband(0);
    samples = 0;
    show("hearing " + talker);
    if (recorder != null) {
      recorder.begin(this, SOURCE);
    }
  }

  synchronized void speech(short[] narrow) {
    if (filter == null) {
      begin("speech");
    }
    samples += narrow.length;
    for (int at = 0; recorder != null && at < narrow.length; at += Narrowband.FRAME_SAMPLES) {
      short[] frame = Arrays.copyOfRange(narrow, at, at + Narrowband.FRAME_SAMPLES);
      recorder.add(this, SOURCE, Objects.requireNonNull(filter).widen(frame));
    }
  }

  synchronized void end() {
    if (filter != null) {
      filter = null;
      if (recorder != null) {
        recorder.end(this, SOURCE);
      }
      unawaitedBursts += samples > 0 ? 1 : 0;
      show(
          String.format(
              Locale.ROOT, "heard %.2f s of speech", (double) samples / Narrowband.SAMPLE_RATE));
    }
  }
}
