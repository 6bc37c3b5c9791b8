package org.tenfour.radio.voice;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.tenfour.audio.Narrowband;
import org.tenfour.client.voice.Watchdog;
import org.tenfour.directory.RadioTuning;
import org.tenfour.floor.Urgency;
import org.tenfour.radio.link.Fault;
import org.tenfour.radio.link.Origin;
import org.tenfour.time.Scheduler;
import org.tenfour.time.Timer;

/** Turns what a link hears on one talkgroup into the bursts that deserve the floor. */
public final class Squelch {
  /** The end of a transmission is sent once or not at all. */
  private static final Duration SILENCE = Duration.ofMillis(300);

  /** Radios that take turns leave a longer gap than this. */
  private static final long DOUBLING_NANOS = Duration.ofMillis(100).toNanos();

  /** A burst that the floor has cut off counts as stuck once it has gone on for so long. */
  private static final long LONG_NANOS = Duration.ofSeconds(10).toNanos();

  /** How long a stuck transmitter must be quiet, with and without an end, to be heard again. */
  private static final long ENDED_REST_NANOS = Duration.ofMillis(500).toNanos();

  private static final long REST_NANOS = Duration.ofSeconds(2).toNanos();

  private final Scheduler clock;
  private final RadioTuning tuning;
  private final AudioPath path;
  private final Consumer<Fault> faults;
  private final Consumer<Burst> next;
  private final Watchdog silence;

  /** The transmitters that are cut off, and when each will have rested. */
  private final Map<Origin, Long> stuck = new HashMap<>();

  private @Nullable Burst burst;
  private Timer limit = Timer.STOPPED;
  private long keyedAt;
  private long heardAt;

  /** It began on the heels of our own transmission, and has yet to prove more than its tail. */
  private boolean held;

  private long heldSamples;
  private boolean overlapped;
  private boolean marksEnds;

  public Squelch(
      Scheduler clock,
      RadioTuning tuning,
      AudioPath path,
      Consumer<Fault> faults,
      Consumer<Burst> next) {
    this.clock = clock;
    this.tuning = tuning;
    this.path = path;
    this.faults = faults;
    this.next = next;
    silence = new Watchdog(clock, this::timeOut);
  }

  /** A radio that signals is silent until it is granted, so only the talk limit times it so far. */
  public void keyed(Origin origin, Urgency urgency, boolean broadcast) {
    stop();
    stuck.remove(origin);
    Burst begun = new Burst(origin, urgency, broadcast);
    burst = begun;
    keyedAt = clock.nanos();
    heardAt = keyedAt;
    limit = clock.after(tuning.talkLimit(), () -> cutOff(begun));
    heldSamples = 0;
    overlapped = path.isTransmitting();
    held = urgency == Urgency.NORMAL && path.wasTransmittingWithin(tuning.squelchTail());
    if (!held) {
      pass(begun);
    }
  }

  public void speech(Origin origin, short[] samples) {
    if (staysCutOff(origin)) {
      return;
    }
    if (burst != null
        && !burst.origin().equals(origin)
        && clock.nanos() - heardAt < DOUBLING_NANOS
        && !burst.isCut()) {
      faults.accept(Fault.DOUBLED);
      return;
    }
    if (burst == null || !burst.origin().equals(origin)) {
      keyed(origin, Urgency.NORMAL, false);
    }
    Burst current = Objects.requireNonNull(burst);
    heardAt = clock.nanos();
    silence.restart(SILENCE);
    if (!current.add(samples)) {
      faults.accept(Fault.OVERRUN);
    }
    if (held && path.isTransmitting()) {
      current.skip();
      heldSamples = 0;
    } else if (held && !current.isCut()) {
      heldSamples += samples.length;
      if (heldSamples * 1000 > tuning.squelchTail().toMillis() * Narrowband.SAMPLE_RATE) {
        held = false;
        pass(current);
      }
    }
  }

  public void unkeyed(Origin origin) {
    marksEnds = true;
    if (burst != null && burst.origin().equals(origin)) {
      stop();
    }
    stuck.computeIfPresent(
        stuckAs(origin), (same, rested) -> Math.min(rested, clock.nanos() + ENDED_REST_NANOS));
  }

  /** Ends the transmission in progress, if there is one. */
  public void stop() {
    Burst ended = burst;
    burst = null;
    silence.stop();
    limit.cancel();
    if (ended != null) {
      if (held && !ended.isCut()) {
        faults.accept(overlapped ? Fault.DENIED : Fault.SQUELCH_TAIL);
      }
      if (ended.isCut() && heardAt - keyedAt >= LONG_NANOS) {
        stuck.put(ended.origin(), heardAt + REST_NANOS);
      }
      ended.end();
    }
  }

  private boolean staysCutOff(Origin origin) {
    if (stuck.isEmpty()) {
      return false;
    }
    long now = clock.nanos();
    stuck.values().removeIf(rested -> now - rested >= 0);
    return stuck.replace(stuckAs(origin), now + REST_NANOS) != null;
  }

  /** A gateway may not name a radio again after a pause. */
  private Origin stuckAs(Origin origin) {
    return origin.unit().isPresent() ? origin : stuck.keySet().stream().findFirst().orElse(origin);
  }

  private void pass(Burst proven) {
    if (proven.urgency() == Urgency.NORMAL
        && !tuning.squelchTail().isZero()
        && path.answersLikeAMachine()) {
      faults.accept(Fault.LOOP);
      proven.cut();
    } else {
      next.accept(proven);
    }
  }

  private void timeOut() {
    if (marksEnds) {
      faults.accept(Fault.LOST_END);
    }
    stop();
  }

  private void cutOff(Burst tooLong) {
    if (!tooLong.isCut()) {
      faults.accept(Fault.STUCK);
      tooLong.cut();
    }
    stuck.put(tooLong.origin(), clock.nanos() + REST_NANOS);
    stop();
  }
}
