package org.tenfour.cli.bench;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import java.util.Random;
import org.tenfour.audio.AmrWb;
import org.tenfour.audio.Narrowband;

/**
 * Noise in the band of radio speech. No frame of it is like another, and a waveform codec keeps its
 * shape, so each frame is a mark that can be found again in what comes out.
 */
final class Marks {
  static final long FRAME_NANOS = Duration.ofMillis(AmrWb.FRAME_MILLIS).toNanos();
  private static final int FRAME = AmrWb.FRAME_SAMPLES;
  private static final double LOW = 300.0 / AmrWb.SAMPLE_RATE;
  private static final double HIGH = 3200.0 / AmrWb.SAMPLE_RATE;
  private static final int REACH = 64;
  private static final double LEVEL = 5000;

  /** Between what the codec leaves of a frame and what other noise reaches by chance. */
  private static final double LEAST_CORRELATION = 0.6;

  private final short[] wide;

  Marks(long seed, int frames) {
    wide = new short[frames * FRAME];
    Random random = new Random(seed);
    double[] white = new double[wide.length + 2 * REACH];
    Arrays.setAll(white, i -> random.nextGaussian());
    double[] kernel = new double[2 * REACH + 1];
    Arrays.setAll(kernel, tap -> bandPass(tap - REACH));
    for (int i = 0; i < wide.length; i++) {
      double sum = 0;
      for (int tap = 0; tap < kernel.length; tap++) {
        sum += kernel[tap] * white[i + tap];
      }
      wide[i] = Narrowband.clip((int) (LEVEL * sum));
    }
  }

  int frames() {
    return wide.length / FRAME;
  }

  /** All of it, at 16 kHz. */
  short[] wide() {
    return wide.clone();
  }

  /** One frame at 8 kHz. The band is narrow enough to need no filter, which would add delay. */
  short[] narrow(int frame) {
    short[] narrow = new short[Narrowband.FRAME_SAMPLES];
    for (int i = 0; i < narrow.length; i++) {
      narrow[i] = wide[frame * FRAME + 2 * i];
    }
    return narrow;
  }

  /**
   * How long each frame took to come out, in nanoseconds; empty for one that did not.
   *
   * @param start when the first frame was due to go in; the others were due at 20 ms steps
   */
  List<OptionalLong> delays(long start, Recording recording) {
    short[] heard = recording.samples();
    int step = AmrWb.SAMPLE_RATE / recording.rate();
    int last = heard.length * step - FRAME;
    List<OptionalLong> delays = new ArrayList<>();
    int expected = 0;
    for (int frame = 0; frame < frames(); frame++) {
      int at =
          find(frame, heard, step, Math.max(0, expected - FRAME), Math.min(last, expected + FRAME));
      if (at < 0) {
        at = find(frame, heard, step, 0, last);
      }
      delays.add(
          at < 0
              ? OptionalLong.empty()
              : OptionalLong.of(
                  recording.nanosAt((double) at / step) - start - frame * FRAME_NANOS));
      expected = (at < 0 ? expected : at) + FRAME;
    }
    return delays;
  }

  /**
   * Where the frame fits best, or -1. Places count at 16 kHz, also between the samples of 8 kHz.
   */
  private int find(int frame, short[] heard, int step, int first, int last) {
    int found = -1;
    double best = LEAST_CORRELATION;
    for (int at = first; at <= last; at++) {
      long product = 0;
      long sentEnergy = 0;
      long heardEnergy = 0;
      int next = (at + step - 1) / step;
      for (int i = next * step - at; i < FRAME; i += step) {
        long ours = wide[frame * FRAME + i];
        long theirs = heard[next++];
        product += ours * theirs;
        sentEnergy += ours * ours;
        heardEnergy += theirs * theirs;
      }
      double correlation =
          product <= 0 ? 0 : product / Math.sqrt((double) sentEnergy * heardEnergy);
      if (correlation > best) {
        best = correlation;
        found = at;
      }
    }
    return found;
  }

  /** The difference of two sincs, under a Hann window. */
  private static double bandPass(int n) {
    double x = Math.PI * n;
    return n == 0
        ? 2 * (HIGH - LOW)
        : (Math.sin(2 * HIGH * x) - Math.sin(2 * LOW * x)) / x * (0.5 + 0.5 * Math.cos(x / REACH));
  }
}
