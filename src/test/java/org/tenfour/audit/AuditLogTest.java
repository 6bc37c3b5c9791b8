package org.tenfour.audit;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tenfour.store.Database;
import org.tenfour.store.TemporaryDatabase;
import org.tenfour.time.ManualScheduler;

class AuditLogTest {
  @TempDir Path folder;
  private final ManualScheduler clock = new ManualScheduler();

  private static Deed deed(String detail) {
    return new Deed("admin", "test", "sip:bob@x", Deed.Outcome.DONE, detail);
  }

  @Test
  void pagesGoBackInTimeAcrossARestartAndNewEntriesDoNotShiftThem() {
    try (Database database = TemporaryDatabase.open(folder)) {
      AuditLog log = new AuditLog(database, clock);
      Stream.of("1", "2", "3", "4")
          .map(AuditLogTest::deed)
          .map(log::add)
          .toList()
          .forEach(CompletableFuture::join);
    }
    try (Database database = TemporaryDatabase.open(folder)) {
      AuditLog log = new AuditLog(database, clock);
      AuditLog.Page first = log.read(Long.MAX_VALUE, 2);
      log.add(deed("5")).join();
      AuditLog.Page second = log.read(first.next().orElseThrow(), 2);
      assertThat(first.entries()).map(AuditLog.Entry::deed).containsExactly(deed("4"), deed("3"));
      assertThat(second.entries()).map(AuditLog.Entry::deed).containsExactly(deed("2"), deed("1"));
      assertThat(second.next()).isEmpty();
      assertThat(log.read(Long.MAX_VALUE, 1).entries().get(0).deed()).isEqualTo(deed("5"));
    }
  }

  @Test
  void textIsOneBoundedLine() {
    assertThat(deed("a\0\nb" + "c".repeat(10_000)).detail())
        .startsWith("a  bc")
        .hasSize(Deed.MAX_LENGTH);
  }

  @Test
  void anEntryThatIsNotStoredFails() {
    Database database = TemporaryDatabase.open(folder);
    database.close();
    assertThat(new AuditLog(database, clock).add(deed("lost"))).isCompletedExceptionally();
  }
}
