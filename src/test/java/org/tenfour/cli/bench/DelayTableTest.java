package org.tenfour.cli.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.OptionalLong;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class DelayTableTest {
  private static final long MILLI = 1_000_000;

  /** Twenty frames that take from so long to 19 ms longer, after a wait of 3 ms for the floor. */
  private static PathDelays path(String name, int least) {
    PathDelays path = new PathDelays(name);
    path.add(
        false,
        new Mouth.Spoken(0, 3 * MILLI),
        LongStream.range(least, least + 20)
            .mapToObj(millis -> OptionalLong.of(millis * MILLI))
            .toList());
    return path;
  }

  @Test
  void percentilesAreByRankAndOnlyTheBaselinesMedianIsSubtracted() {
    PathDelays near = path("near", 36);
    near.speech().add(OptionalLong.empty());
    near.add(
        true,
        new Mouth.Spoken(0, 100 * MILLI),
        List.of(OptionalLong.of(MILLI), OptionalLong.of(900 * MILLI)));
    List<String> lines =
        new DelayTable(path("base", 6), List.of(near, path("far", 37), new PathDelays("mute")))
            .lines();
    assertThat(lines)
        .map(line -> line.strip().replaceAll(" +", " "))
        .containsSubsequence(
            "base 15.0 24.0 25.0 20 0",
            "near 45.0 54.0 55.0 30.0 21 1",
            "First word of a burst",
            "near 39.0 39.0 39.0 30.0 1 0",
            "First word of a new call",
            "near 101.0 101.0 101.0 - 1 0",
            "near: 39.0 ms, met; 1 of 21 frames lost",
            "far: 40.0 ms, missed; 0 of 20 frames lost",
            "mute: - ms, missed; 0 of 0 frames lost");
  }
}
