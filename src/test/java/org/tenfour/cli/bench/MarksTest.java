package org.tenfour.cli.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tenfour.audio.AmrWb;
import org.tenfour.audio.Narrowband;

class MarksTest {
  private static final long MILLI = 1_000_000;
  private static final long START = -7_000 * MILLI;
  private static final int FRAMES = 50;

  private final Marks marks = new Marks(1, FRAMES);

  /** A frame of the marks, or silence after their end. */
  private short[] wide(int frame) {
    return Arrays.copyOfRange(marks.wide(), frame * 320, frame * 320 + 320);
  }

  private static long due(int frame, int lateMillis) {
    return START + (20L * frame + lateMillis) * MILLI;
  }

  private List<Double> millis(Recording heard) {
    return marks.delays(START, heard).stream()
        .map(delay -> delay.isPresent() ? delay.getAsLong() / 1e6 : null)
        .toList();
  }

  @Test
  void delayInTheSignalAndDelayOfThePacketsAddUp() {
    short[] shifted = new short[(FRAMES + 2) * 320];
    System.arraycopy(marks.wide(), 0, shifted, 400, FRAMES * 320);
    Recording heard = new Recording(16_000);
    for (int frame = 0; frame < FRAMES + 2; frame++) {
      heard.add(due(frame, 130), Arrays.copyOfRange(shifted, frame * 320, frame * 320 + 320));
    }
    assertThat(millis(heard)).hasSize(FRAMES).containsOnly(155.0);
  }

  @Test
  void aMissingFrameIsLostAndAStallDelaysOnlyWhatFollows() {
    Recording heard = new Recording(8000);
    for (int frame = 0; frame < FRAMES; frame++) {
      if (frame == 30) {
        IntStream.range(0, 3).forEach(i -> heard.add(due(30 + i, 5), new short[160]));
      }
      if (frame != 10) {
        heard.add(due(frame, frame < 30 ? 5 : 65), marks.narrow(frame));
      }
    }
    List<Double> delays = millis(heard);
    assertThat(delays.subList(0, 10)).containsOnly(5.0);
    assertThat(delays.get(10)).isNull();
    assertThat(delays.subList(11, 30)).containsOnly(5.0);
    assertThat(delays.subList(30, FRAMES)).containsOnly(65.0);
  }

  @Test
  void nothingIsFoundInOtherNoiseOrInNothing() {
    Recording heard = new Recording(8000);
    assertThat(marks.delays(START, heard)).hasSize(FRAMES).containsOnly(OptionalLong.empty());
    Marks other = new Marks(2, FRAMES);
    IntStream.range(0, FRAMES).forEach(frame -> heard.add(due(frame, 0), other.narrow(frame)));
    assertThat(marks.delays(START, heard)).containsOnly(OptionalLong.empty());
  }

  /** The codec delays by 95 samples at 16 kHz, and the filter by 56. */
  @ParameterizedTest
  @CsvSource({"false,false,5.94", "true,false,9.44", "false,true,9.44"})
  void everyMarkSurvivesTheCodecAndShowsItsKnownDelay(
      boolean fromRadio, boolean toRadio, double known) {
    Recording heard = new Recording(toRadio ? 8000 : 16_000);
    Narrowband filter = new Narrowband(0);
    try (AmrWb.Encoder encoder = AmrWb.best().encoder(AmrWb.HIGHEST_MODE);
        AmrWb.Decoder decoder = AmrWb.best().decoder()) {
      for (int frame = 0; frame <= FRAMES; frame++) {
        short[] in =
            fromRadio
                ? filter.widen(frame < FRAMES ? marks.narrow(frame) : new short[160])
                : wide(frame);
        short[] out = decoder.decode(encoder.encode(in));
        heard.add(due(frame, 0), toRadio ? filter.narrow(out) : out);
      }
    }
    assertThat(millis(heard))
        .hasSize(FRAMES)
        .allSatisfy(delay -> assertThat(delay).isCloseTo(known, within(0.15)));
  }
}
