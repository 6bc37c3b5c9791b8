package org.tenfour.floor;

import java.time.Duration;
import org.tenfour.time.Scheduler;
import org.tenfour.time.Timer;

/** One of the specification's timers: starting it again forgets the earlier start. */
final class Alarm {
  private final Scheduler clock;
  private Timer timer = Timer.STOPPED;
  private boolean running;

  Alarm(Scheduler clock) {
    this.clock = clock;
  }

  void start(Duration delay, Runnable expired) {
    timer.cancel();
    running = true;
    timer =
        clock.after(
            delay,
            () -> {
              running = false;
              expired.run();
            });
  }

  /** Runs the action after each interval, so many times. */
  void repeat(Duration interval, int times, Runnable action) {
    if (times > 0) {
      start(
          interval,
          () -> {
            repeat(interval, times - 1, action);
            action.run();
          });
    }
  }

  void stop() {
    timer.cancel();
    running = false;
  }

  boolean running() {
    return running;
  }
}
