package org.tenfour.client.sip;

import java.time.Duration;
import org.tenfour.time.Scheduler;
import org.tenfour.time.Timer;

/** Repeats a message at doubling intervals (RFC 3261 17: timers A, E and G). */
final class Retransmitter {
  static final Duration T1 = Duration.ofMillis(500);
  static final Duration T2 = Duration.ofSeconds(4);

  /** Timers B, D, F, H and J. */
  static final Duration TIMEOUT = T1.multipliedBy(64);

  private final Scheduler clock;
  private Timer timer = Timer.STOPPED;

  Retransmitter(Scheduler clock) {
    this.clock = clock;
  }

  void start(Duration interval, Duration longest, Runnable send) {
    timer.cancel();
    Duration doubled = interval.multipliedBy(2);
    timer =
        clock.after(
            interval,
            () -> {
              start(doubled.compareTo(longest) < 0 ? doubled : longest, longest, send);
              send.run();
            });
  }

  void stop() {
    timer.cancel();
  }
}
