package org.tenfour.publication;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.tenfour.wire.id.McpttId;

/** Runs each user's asynchronous jobs one after another, and holds no thread while they wait. */
final class Turns {
  /** The jobs behind the one that is running. A user with none running has no entry. */
  private final Map<McpttId, Deque<Runnable>> lines = new ConcurrentHashMap<>();

  /**
   * Starts the job once the user's earlier ones have ended. The job must see to {@link #end}.
   *
   * @return false, and the job never runs, when this many are waiting already
   */
  boolean take(McpttId user, int limit, Runnable job) {
    AtomicReference<Place> place = new AtomicReference<>(Place.NONE);
    lines.compute(
        user,
        (id, line) -> {
          if (line == null) {
            place.set(Place.FIRST);
            return new ArrayDeque<>();
          }
          if (line.size() < limit) {
            place.set(Place.WAITING);
            line.add(job);
          }
          return line;
        });
    if (place.get() == Place.FIRST) {
      job.run();
    }
    return place.get() != Place.NONE;
  }

  void end(McpttId user) {
    AtomicReference<@Nullable Runnable> next = new AtomicReference<>();
    lines.computeIfPresent(
        user,
        (id, line) -> {
          next.set(line.poll());
          return next.get() == null ? null : line;
        });
    Runnable job = next.get();
    if (job != null) {
      job.run();
    }
  }

  private enum Place {
    FIRST,
    WAITING,
    NONE
  }
}
