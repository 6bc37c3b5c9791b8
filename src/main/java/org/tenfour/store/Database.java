package org.tenfour.store;

import com.zaxxer.hikari.HikariDataSource;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import java.sql.SQLException;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;
import org.hibernate.jpa.HibernatePersistenceProvider;
import org.tenfour.settings.Settings;
import org.tenfour.settings.SettingsException;

/** The server's database: H2 in the data folder, or PostgreSQL. */
public final class Database implements AutoCloseable {
  private final DataFolder folder;
  private final HikariDataSource pool;
  private final EntityManagerFactory entities;
  private final WriteQueue writes;

  private Database(DataFolder folder, Engine engine) {
    this.folder = folder;
    pool = engine.pool();
    try {
      pool.getConnection().close();
      Schema.migrate(pool, engine);
      entities = mapEntities(pool, engine);
    } catch (SQLException | RuntimeException e) {
      pool.close();
      throw e instanceof SettingsException clear
          ? clear
          : new SettingsException("cannot open " + engine + ": " + firstLine(e));
    }
    writes = new WriteQueue(entities, pool, engine.syncStatement());
  }

  /**
   * Takes the data folder for this server and brings the tables up to date.
   *
   * @throws SettingsException if the folder or the database cannot be used
   */
  public static Database open(Settings settings) {
    DataFolder folder = DataFolder.hold(settings);
    try {
      return new Database(folder, Engine.of(settings));
    } catch (RuntimeException e) {
      folder.close();
      throw e;
    }
  }

  /** Runs a query on the caller's thread. It sees every write whose future has completed. */
  public <T> T read(Function<EntityManager, T> query) {
    try (EntityManager manager = entities.createEntityManager()) {
      return query.apply(manager);
    }
  }

  /**
   * Queues a change and never blocks. Changes run in the order given and may share a commit; when
   * one fails the others run again, so a change must touch nothing but its EntityManager.
   *
   * @return completes once the change is on disk, on the writer's thread, where nothing may block.
   *     Fails with the change's own exception, or with a RejectedExecutionException if the queue is
   *     full or the database closed.
   */
  public CompletableFuture<Void> write(Consumer<EntityManager> change) {
    return writes.submit(change);
  }

  /** Finishes the queued writes first. */
  @Override
  public synchronized void close() {
    writes.close();
    if (entities.isOpen()) {
      entities.close();
    }
    pool.close();
    folder.close();
  }

  private static EntityManagerFactory mapEntities(HikariDataSource pool, Engine engine) {
    return new HibernatePersistenceProvider()
        .createEntityManagerFactory(
            "tenfour",
            Map.of(
                "jakarta.persistence.nonJtaDataSource",
                pool,
                "hibernate.dialect",
                engine.dialect()));
  }

  /** Without any URL, which may hold a password. */
  private static String firstLine(Exception failure) {
    String message = Objects.requireNonNullElse(failure.getMessage(), failure.toString());
    return message.replaceFirst("(?s)\\R.*", "").replaceFirst("jdbc:.*", "jdbc:...");
  }
}
