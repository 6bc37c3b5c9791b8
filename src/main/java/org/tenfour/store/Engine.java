package org.tenfour.store;

import com.zaxxer.hikari.HikariDataSource;
import java.nio.file.Path;
import java.util.Optional;
import org.tenfour.settings.Keys;
import org.tenfour.settings.Settings;
import org.tenfour.settings.SettingsException;

/**
 * What differs between H2 and PostgreSQL.
 *
 * @param description names the database in errors, which the URL cannot: it may hold a password
 * @param syncStatement what forces commits to disk, where a commit alone does not
 */
record Engine(
    String description, String url, String driver, String dialect, Optional<String> syncStatement) {

  static Engine of(Settings settings) {
    return settings
        .get(Keys.DATABASE_URL)
        .map(Engine::postgresql)
        .orElseGet(() -> h2(DataFolder.privateFolder(settings, "db")));
  }

  private static Engine h2(Path folder) {
    if (folder.toString().contains(";")) {
      throw new SettingsException("the path of the data folder may not hold a ';': " + folder);
    }
    // retry: survives an interrupted reader. Every commit is synced, so old pages need not be
    // kept for the default 45 s, during which a busy file would grow by hundreds of megabytes.
    return new Engine(
        "the database in " + folder,
        "jdbc:h2:retry:"
            + folder.resolve("tenfour")
            + ";DB_CLOSE_ON_EXIT=FALSE;TRACE_LEVEL_FILE=0;RETENTION_TIME=2000",
        "org.h2.Driver",
        "org.hibernate.dialect.H2Dialect",
        Optional.of("CHECKPOINT SYNC"));
  }

  private static Engine postgresql(String url) {
    if (!url.matches("jdbc:postgresql:(//[^/?@]*/)?[^/?]*(\\?.*)?")) {
      throw new SettingsException(
          "setting database.url is not of the form"
              + " jdbc:postgresql://HOST:PORT/DATABASE?user=USER&password=PASSWORD");
    }
    return new Engine(
        "the database of database.url",
        url,
        "org.postgresql.Driver",
        "org.hibernate.dialect.PostgreSQLDialect",
        Optional.empty());
  }

  /** Connects when it is first used. */
  HikariDataSource pool() {
    HikariDataSource pool = new HikariDataSource();
    pool.setPoolName("database");
    pool.setDriverClassName(driver);
    pool.setJdbcUrl(url);
    pool.setMaximumPoolSize(4);
    pool.setConnectionTimeout(10_000);
    return pool;
  }

  @Override
  public String toString() {
    return description;
  }
}
