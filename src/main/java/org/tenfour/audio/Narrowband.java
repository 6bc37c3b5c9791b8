package org.tenfour.audio;

/**
 * Converts one stream between the 8 kHz of radios and the 16 kHz of AMR-WB, and sets its level. The
 * low-pass filter is flat to 3.3 kHz and 70 dB down from 4.1 kHz, and delays by 3.5 ms.
 */
public final class Narrowband {
  public static final int SAMPLE_RATE = 8000;
  public static final int FRAME_SAMPLES = 160;

  private static final int TAPS = 113;
  private static final double CUTOFF = 3700.0 / AmrWb.SAMPLE_RATE;
  private static final float[] KERNEL = kernel();

  private final float gain;

  /** At 16 kHz: the end of the last frame, and then this one. */
  private final float[] window = new float[TAPS - 1 + AmrWb.FRAME_SAMPLES];

  public Narrowband(int decibels) {
    gain = (float) Math.pow(10, decibels / 20.0);
  }

  /** From {@link #FRAME_SAMPLES} samples to twice as many. */
  public short[] widen(short[] frame) {
    shift();
    for (int i = 0; i < FRAME_SAMPLES; i++) {
      window[TAPS - 1 + 2 * i] = 2f * frame[i];
      window[TAPS + 2 * i] = 0;
    }
    short[] wide = new short[AmrWb.FRAME_SAMPLES];
    for (int i = 0; i < wide.length; i++) {
      wide[i] = filtered(i, i % 2, 2);
    }
    return wide;
  }

  /** From {@link AmrWb#FRAME_SAMPLES} samples to half as many. */
  public short[] narrow(short[] frame) {
    shift();
    for (int i = 0; i < AmrWb.FRAME_SAMPLES; i++) {
      window[TAPS - 1 + i] = frame[i];
    }
    short[] narrow = new short[FRAME_SAMPLES];
    for (int i = 0; i < narrow.length; i++) {
      narrow[i] = filtered(2 * i, 0, 1);
    }
    return narrow;
  }

  /** Clips, since a sum that wrapped round would be a loud click. */
  public static short clip(int sample) {
    return (short) Math.max(Short.MIN_VALUE, Math.min(Short.MAX_VALUE, sample));
  }

  private void shift() {
    System.arraycopy(window, AmrWb.FRAME_SAMPLES, window, 0, TAPS - 1);
  }

  private short filtered(int from, int firstTap, int step) {
    float sum = 0;
    for (int tap = firstTap; tap < TAPS; tap += step) {
      sum += KERNEL[tap] * window[from + tap];
    }
    return clip(Math.round(sum * gain));
  }

  /** A sinc under a Blackman window. */
  private static float[] kernel() {
    float[] kernel = new float[TAPS];
    int middle = TAPS / 2;
    for (int tap = 0; tap < TAPS; tap++) {
      double x = Math.PI * (tap - middle);
      double sinc = tap == middle ? 2 * CUTOFF : Math.sin(2 * CUTOFF * x) / x;
      kernel[tap] =
          (float) (sinc * (0.42 + 0.5 * Math.cos(x / middle) + 0.08 * Math.cos(2 * x / middle)));
    }
    return kernel;
  }
}
