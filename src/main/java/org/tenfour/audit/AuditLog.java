package org.tenfour.audit;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.tenfour.store.Database;
import org.tenfour.time.Scheduler;

/** Entries are added and read, and never changed or removed. */
@Singleton
public final class AuditLog {
  public static final int MAX_PAGE = 1000;

  private static final Logger LOG = LoggerFactory.getLogger(AuditLog.class);

  /** A later entry has a higher ID. */
  public record Entry(long id, Instant time, Deed deed) {}

  /** Newest first. {@code next} is what to ask for as {@code before}, if older entries exist. */
  public record Page(List<Entry> entries, OptionalLong next) {}

  private final Database database;
  private final Scheduler clock;

  @Inject
  public AuditLog(Database database, Scheduler clock) {
    this.database = database;
    this.clock = clock;
  }

  /** Completes once the entry is on disk, on the writer's thread. A failure is also logged. */
  public CompletableFuture<Void> add(Deed deed) {
    Instant now = clock.now();
    return database
        .write(entities -> entities.persist(new AuditRow(now, deed)))
        .whenComplete(
            (done, failure) -> {
              if (failure != null) {
                LOG.error("The audit log could not store {}: {}", deed, failure.toString());
              }
            });
  }

  /** Up to {@code limit} entries whose IDs are below {@code before}. Blocks. */
  public Page read(long before, int limit) {
    if (limit < 1 || limit > MAX_PAGE) {
      throw new IllegalArgumentException("a page has 1 to " + MAX_PAGE + " entries");
    }
    List<AuditRow> rows =
        database.read(
            entities ->
                entities
                    .createQuery(
                        "from AuditRow where id < :before order by id desc", AuditRow.class)
                    .setParameter("before", before)
                    .setMaxResults(limit + 1)
                    .getResultList());
    List<Entry> entries = rows.stream().limit(limit).map(AuditRow::entry).toList();
    return new Page(
        entries,
        rows.size() > limit ? OptionalLong.of(entries.get(limit - 1).id()) : OptionalLong.empty());
  }
}
