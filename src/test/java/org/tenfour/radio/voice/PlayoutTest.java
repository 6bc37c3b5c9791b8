package org.tenfour.radio.voice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tenfour.floor.Urgency.EMERGENCY;
import static org.tenfour.floor.Urgency.IMMINENT_PERIL;
import static org.tenfour.floor.Urgency.NORMAL;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tenfour.floor.Urgency;
import org.tenfour.radio.link.Fault;
import org.tenfour.time.ManualScheduler;
import org.tenfour.wire.id.Talkgroup;

class PlayoutTest {
  private final ManualScheduler clock = new ManualScheduler();
  private final Air air = new Air(clock);
  private final AudioPath path = new AudioPath(air, clock);
  private final List<Fault> faults = new ArrayList<>();
  private Playout playout = playout(1, 0, 20);

  private Playout playout(int talkgroup, int leadIn, int jitterBuffer) {
    return new Playout(
        clock,
        air,
        Air.tuning(leadIn, jitterBuffer, 0),
        new Talkgroup(talkgroup),
        path,
        faults::add,
        Air.turn("", NORMAL, true, false));
  }

  @AfterEach
  void nothingIsLeft() {
    pass(60_000);
    assertThat(air.keyings).allMatch(keying -> keying.endedAt >= 0);
    assertThat(air.openCodecs).isZero();
    assertThat(clock.pending()).isZero();
  }

  private void pass(int millis) {
    clock.advance(Duration.ofMillis(millis));
  }

  private void taken(String name) {
    playout.taken(Air.turn(name, NORMAL, false, false));
  }

  /** Its level is its number. */
  private void packet(int ssrc, int number) {
    playout.voice(ssrc, number, number * 320, List.of(Air.frame(number)));
  }

  private void say(int ssrc, int first, int last) {
    for (int number = first; number <= last; number++) {
      packet(ssrc, number);
      pass(20);
    }
  }

  private void finish() {
    playout.idle();
    pass(5000);
  }

  private List<String> heard() {
    return air.keyings.stream().map(keying -> keying.name + keying.speech()).toList();
  }

  private static void assertPaced(Air.Keying keying) {
    for (int i = 0; i < keying.times.size(); i++) {
      assertThat(keying.times.get(i)).isEqualTo(keying.times.get(0) + 20L * i);
    }
  }

  @Test
  void aBacklogLeavesAtItsOwnPaceAfterTheLeadIn() {
    playout = playout(1, 60, 20);
    taken("a");
    IntStream.rangeClosed(1, 4).forEach(number -> packet(1, number));
    finish();
    assertThat(air.last().levels).containsExactly(0, 0, 0, 1, 2, 3, 4);
    assertThat(air.last().times).startsWith(20L);
    assertPaced(air.last());
    assertThat(air.last().endedAt).isEqualTo(200);
  }

  @Test
  void aLostPacketIsMadeUpAndCostsNoDelay() {
    taken("a");
    say(1, 1, 2);
    pass(20);
    say(1, 4, 5);
    finish();
    assertThat(air.last().levels).containsExactly(1, 2, Air.CONCEALED, 4, 5);
    assertPaced(air.last());
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8})
  void jitterWithinTheBufferIsUndoneAcrossTheWrapOfBothCounters(int seed) {
    Random random = new Random(seed);
    playout = playout(1, 0, 80);
    taken("a");
    for (int i = 1; i <= 100; i++) {
      int number = i;
      for (int copies = 1 + random.nextInt(2); copies > 0; copies--) {
        clock.after(
            Duration.ofMillis(20L * i + random.nextInt(60)),
            () ->
                playout.voice(
                    1,
                    (65_500 + number) & 0xFFFF,
                    Integer.MAX_VALUE - 9000 + number * 320,
                    List.of(Air.frame(number))));
      }
    }
    pass(2060);
    finish();
    assertThat(air.keyings).hasSize(1);
    assertThat(air.last().levels).isEqualTo(IntStream.rangeClosed(1, 100).boxed().toList());
    assertPaced(air.last());
  }

  @Test
  void packetsOfSeveralFramesArePlayedFrameByFrame() {
    taken("a");
    playout.voice(1, 0, 0, List.of(Air.frame(1), Air.frame(2), Air.frame(3)));
    pass(60);
    playout.voice(1, 1, 960, List.of(Air.frame(4), Air.frame(5)));
    finish();
    assertThat(air.last().levels).containsExactly(1, 2, 3, 4, 5);
  }

  @Test
  void pausesAreFilledAndTheDelayDoesNotGrow() {
    taken("a");
    int sequence = 0;
    for (int frame = 0; frame <= 1000; frame++) {
      if (frame % 100 == 0 || frame % 100 % 8 == 1) {
        playout.voice(
            1, sequence++, frame * 320, List.of(frame % 100 == 0 ? Air.frame(7) : Air.SID));
      }
      pass(20);
    }
    finish();
    assertThat(air.keyings).hasSize(1);
    assertThat(air.last().levels)
        .isEqualTo(IntStream.rangeClosed(0, 1000).mapToObj(n -> n % 100 == 0 ? 7 : 0).toList());
    assertPaced(air.last());
  }

  /** Frames 11 to 50 are a pause, sent as SID frames or as silence, and 3 to 8 come with 9. */
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void theDelayOfAStallIsMadeGoodInThePauseAndNoSpeechIsLeftOut(boolean dtx) {
    taken("a");
    for (int frame = 1; frame <= 55; frame++) {
      int number = frame;
      boolean speech = frame <= 10 || frame > 50;
      if (speech || !dtx || frame % 8 == 3) {
        byte[] sent = speech ? Air.frame(frame) : dtx ? Air.SID : Air.frame(0);
        clock.after(
            Duration.ofMillis(20L * (frame >= 3 && frame < 9 ? 9 : frame) - 5),
            () -> playout.voice(1, number, number * 320, List.of(sent)));
      }
    }
    pass(1200);
    finish();

    List<Integer> levels = air.last().levels;
    assertThat(air.last().speech())
        .containsExactly(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 51, 52, 53, 54, 55);
    assertThat(levels.indexOf(10)).isGreaterThan(12);
    assertThat(levels.indexOf(51)).isEqualTo(50);
    assertPaced(air.last());
  }

  @Test
  void soIsTheDelayOfAStallOfTheLoop() {
    air.onBegin = () -> pass(105);
    taken("a");
    for (int frame = 0; frame <= 40; frame++) {
      playout.voice(1, frame, frame * 320, List.of(Air.frame(frame % 40 == 0 ? 7 : 0)));
    }
    pass(20);
    finish();

    assertThat(air.last().speech()).containsExactly(7, 7);
    assertThat(air.last().levels).hasSize(36);
  }

  @Test
  void voiceAheadOfFloorTakenIsNamedWhenThatComes() {
    packet(1, 1);
    pass(10);
    taken("a");
    finish();
    say(2, 1, 3);
    taken("b");
    say(2, 4, 5);
    finish();
    assertThat(heard()).containsExactly("a[1]", "[1, 2, 3]", "b[4, 5]");
  }

  @Test
  void voiceBehindFloorIdleIsStillItsTalkers() {
    taken("a");
    say(1, 1, 2);
    playout.idle();
    pass(30);
    say(1, 3, 3);
    pass(1000);
    taken("b");
    playout.idle();
    say(2, 1, 2);
    finish();
    assertThat(heard()).containsExactly("a[1, 2, 3]", "b[1, 2]");
  }

  @Test
  void withoutFloorIdleTheTransmitterIsUnkeyedAndTheTalkerMayGoOn() {
    taken("a");
    say(1, 1, 2);
    pass(1600);
    assertThat(air.last().endedAt).isEqualTo(1560);
    say(1, 90, 91);
    pass(2000);
    assertThat(heard()).containsExactly("a[1, 2]", "a[90, 91]");
  }

  /** The radios of one link share an SSRC. A lead-in keeps the air behind the floor. */
  @ParameterizedTest
  @CsvSource({"0,1", "0,0", "500,1", "500,0"})
  void talkersBackToBackAreEachNamedAndHeardWhole(int leadIn, int ssrcStep) {
    playout = playout(1, leadIn, 20);
    for (int i = 0; i < 3; i++) {
      taken("abc".substring(i, i + 1));
      say(i * ssrcStep, 3 * i + 1, 3 * i + 3);
      playout.idle();
    }
    finish();
    assertThat(heard()).containsExactly("a[1, 2, 3]", "b[4, 5, 6]", "c[7, 8, 9]");
  }

  @Test
  void theNextTalkersVoiceAheadOfItsFloorTakenIsNotTheLastOnes() {
    taken("a");
    say(1, 1, 3);
    playout.idle();
    packet(2, 4);
    taken("b");
    pass(20);
    say(2, 5, 6);
    finish();
    assertThat(heard()).containsExactly("a[1, 2, 3]", "b[4, 5, 6]");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aStragglerOfAPreEmptedTalkerDoesNotBreakUpTheNext(boolean first) {
    taken("a");
    say(1, 1, 3);
    taken("b");
    if (first) {
      packet(1, 4);
    }
    say(2, 11, 13);
    if (!first) {
      packet(1, 4);
    }
    say(2, 14, 15);
    finish();
    assertThat(heard()).containsExactly("a[1, 2, 3]", "b[11, 12, 13, 14, 15]");
  }

  @Test
  void anEmergencyDoesNotWaitBehindABacklog() {
    taken("a");
    IntStream.rangeClosed(1, 100).forEach(number -> packet(1, number));
    pass(50);
    playout.taken(Air.turn("b", EMERGENCY, false, false));
    say(2, 1, 2);
    finish();
    assertThat(heard()).containsExactly("a[1, 2]", "b[1, 2]");
    assertThat(air.last().times).startsWith(70L);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void talkersWhoShareTheFloorAreMixed(boolean voiceFirst) {
    playout = playout(1, 0, 10);
    taken("a");
    say(1, 1, 2);
    if (voiceFirst) {
      packet(2, 13);
    }
    playout.taken(Air.turn("b", NORMAL, false, true));
    for (int number = 3; number <= 5; number++) {
      packet(2, 10 + number);
      say(1, number, number);
    }
    finish();
    assertThat(heard()).containsExactly("a[1, 2, 16, 18, 20]");
  }

  @Test
  void ofTalkgroupsOnOnePathTheFirstKeepsItUntilAnEmergencyTakesIt() {
    Playout other = playout(2, 0, 20);
    taken("a");
    IntStream.rangeClosed(1, 12).forEach(number -> packet(1, number));
    playout.idle();
    other.taken(Air.turn("b", NORMAL, false, false));
    IntStream.rangeClosed(21, 25)
        .forEach(number -> other.voice(2, number, number * 320, List.of(Air.frame(number))));
    pass(70);
    other.taken(Air.turn("b", EMERGENCY, false, false));
    other.idle();
    finish();
    assertThat(heard()).containsExactly("a[1, 2, 3, 4]", "b[24, 25]", "a[9, 10, 11, 12]");
    assertThat(air.keyings).extracting(keying -> keying.talkgroup).containsExactly(1, 2, 1);
    assertThat(faults).containsExactly(Fault.PATH_BUSY, Fault.PATH_BUSY);
  }

  @Test
  void aTalkerWhoseCallBecomesAnEmergencyKeepsThePathAgainstALesserOne() {
    Playout other = playout(2, 0, 20);
    taken("a");
    say(1, 1, 2);
    playout.taken(Air.turn("a", EMERGENCY, false, false));
    say(1, 3, 3);
    other.taken(Air.turn("b", IMMINENT_PERIL, false, false));
    other.voice(2, 0, 0, List.of(Air.frame(50)));
    other.idle();
    say(1, 4, 8);
    finish();
    assertThat(heard()).containsExactly("a[1, 2, 3, 4, 5, 6, 7, 8]");
  }

  @Test
  void whatDoesNotFitIsCountedAndStopDropsTheRest() {
    taken("a");
    IntStream.rangeClosed(1, 1501).forEach(number -> packet(1, number));
    pass(30);
    playout.stop();
    pass(1000);
    assertThat(faults).containsExactly(Fault.OVERRUN);
    assertThat(heard()).containsExactly("a[1]");
  }

  /** The gateway checks the order of what it is given, and the end of the test what is left. */
  @Test
  void noOrderOfEventsLeavesTheTransmitterKeyedOrSpoilsTheNextTalker() {
    Random random = new Random(1);
    for (int round = 0; round < 100; round++) {
      for (int i = 0; i < 100; i++) {
        switch (random.nextInt(8)) {
          case 0 ->
              playout.taken(
                  Air.turn(
                      "t" + random.nextInt(3),
                      Urgency.values()[random.nextInt(3)],
                      false,
                      random.nextInt(4) == 0));
          case 1 -> playout.idle();
          case 2, 3 -> pass(random.nextInt(120));
          default -> packet(random.nextInt(3), i);
        }
      }
      pass(60_000);
      assertThat(air.openCodecs + clock.pending()).isZero();
      taken("z");
      say(1, 1, 3);
      finish();
      assertThat(air.last().name + air.last().levels).isEqualTo("z[1, 2, 3]");
    }
  }
}
