package org.tenfour.time;

import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.Executor;

/** A clock and its timers. */
public interface Scheduler {
  /** Monotonic time from an arbitrary origin. Allocates nothing. */
  long nanos();

  Instant now();

  /** Runs a short task that never blocks. Use {@link #on} for a task that has an owner. */
  Timer after(Duration delay, Runnable task);

  /** This clock, with tasks run by their owner. A timer that the owner cancels never runs. */
  default Scheduler on(Executor owner) {
    return new OwnedScheduler(this, owner);
  }
}
