package org.tenfour.client.voice;

import java.time.Duration;
import org.tenfour.time.Scheduler;
import org.tenfour.time.Timer;

/** A timer that is cheap to restart for every packet: putting it off only moves a number. */
public final class Watchdog {
  private final Scheduler clock;
  private final Runnable expired;
  private Timer timer = Timer.STOPPED;
  private long deadline;

  public Watchdog(Scheduler clock, Runnable expired) {
    this.clock = clock;
    this.expired = expired;
  }

  public void restart(Duration delay) {
    long next = clock.nanos() + delay.toNanos();
    if (timer == Timer.STOPPED || next - deadline < 0) {
      timer.cancel();
      timer = clock.after(delay, this::check);
    }
    deadline = next;
  }

  public void stop() {
    timer.cancel();
    timer = Timer.STOPPED;
  }

  private void check() {
    long left = deadline - clock.nanos();
    if (left > 0) {
      timer = clock.after(Duration.ofNanos(left), this::check);
    } else {
      timer = Timer.STOPPED;
      expired.run();
    }
  }
}
