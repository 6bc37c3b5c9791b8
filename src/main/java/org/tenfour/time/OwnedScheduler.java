package org.tenfour.time;

import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;

record OwnedScheduler(Scheduler clock, Executor owner) implements Scheduler {
  @Override
  public long nanos() {
    return clock.nanos();
  }

  @Override
  public Instant now() {
    return clock.now();
  }

  @Override
  public Timer after(Duration delay, Runnable task) {
    // The task may already be in the owner's queue when the owner cancels it.
    AtomicBoolean cancelled = new AtomicBoolean();
    Runnable unlessCancelled =
        () -> {
          if (!cancelled.get()) {
            task.run();
          }
        };
    Timer timer = clock.after(delay, () -> owner.execute(unlessCancelled));
    return () -> {
      cancelled.set(true);
      timer.cancel();
    };
  }
}
