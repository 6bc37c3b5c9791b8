package org.tenfour.radio.voice;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tenfour.floor.Urgency;
import org.tenfour.radio.link.Fault;
import org.tenfour.radio.link.Origin;
import org.tenfour.time.ManualScheduler;
import org.tenfour.wire.id.Talkgroup;
import org.tenfour.wire.id.UnitId;

class SquelchTest {
  private static final Talkgroup GROUP = new Talkgroup(9);
  private static final Origin ENGINE = new Origin(GROUP, UnitId.of(1));
  private static final Origin LADDER = new Origin(GROUP, UnitId.of(2));
  private static final Origin ANYBODY = new Origin(GROUP, Optional.empty());

  private final ManualScheduler clock = new ManualScheduler();
  private final AudioPath path = new AudioPath(new Air(clock), clock);
  private final List<Fault> faults = new ArrayList<>();
  private final List<Burst> bursts = new ArrayList<>();
  private final Squelch squelch =
      new Squelch(clock, Air.tuning(0, 20, 300), path, faults::add, bursts::add);

  private void pass(int millis) {
    clock.advance(Duration.ofMillis(millis));
  }

  /** Each frame holds its number, from 1. The floor takes what it is given. */
  private void talk(int millis, Origin... origins) {
    for (int frame = 1; frame <= millis / 20; frame++) {
      short[] samples = new short[160];
      Arrays.fill(samples, (short) frame);
      Stream.of(origins).forEach(origin -> squelch.speech(origin, samples));
      if (millis > 5000) {
        bursts.forEach(Burst::skip);
      }
      pass(20);
    }
  }

  private void handsetKeys() {
    path.begin(GROUP, Air.turn("a", Urgency.NORMAL, false, false));
  }

  private void handsetTalks() {
    handsetKeys();
    pass(1000);
    path.end(GROUP);
  }

  @Test
  void aLostEndIsMadeUpAfterThreeHundredMilliseconds() {
    talk(100, ENGINE);
    squelch.unkeyed(ENGINE);
    talk(100, ENGINE);
    pass(279);
    assertThat(bursts).extracting(Burst::isKeyed).containsExactly(false, true);
    pass(1);
    assertThat(bursts.get(1).isKeyed()).isFalse();
    assertThat(faults).containsExactly(Fault.LOST_END);
    assertThat(clock.pending()).isZero();
  }

  @Test
  void silenceIsNoFaultOnALinkThatMarksNoEnds() {
    talk(100, ENGINE);
    pass(300);
    assertThat(bursts).extracting(Burst::isKeyed).containsExactly(false);
    assertThat(faults).isEmpty();
  }

  @Test
  void aSecondRadioDoesNotCutTheFirst() {
    talk(60, ENGINE, LADDER);
    squelch.unkeyed(LADDER);
    assertThat(bursts).singleElement().matches(Burst::isKeyed);
    assertThat(faults).containsExactly(Fault.DOUBLED, Fault.DOUBLED, Fault.DOUBLED);
  }

  @Test
  void aStuckTransmitterStaysCutOffUntilItHasRested() {
    talk(61_000, ENGINE);
    assertThat(bursts).singleElement().matches(Burst::isCut);
    pass(1500);
    talk(1000, ENGINE);
    pass(1500);
    talk(1000, ANYBODY);
    squelch.unkeyed(ANYBODY);
    pass(400);
    talk(70_000, ENGINE);
    assertThat(bursts).hasSize(1);
    assertThat(faults).containsExactly(Fault.STUCK);

    squelch.unkeyed(ENGINE);
    pass(500);
    talk(20, ENGINE);
    assertThat(bursts).extracting(Burst::isKeyed).containsExactly(false, true);
  }

  @Test
  void anotherRadioIsHeardOverAStuckOneWhichDoesNotComeBackAfterIt() {
    talk(61_000, ENGINE);
    talk(1000, ENGINE, LADDER);
    squelch.unkeyed(LADDER);
    talk(1000, ENGINE);
    assertThat(bursts).extracting(Burst::origin).containsExactly(ENGINE, LADDER);
    assertThat(faults).containsExactly(Fault.STUCK);
  }

  @Test
  void oneThatTheFloorHasCutOffStaysSoTooAndIsNotCountedAgain() {
    talk(30_000, ENGINE);
    bursts.get(0).cut();
    talk(1000, ENGINE);
    pass(1000);
    talk(60_000, ENGINE);
    assertThat(bursts).hasSize(1);
    assertThat(faults).isEmpty();
  }

  @Test
  void aRadioThatWasRefusedMayTryAgainAtOnce() {
    talk(500, ENGINE);
    bursts.get(0).cut();
    squelch.unkeyed(ENGINE);
    talk(20, ENGINE);
    assertThat(bursts).hasSize(2);
  }

  @Test
  void aStuckRadioThatSignalsAnEmergencyIsHeard() {
    talk(61_000, ENGINE);
    squelch.keyed(ENGINE, Urgency.EMERGENCY, false);
    talk(20, ENGINE);
    assertThat(bursts.get(1).poll()).startsWith(1);
  }

  @ParameterizedTest
  @CsvSource({"0,20", "0,300", "280,300"})
  void aSquelchTailIsDropped(int pause, int length) {
    handsetTalks();
    pass(pause);
    talk(length, ANYBODY);
    pass(1000);
    assertThat(bursts).isEmpty();
    assertThat(faults).containsExactly(Fault.SQUELCH_TAIL);
  }

  @ParameterizedTest
  @CsvSource({"0,320", "280,1000", "300,20"})
  void aQuickReplyKeepsItsFirstSyllable(int pause, int length) {
    handsetTalks();
    pass(pause);
    talk(length, ANYBODY);
    assertThat(bursts.get(0).poll()).startsWith(1);
    assertThat(faults).isEmpty();
  }

  @Test
  void aRadioThatTalksOverUsIsHeardFromWhereWeStopped() {
    handsetKeys();
    talk(100, ENGINE);
    clock.after(Duration.ofMillis(190), () -> path.end(GROUP));
    talk(1000, ENGINE);
    assertThat(bursts.get(0).poll()).startsWith(11);
  }

  @Test
  void anEmergencyIsNotHeldBack() {
    handsetKeys();
    squelch.keyed(ENGINE, Urgency.EMERGENCY, false);
    assertThat(bursts).hasSize(1);
  }
}
