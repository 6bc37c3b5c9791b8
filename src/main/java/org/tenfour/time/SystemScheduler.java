package org.tenfour.time;

import io.netty.util.HashedWheelTimer;
import io.netty.util.Timeout;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.TimeUnit;

/** Real time, to 10 ms. Starting or cancelling a timer takes no lock. */
public final class SystemScheduler implements Scheduler, AutoCloseable {
  private final HashedWheelTimer wheel =
      new HashedWheelTimer(
          new DefaultThreadFactory("timers", true), 10, TimeUnit.MILLISECONDS, 4096);

  @Override
  public long nanos() {
    return System.nanoTime();
  }

  @Override
  public Instant now() {
    return Instant.now();
  }

  @Override
  public Timer after(Duration delay, Runnable task) {
    Timeout timeout = wheel.newTimeout(due -> task.run(), delay.toNanos(), TimeUnit.NANOSECONDS);
    return timeout::cancel;
  }

  /** Timers that have neither run nor been cancelled. */
  public long pending() {
    return wheel.pendingTimeouts();
  }

  @Override
  public void close() {
    wheel.stop();
  }
}
