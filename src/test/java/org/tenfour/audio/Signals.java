package org.tenfour.audio;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;

/** Speech for tests, and measures of how alike two signals are. */
public final class Signals {
  private Signals() {}

  /** Where a signal fits best in a longer one, and the correlation there. */
  public record Match(int offset, double correlation) {}

  /** One of the demo's samples. */
  public static short[] speech(String name) {
    try (InputStream in = Signals.class.getResourceAsStream("/demo/" + name + ".wav")) {
      return WavReader.read(in);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A voiced sound that is loud from its first sample to its last and never repeats. */
  public static short[] glide(int samples) {
    short[] signal = new short[samples];
    double phase = 0;
    for (int i = 0; i < samples; i++) {
      phase += 2 * Math.PI * (180 + 160.0 * i / samples) / AmrWb.SAMPLE_RATE;
      signal[i] = (short) (6000 * Math.sin(phase) + 4000 * Math.sin(3 * phase));
    }
    return signal;
  }

  public static short[] join(List<short[]> parts) {
    short[] all = new short[parts.stream().mapToInt(part -> part.length).sum()];
    int at = 0;
    for (short[] part : parts) {
      System.arraycopy(part, 0, all, at, part.length);
      at += part.length;
    }
    return all;
  }

  /** Compares all of {@code sent} with {@code heard} from an offset. What is missing is silence. */
  public static double correlation(short[] sent, short[] heard, int offset) {
    double product = 0;
    double sentEnergy = 0;
    double heardEnergy = 0;
    for (int i = 0; i < sent.length; i++) {
      double other = offset + i < heard.length ? heard[offset + i] : 0;
      product += sent[i] * other;
      sentEnergy += (double) sent[i] * sent[i];
      heardEnergy += other * other;
    }
    return heardEnergy == 0 ? 0 : product / Math.sqrt(sentEnergy * heardEnergy);
  }

  /** Compares a stretch of what was sent with the same stretch after the codec. */
  public static double afterCodec(short[] sent, short[] heard, int from, int to) {
    return correlation(Arrays.copyOfRange(sent, from, to), heard, from + AmrWb.DELAY_SAMPLES);
  }

  /** Looks for coded speech in a recording, where it starts at some frame's boundary. */
  public static Match find(short[] sent, short[] heard) {
    Match best = new Match(0, 0);
    for (int at = AmrWb.DELAY_SAMPLES; at < heard.length; at += AmrWb.FRAME_SAMPLES) {
      double correlation = correlation(sent, heard, at);
      best = correlation > best.correlation() ? new Match(at, correlation) : best;
    }
    return best;
  }

  public static double rms(short[] signal) {
    double energy = 0;
    for (short sample : signal) {
      energy += (double) sample * sample;
    }
    return Math.sqrt(energy / signal.length);
  }
}
