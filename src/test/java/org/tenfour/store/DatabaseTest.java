package org.tenfour.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tenfour.settings.Settings;
import org.tenfour.settings.SettingsException;

class DatabaseTest {
  @TempDir Path folder;

  @Test
  void writesRunInOrderAndOneThatFailsFailsAlone() {
    try (Database database = TemporaryDatabase.open(folder)) {
      CompletableFuture<Void> gate = holdWriter(database);
      CompletableFuture<Void> first = append(database, "a");
      CompletableFuture<Void> broken =
          database.write(
              entities -> {
                ServerProperty.set(entities, "log", "lost");
                entities.flush();
                throw new IllegalStateException("broken");
              });
      CompletableFuture<Void> refusedByTheTable =
          database.write(entities -> ServerProperty.set(entities, "n".repeat(65), "x"));
      CompletableFuture<Void> last = append(database, "b");
      gate.complete(null);
      last.join();

      assertThat(first).isCompleted();
      assertThatThrownBy(broken::join).hasRootCauseMessage("broken");
      assertThat(refusedByTheTable).isCompletedExceptionally();
      assertThat(log(database)).contains("ab");
    }
  }

  @Test
  void aCompletedWriteIsInTheFileWhileTheDatabaseIsStillOpen(@TempDir Path copy) throws Exception {
    try (Database database = TemporaryDatabase.open(folder)) {
      append(database, "kept").join();
      Files.copy(
          folder.resolve("db/tenfour.mv.db"),
          Files.createDirectory(copy.resolve("db")).resolve("tenfour.mv.db"));
    }
    try (Database database = TemporaryDatabase.open(copy)) {
      assertThat(log(database)).contains("kept");
    }
  }

  @Test
  void aFullQueueRefusesAndClosingFinishesTheRest() {
    Database database = TemporaryDatabase.open(folder);
    CompletableFuture<Void> gate = holdWriter(database);
    List<CompletableFuture<Void>> queued = new ArrayList<>();
    for (int i = 0; i < WriteQueue.CAPACITY; i++) {
      queued.add(database.write(entities -> {}));
    }
    CompletableFuture<Void> oneTooMany = append(database, "x");
    gate.complete(null);
    database.close();

    assertThatThrownBy(oneTooMany::join).hasCauseInstanceOf(RejectedExecutionException.class);
    assertThat(queued).allMatch(write -> write.isDone() && !write.isCompletedExceptionally());
    assertThatThrownBy(append(database, "x")::join).hasRootCauseMessage("the database is closed");
  }

  @Test
  void theFolderIsPrivateAndServesOneServerAtATime() throws Exception {
    Path data = folder.resolve("new folder");
    try (Database database = TemporaryDatabase.open(data)) {
      assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(data)))
          .isEqualTo("rwx------");
      assertThatThrownBy(() -> TemporaryDatabase.open(data))
          .isInstanceOf(SettingsException.class)
          .hasMessageEndingWith("is in use by another server");
      assertThat(log(database)).isEmpty();
    }
  }

  @Test
  void aFolderThatCannotBeMadeIsNamed() throws Exception {
    Path file = Files.createFile(folder.resolve("file"));
    assertThatThrownBy(() -> TemporaryDatabase.open(file))
        .isInstanceOf(SettingsException.class)
        .hasMessage("cannot write to the data folder " + file + ": a file is in the way");
  }

  @Test
  void dataOfANewerVersionIsLeftAlone() {
    try (Database database = TemporaryDatabase.open(folder)) {
      String future =
          "insert into \"flyway_schema_history\" values"
              + " (999, '999', 'future', 'SQL', 'V999__future.sql', 1, 'x', now(), 1, true)";
      database.write(entities -> entities.createNativeQuery(future).executeUpdate()).join();
    }
    assertThatThrownBy(() -> TemporaryDatabase.open(folder))
        .isInstanceOf(SettingsException.class)
        .hasMessageEndingWith("was written by a newer version of Tenfour");
  }

  @Test
  void aBadUrlIsRefusedWithoutItsPassword() {
    for (String url :
        List.of(
            "postgres://u:hunter2@127.0.0.1/db", "jdbc:postgresql://u:hunter2@127.0.0.1:1/db")) {
      Settings settings = new Settings(Map.of("data", folder.toString(), "database.url", url));
      assertThatThrownBy(() -> Database.open(settings))
          .isInstanceOf(SettingsException.class)
          .hasMessageContaining("database.url is not of the form")
          .hasMessageNotContaining("hunter2");
    }
  }

  private static CompletableFuture<Void> holdWriter(Database database) {
    CompletableFuture<Void> held = new CompletableFuture<>();
    CompletableFuture<Void> gate = new CompletableFuture<>();
    database.write(
        entities -> {
          held.complete(null);
          gate.join();
        });
    held.join();
    return gate;
  }

  private static CompletableFuture<Void> append(Database database, String text) {
    return database.write(
        entities ->
            ServerProperty.set(
                entities, "log", ServerProperty.get(entities, "log").orElse("") + text));
  }

  private static Optional<String> log(Database database) {
    return database.read(entities -> ServerProperty.get(entities, "log"));
  }
}
