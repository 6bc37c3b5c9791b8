package org.tenfour.ambient;

import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import org.tenfour.audit.AuditLog;
import org.tenfour.audit.Deed;
import org.tenfour.time.Scheduler;

/**
 * Logs a source's first refusals of a minute, and counts the rest, so that it cannot fill the disk.
 */
final class RefusalLog {
  private static final int MAX_ENTRIES = 10;
  private static final Duration WINDOW = Duration.ofMinutes(1);

  private final AuditLog log;
  private final Scheduler clock;
  private final Map<String, Long> counts = new ConcurrentHashMap<>();

  RefusalLog(AuditLog log, Scheduler clock) {
    this.log = log;
    this.clock = clock;
  }

  /** Completes when the refusal is stored or counted. */
  CompletableFuture<Void> add(String source, Deed refusal) {
    long count = counts.merge(source, 1L, Long::sum);
    if (count == 1) {
      clock.after(WINDOW, () -> sumUp(source));
    }
    return count <= MAX_ENTRIES ? log.add(refusal) : CompletableFuture.completedFuture(null);
  }

  @SuppressWarnings("FutureReturnValueIgnored") // the log reports its own failures
  private void sumUp(String source) {
    Long count = counts.remove(source);
    if (count != null && count > MAX_ENTRIES) {
      log.add(
          new Deed(
              source,
              Use.ACTION,
              "",
              Deed.Outcome.REFUSED,
              (count - MAX_ENTRIES) + " more within a minute"));
    }
  }
}
