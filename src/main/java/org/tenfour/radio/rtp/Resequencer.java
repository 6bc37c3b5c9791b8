package org.tenfour.radio.rtp;

import java.time.Duration;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.tenfour.time.Scheduler;
import org.tenfour.time.Timer;

/**
 * Puts one source's packets in order. A packet in its turn is never delayed, and a lost one is made
 * up.
 */
final class Resequencer {
  private static final Duration PATIENCE = Duration.ofMillis(60);
  private static final int MAX_WAITING = 16;

  /** A longer step either way is a new count (RFC 3550 A.1). */
  private static final int MAX_STEP = 100;

  /** 200 ms. A longer loss is left out, since making it up would only add delay. */
  private static final int MAX_MADE_UP = 1600;

  /** Samples that are made up fade out in 40 ms. */
  private static final int FADE = 320;

  @SuppressWarnings("ArrayRecordComponent") // never compared
  private record Packet(int timestamp, short[] samples) {}

  private final Scheduler clock;
  private final Consumer<short[]> output;
  private final TreeMap<Long, Packet> waiting = new TreeMap<>();
  private Timer timer = Timer.STOPPED;
  private long next;
  private @Nullable Packet last;
  private boolean lost;

  Resequencer(Scheduler clock, int firstSequence, Consumer<short[]> output) {
    this.clock = clock;
    this.output = output;
    next = firstSequence;
  }

  /** A packet that is no audio has no samples, but takes a number all the same. */
  void add(int sequence, int timestamp, short[] samples) {
    int step = (short) (sequence - next);
    if (Math.abs(step) > MAX_STEP) {
      flush();
      next = sequence;
      last = null;
      step = 0;
    }
    if (step >= 0) {
      waiting.put(next + step, new Packet(timestamp, samples));
      release();
    }
    if (waiting.size() > MAX_WAITING) {
      skip();
    }
  }

  void stop() {
    timer.cancel();
    timer = Timer.STOPPED;
  }

  private void flush() {
    while (!waiting.isEmpty()) {
      skip();
    }
  }

  private void skip() {
    stop();
    lost = true;
    next = waiting.firstKey();
    release();
  }

  private void release() {
    for (Packet packet = waiting.remove(next); packet != null; packet = waiting.remove(next)) {
      next++;
      if (packet.samples().length > 0) {
        play(packet);
      }
    }
    if (waiting.isEmpty()) {
      stop();
    } else if (timer == Timer.STOPPED) {
      timer = clock.after(PATIENCE, this::skip);
    }
  }

  private void play(Packet packet) {
    if (lost && last != null) {
      short[] before = last.samples();
      int missing = packet.timestamp() - last.timestamp() - before.length;
      if (missing > 0 && missing <= MAX_MADE_UP) {
        short[] madeUp = new short[missing];
        for (int i = 0; i < Math.min(missing, FADE); i++) {
          madeUp[i] = (short) (before[i % before.length] * (FADE - i) / FADE);
        }
        output.accept(madeUp);
      }
    }
    lost = false;
    last = packet;
    output.accept(packet.samples());
  }
}
