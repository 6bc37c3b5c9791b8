package org.tenfour.audio;

/** Changes a signal's rate to 16 kHz through a Blackman-windowed sinc filter. */
final class Resampler {
  /** Zero crossings of the sinc on each side. With these the filter is 74 dB down by Nyquist. */
  private static final int CROSSINGS = 32;

  /** Where the filter is 6 dB down, as a part of the lower Nyquist frequency. */
  private static final double CUTOFF = 0.92;

  private static final int STEPS = 512;
  private static final double[] KERNEL = kernel();

  private Resampler() {}

  /** Takes samples between -1 and 1. */
  static short[] toSpeechRate(float[] input, int rate) {
    short[] output = new short[(int) ((long) input.length * AmrWb.SAMPLE_RATE / rate)];
    double step = (double) rate / AmrWb.SAMPLE_RATE;
    double bandwidth = CUTOFF * Math.min(1, 1 / step);
    for (int i = 0; i < output.length; i++) {
      double value = rate == AmrWb.SAMPLE_RATE ? input[i] : filtered(input, i * step, bandwidth);
      output[i] = (short) Math.max(-32768, Math.min(32767, Math.round(value * 32768)));
    }
    return output;
  }

  private static double filtered(float[] input, double centre, double bandwidth) {
    double reach = CROSSINGS / bandwidth;
    int last = Math.min(input.length - 1, (int) (centre + reach));
    double sum = 0;
    for (int i = Math.max(0, (int) Math.ceil(centre - reach)); i <= last; i++) {
      double place = Math.abs(i - centre) * bandwidth * STEPS;
      int below = (int) place;
      sum += input[i] * (KERNEL[below] + (place - below) * (KERNEL[below + 1] - KERNEL[below]));
    }
    return sum * bandwidth;
  }

  private static double[] kernel() {
    double[] kernel = new double[CROSSINGS * STEPS + 2];
    kernel[0] = 1;
    for (int i = 1; i < CROSSINGS * STEPS; i++) {
      double x = Math.PI * i / STEPS;
      double window = 0.42 + 0.5 * Math.cos(x / CROSSINGS) + 0.08 * Math.cos(2 * x / CROSSINGS);
      kernel[i] = window * Math.sin(x) / x;
    }
    return kernel;
  }
}
