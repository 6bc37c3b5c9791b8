package org.tenfour.call.group;

import java.time.Duration;
import java.util.Optional;
import org.tenfour.call.SessionType;
import org.tenfour.directory.CallPolicy;
import org.tenfour.directory.Group;
import org.tenfour.floor.Urgency;
import org.tenfour.time.Scheduler;
import org.tenfour.time.Timer;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/**
 * TNG3 (TS 29.379 6.6.3.5), which stands still for an emergency or a patch and then starts afresh.
 */
final class CallTimer {
  /** Tells a constituent that its temporary group's time is up. No BYE has such a reason. */
  static final McpttInfo EXPIRY = McpttInfo.EMPTY.with(McpttParam.RELEASE_REASON, "TNG3");

  private final Scheduler timers;
  private final Runnable expired;
  private Timer running = Timer.STOPPED;
  private boolean counting;

  CallTimer(Scheduler timers, Runnable expired) {
    this.timers = timers;
    this.expired = expired;
  }

  void follow(Group group, Urgency urgency, boolean patched) {
    if (counting == (urgency != Urgency.EMERGENCY && !patched)) {
      return;
    }
    counting = !counting;
    stop();
    Optional<Duration> limit = group.policy().maxDuration();
    if (counting && (limit.isPresent() || SessionType.of(group) == SessionType.PREARRANGED)) {
      running = timers.after(limit.orElse(CallPolicy.DEFAULT_PREARRANGED_DURATION), expired);
    }
  }

  void stop() {
    running.cancel();
  }
}
