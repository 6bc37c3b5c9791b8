package org.tenfour.radio.rtp;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.function.Consumer;
import org.tenfour.directory.RtpAudio;

/**
 * Finds the speech in a stream by its level. It counts samples, so the pace of packets is nothing
 * to it.
 */
final class Vox {
  private static final int BLOCK_MILLIS = 10;
  private static final int BLOCK = 80;
  private static final double FULL_SCALE = 32_768;

  /** More than the longest squelch tail, attack and look-back together. */
  private static final int MAX_KEPT = 600;

  /** What our own transmission may have to do with the audio that comes in. */
  enum Guard {
    NONE,
    /** It may be the squelch tail: it opens nothing yet, but is kept in case it goes on. */
    TAIL,
    /** It may be our echo. */
    TRANSMITTING
  }

  private final double threshold;
  private final long attack;
  private final long hang;
  private final long lookBack;
  private final Consumer<short[]> speech;
  private final Runnable closed;
  private final ArrayDeque<short[]> kept = new ArrayDeque<>();
  private short[] block = new short[BLOCK];
  private int filled;
  private boolean open;
  private boolean suspect;
  private int loud;
  private int quiet;

  Vox(RtpAudio settings, Consumer<short[]> speech, Runnable closed) {
    threshold = FULL_SCALE * FULL_SCALE * Math.pow(10, settings.threshold() / 10.0);
    attack = Math.max(1, blocks(settings.attack()));
    hang = blocks(settings.hang());
    lookBack = blocks(settings.lookBack());
    this.speech = speech;
    this.closed = closed;
  }

  void accept(short[] samples, Guard guard) {
    for (short sample : samples) {
      block[filled++] = sample;
      if (filled == BLOCK) {
        short[] whole = block;
        block = new short[BLOCK];
        filled = 0;
        judge(whole, guard);
      }
    }
  }

  private void judge(short[] samples, Guard guard) {
    boolean above = power(samples) >= threshold;
    loud = above ? loud + 1 : 0;
    quiet = above ? 0 : quiet + 1;
    if (open) {
      speech.accept(samples);
      if (quiet >= hang) {
        open = false;
        closed.run();
      }
    } else if (guard == Guard.TRANSMITTING) {
      kept.clear();
      loud = 0;
      suspect = false;
    } else {
      await(samples, guard == Guard.TAIL);
    }
  }

  private void await(short[] samples, boolean tail) {
    kept.add(samples);
    // What began within the tail is given up only after a pause that is longer than the look-back.
    suspect = tail ? suspect || loud > 0 : suspect && quiet <= lookBack;
    while (kept.size() > Math.min(MAX_KEPT, suspect ? MAX_KEPT : lookBack + loud)) {
      kept.remove();
    }
    if (!tail && loud >= attack) {
      open = true;
      suspect = false;
      kept.forEach(speech);
      kept.clear();
    }
  }

  /** Without the offset that some converters add. */
  private static double power(short[] samples) {
    double sum = 0;
    double squares = 0;
    for (short sample : samples) {
      sum += sample;
      squares += (double) sample * sample;
    }
    double mean = sum / samples.length;
    return squares / samples.length - mean * mean;
  }

  private static long blocks(Duration time) {
    return (time.toMillis() + BLOCK_MILLIS - 1) / BLOCK_MILLIS;
  }
}
