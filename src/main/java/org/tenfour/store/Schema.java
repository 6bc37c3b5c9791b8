package org.tenfour.store;

import java.util.Arrays;
import javax.sql.DataSource;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.MigrationState;
import org.flywaydb.core.api.exception.FlywayValidateException;
import org.tenfour.settings.SettingsException;

/** Brings the tables up to date. Flyway's open-source core holds no telemetry sender. */
final class Schema {
  private Schema() {}

  static void migrate(DataSource source, Engine engine) {
    Flyway flyway =
        Flyway.configure(Schema.class.getClassLoader())
            .dataSource(source)
            .loggers("slf4j")
            .failOnMissingLocations(true)
            .ignoreMigrationPatterns(new String[0])
            .load();
    try {
      flyway.migrate();
    } catch (FlywayValidateException e) {
      if (Arrays.stream(flyway.info().all())
          .anyMatch(migration -> migration.getState() == MigrationState.FUTURE_SUCCESS)) {
        throw new SettingsException(engine + " was written by a newer version of Tenfour");
      }
      throw e;
    }
  }
}
