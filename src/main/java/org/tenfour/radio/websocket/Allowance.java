package org.tenfour.radio.websocket;

import java.time.Duration;
import org.tenfour.time.Scheduler;

/** A steady rate, with room for a burst. */
final class Allowance {
  private final Scheduler clock;
  private final long interval;
  private final long room;
  private long paidAt;

  Allowance(Scheduler clock, int perSecond, int burst) {
    this.clock = clock;
    interval = Duration.ofSeconds(1).toNanos() / perSecond;
    room = burst * interval;
    paidAt = clock.nanos();
  }

  boolean take() {
    long now = clock.nanos();
    long debt = Math.max(0, paidAt - now) + interval;
    if (debt > room) {
      return false;
    }
    paidAt = now + debt;
    return true;
  }
}
