package org.tenfour.call.privatecall;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import org.tenfour.time.Scheduler;
import org.tenfour.wire.id.McpttId;

/**
 * Who is in the in-progress emergency private call state with whom (TS 29.379 11.1.3.2 step 8). The
 * state outlasts the call. Any thread may use it.
 */
final class StandingEmergencies {
  /** Only a call can cancel the state, and the two users may never have another. */
  private static final Duration LIFETIME = Duration.ofHours(1);

  private static final int CAPACITY = 10_000;

  private record Pair(McpttId declarer, McpttId other) {}

  private final Scheduler clock;

  /** When each was last declared, the oldest first. */
  private final Map<Pair, Long> declared = new LinkedHashMap<>();

  StandingEmergencies(Scheduler clock) {
    this.clock = clock;
  }

  synchronized void declare(McpttId declarer, McpttId other) {
    Pair pair = new Pair(declarer, other);
    declared.remove(pair);
    declared.put(pair, clock.nanos());
    if (declared.size() > CAPACITY) {
      declared.remove(declared.keySet().iterator().next());
    }
  }

  /** Whichever of the two has declared it. */
  synchronized void cancel(McpttId one, McpttId other) {
    declared.remove(new Pair(one, other));
    declared.remove(new Pair(other, one));
  }

  synchronized boolean stands(McpttId declarer, McpttId other) {
    Long since = declared.get(new Pair(declarer, other));
    return since != null && clock.nanos() - since < LIFETIME.toNanos();
  }
}
