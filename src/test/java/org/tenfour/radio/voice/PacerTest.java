package org.tenfour.radio.voice;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tenfour.floor.Urgency;
import org.tenfour.radio.link.Origin;
import org.tenfour.time.ManualScheduler;

class PacerTest {
  private final ManualScheduler clock = new ManualScheduler();
  private final Air air = new Air(clock);
  private final Burst burst = new Burst(Origin.UNKNOWN, Urgency.NORMAL, false);
  private final List<Integer> levels = new ArrayList<>();
  private final List<Long> times = new ArrayList<>();
  private final List<Long> finished = new ArrayList<>();

  private Pacer grant() {
    Pacer pacer =
        new Pacer(
            clock,
            air,
            0,
            burst,
            frame -> {
              levels.add((int) frame[1]);
              times.add(air.millis());
            },
            () -> finished.add(air.millis()));
    burst.onChange(pacer::advance);
    pacer.advance();
    return pacer;
  }

  /** Frame n has level n, from 1. */
  private static short[] staircase(int samples) {
    short[] all = new short[samples];
    for (int i = 0; i < samples; i++) {
      all[i] = (short) (Air.STEP * (1 + i / 160));
    }
    return all;
  }

  @Test
  void whatWasSaidBeforeTheGrantLeavesFromItsFirstFrameEveryTwentyMilliseconds() {
    burst.add(staircase(480));
    burst.end();
    clock.advance(Duration.ofSeconds(1));
    grant();
    clock.advance(Duration.ofSeconds(1));

    assertThat(levels).containsExactly(1, 2, 3, 0);
    assertThat(times).containsExactly(1000L, 1020L, 1040L, 1060L);
    assertThat(finished).containsExactly(1080L);
    assertThat(air.openCodecs + clock.pending()).isZero();
  }

  @Test
  void liveSpeechIsNotDelayed() {
    grant();
    for (int i = 0; i < 100; i++) {
      burst.add(new short[160]);
      assertThat(times).hasSize(i + 1);
      clock.advance(Duration.ofMillis(20));
    }
  }

  @Test
  void aLastPartOfAFrameIsFilledUp() {
    burst.add(staircase(310));
    burst.end();
    grant();
    clock.advance(Duration.ofSeconds(1));
    assertThat(levels).containsExactly(1, 2, 0);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8})
  void blocksOfAnySizeAtAnyTimeLeaveWholeAndNeverInARush(int seed) {
    Random random = new Random(seed);
    short[] all = staircase(16_000);
    grant();
    for (int at = 0; at < all.length; ) {
      int end = Math.min(all.length, at + 1 + random.nextInt(700));
      clock.advance(Duration.ofMillis(random.nextInt(10) == 0 ? 250 : random.nextInt(40)));
      burst.add(Arrays.copyOfRange(all, at, end));
      at = end;
    }
    burst.end();
    clock.advance(Duration.ofSeconds(5));

    assertThat(levels).isEqualTo(IntStream.rangeClosed(1, 101).map(n -> n % 101).boxed().toList());
    for (int from = 0; from < times.size(); from++) {
      for (int to = from + 1; to < times.size(); to++) {
        assertThat(times.get(to) - times.get(from)).isGreaterThanOrEqualTo(20L * (to - from) - 12);
      }
    }
    assertThat(finished).hasSize(1);
  }

  @Test
  void aStoppedPacerSendsNoMore() {
    burst.add(staircase(480));
    grant().stop();
    burst.end();
    clock.advance(Duration.ofSeconds(1));
    assertThat(levels).containsExactly(1);
    assertThat(finished).isEmpty();
    assertThat(air.openCodecs).isZero();
  }

  @Test
  void aBurstKeepsThirtySeconds() {
    assertThat(burst.add(new short[30 * 8000])).isTrue();
    assertThat(burst.add(new short[160])).isFalse();
  }
}
