package org.tenfour.call.group;

import java.time.Duration;
import java.util.Optional;
import org.tenfour.call.SessionType;
import org.tenfour.directory.CallPolicy;
import org.tenfour.directory.Group;
import org.tenfour.floor.Urgency;
import org.tenfour.time.Scheduler;
import org.tenfour.time.Timer;

/** TNG3 (TS 29.379 6.6.3.5), which stands still for an emergency and then starts afresh. */
final class CallTimer {
  private final Scheduler timers;
  private final Runnable expired;
  private Timer running = Timer.STOPPED;

  CallTimer(Scheduler timers, Runnable expired) {
    this.timers = timers;
    this.expired = expired;
  }

  void restart(Group group, Urgency urgency) {
    stop();
    Optional<Duration> limit = group.policy().maxDuration();
    if (urgency != Urgency.EMERGENCY
        && (limit.isPresent() || SessionType.of(group) == SessionType.PREARRANGED)) {
      running = timers.after(limit.orElse(CallPolicy.DEFAULT_PREARRANGED_DURATION), expired);
    }
  }

  void stop() {
    running.cancel();
  }
}
