package org.tenfour.audio;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NarrowbandTest {
  private static final int LOUD = 20_000;

  @ParameterizedTest
  @ValueSource(ints = {100, 300, 1000, 2500, 3300})
  void thePassBandIsFlatBothWays(int hertz) {
    assertThat(decibels(widen(0, tone(hertz, 8000)), hertz, 16_000)).isBetween(-0.1, 0.1);
    assertThat(decibels(narrow(0, tone(hertz, 16_000)), hertz, 8000)).isBetween(-0.1, 0.1);
  }

  @Test
  void aliasesAndImagesAreSeventyDecibelsDown() {
    for (int hertz = 4100; hertz < 8000; hertz += 50) {
      assertThat(decibels(narrow(0, tone(hertz, 16_000)), 8000 - hertz, 8000))
          .as("alias of %d", hertz)
          .isLessThan(-70);
      assertThat(decibels(widen(0, tone(8000 - hertz, 8000)), hertz, 16_000))
          .as("image at %d", hertz)
          .isLessThan(-70);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {-30, -6, 3})
  void theGainIsInDecibels(int gain) {
    assertThat(decibels(widen(gain, tone(1000, 8000)), 1000, 16_000))
        .isBetween(gain - 0.1, gain + 0.1);
    assertThat(decibels(narrow(gain, tone(1000, 16_000)), 1000, 8000))
        .isBetween(gain - 0.1, gain + 0.1);
  }

  @Test
  void whatIsTooLoudClipsAndKeepsItsSign() {
    short[] plain = widen(0, tone(440, 8000));
    short[] loud = widen(30, tone(440, 8000));
    for (int i = 0; i < plain.length; i++) {
      if (Math.abs(plain[i]) > 1100) {
        assertThat(loud[i]).isEqualTo(plain[i] > 0 ? Short.MAX_VALUE : Short.MIN_VALUE);
      }
    }
    assertThat(loud).contains(Short.MAX_VALUE, Short.MIN_VALUE);
  }

  @Test
  void thereAndBackDelaysBySevenMilliseconds() {
    short[] speech = narrow(0, Arrays.copyOf(Signals.speech("alice"), 32_000));
    assertThat(Signals.correlation(Arrays.copyOf(speech, 15_000), narrow(0, widen(0, speech)), 56))
        .isGreaterThan(0.995);
  }

  /** 600 ms. */
  private static short[] tone(int hertz, int rate) {
    short[] tone = new short[rate * 6 / 10];
    for (int i = 0; i < tone.length; i++) {
      tone[i] = (short) Math.round(LOUD * Math.sin(2 * Math.PI * hertz * i / rate));
    }
    return tone;
  }

  /** The level of one frequency, once the filter has settled. */
  private static double decibels(short[] signal, int hertz, int rate) {
    double sine = 0;
    double cosine = 0;
    for (int i = rate / 10; i < signal.length; i++) {
      sine += signal[i] * Math.sin(2 * Math.PI * hertz * i / rate);
      cosine += signal[i] * Math.cos(2 * Math.PI * hertz * i / rate);
    }
    return 20 * Math.log10(Math.hypot(sine, cosine) * 4 / rate / LOUD);
  }

  private static short[] widen(int gain, short[] signal) {
    return inFrames(signal, 160, new Narrowband(gain)::widen);
  }

  private static short[] narrow(int gain, short[] signal) {
    return inFrames(signal, 320, new Narrowband(gain)::narrow);
  }

  private static short[] inFrames(short[] signal, int size, UnaryOperator<short[]> filter) {
    return Signals.join(
        IntStream.range(0, signal.length / size)
            .mapToObj(at -> filter.apply(Arrays.copyOfRange(signal, at * size, (at + 1) * size)))
            .toList());
  }
}
