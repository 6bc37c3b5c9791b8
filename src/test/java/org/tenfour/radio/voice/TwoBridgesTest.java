package org.tenfour.radio.voice;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.tenfour.directory.RadioTuning;
import org.tenfour.floor.Urgency;
import org.tenfour.radio.link.Fault;
import org.tenfour.radio.link.Origin;
import org.tenfour.time.ManualScheduler;
import org.tenfour.time.Timer;
import org.tenfour.wire.id.Talkgroup;

/** Two links in one group, each with the real squelch, pacer and playout. */
class TwoBridgesTest {
  private static final Talkgroup GROUP = Talkgroup.UNNAMED;

  private final ManualScheduler clock = new ManualScheduler();
  private final List<Fault> faults = new ArrayList<>();
  private final Random random = new Random(1);
  private boolean floorTaken;
  private int sequence;

  private final class Bridge {
    final Air air = new Air(clock);
    final Playout playout;
    final Squelch squelch;
    Bridge other;

    /** How many signals are on its channel. */
    int carriers;

    Timer receiver = Timer.STOPPED;

    Bridge(int leadIn) {
      RadioTuning tuning = Air.tuning(leadIn, 20, 300);
      AudioPath path = new AudioPath(air, clock);
      playout =
          new Playout(
              clock,
              air,
              tuning,
              GROUP,
              path,
              faults::add,
              Air.turn("", Urgency.NORMAL, true, false));
      squelch = new Squelch(clock, tuning, path, faults::add, this::requestFloor);
    }

    void requestFloor(Burst burst) {
      if (floorTaken) {
        burst.cut();
        return;
      }
      floorTaken = true;
      other.playout.taken(Air.turn("radio", Urgency.NORMAL, true, false));
      Pacer pacer =
          new Pacer(
              clock,
              air,
              0,
              burst,
              frame -> other.playout.voice(1, ++sequence & 0xFFFF, sequence * 320, List.of(frame)),
              () -> {
                floorTaken = false;
                other.playout.idle();
              });
      burst.onChange(pacer::advance);
      pacer.advance();
    }

    void carrier(int change, int delay) {
      clock.after(
          Duration.ofMillis(delay),
          () -> {
            carriers += change;
            if (carriers == 0) {
              receiver.cancel();
              squelch.unkeyed(Origin.UNKNOWN);
            } else if (carriers == 1 && change > 0) {
              receive();
            }
          });
    }

    void receive() {
      squelch.speech(Origin.UNKNOWN, new short[160]);
      receiver = clock.after(Duration.ofMillis(20), this::receive);
    }

    void burst(int delay, int length) {
      carrier(1, delay);
      carrier(-1, delay + length);
    }

    /** With an echo, it hears all that it sends. Without, it hears a tail after it. */
    void misbehave(boolean echo, int delay, int tail) {
      air.onBegin = echo ? () -> carrier(1, delay) : () -> {};
      air.onEnd =
          echo
              ? () -> carrier(-1, delay + tail + random.nextInt(10))
              : () -> burst(delay + random.nextInt(10), tail);
    }
  }

  private Bridge pair(int leadIn) {
    Bridge one = new Bridge(leadIn);
    one.other = new Bridge(leadIn);
    one.other.other = one;
    return one;
  }

  @Test
  void theyStopKeyingEachOtherWhateverTheirTailsAndEchoes() {
    for (int trial = 0; trial < 100; trial++) {
      Bridge one = pair(random.nextInt(3) * 100);
      StringBuilder setting = new StringBuilder("trial " + trial);
      for (Bridge bridge : List.of(one, one.other)) {
        boolean echo = random.nextBoolean();
        int delay = random.nextInt(random.nextBoolean() ? 600 : 5000);
        int tail = 20 + random.nextInt(random.nextBoolean() ? 400 : 2000);
        bridge.misbehave(echo, delay, tail);
        setting.append(" echo=%b delay=%d tail=%d".formatted(echo, delay, tail));
      }
      int at = 0;
      for (int bursts = 1 + random.nextInt(3); bursts > 0; bursts--) {
        int length = 200 + random.nextInt(2000);
        one.burst(at, length);
        at += length + 400;
      }
      clock.advance(Duration.ofMinutes(15));
      assertThat(clock.pending()).as(setting.toString()).isZero();
      assertThat(one.other.air.keyings).as(setting.toString()).isNotEmpty();
    }
    assertThat(faults).contains(Fault.LOOP, Fault.SQUELCH_TAIL);
  }

  @Test
  void aLongTailComesRoundSixTimes() {
    Bridge one = pair(0);
    one.misbehave(false, 50, 500);
    one.other.misbehave(false, 50, 500);
    one.burst(0, 560);
    clock.advance(Duration.ofMinutes(1));
    assertThat(one.other.air.keyings).hasSize(6);
    assertThat(faults).containsExactly(Fault.LOOP);
  }

  @Test
  void peopleWhoAnswerEachOtherQuicklyAreNeverCut() {
    Bridge one = pair(0);
    for (Bridge bridge : List.of(one, one.other)) {
      bridge.air.onEnd =
          () -> {
            if (one.air.keyings.size() < 500) {
              bridge.burst(50 + random.nextInt(500), 400 + random.nextInt(1200));
            }
          };
    }
    one.burst(0, 1000);
    clock.advance(Duration.ofHours(1));
    assertThat(faults).isEmpty();
    assertThat(one.air.keyings).hasSize(500);
  }
}
