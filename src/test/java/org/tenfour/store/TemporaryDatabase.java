package org.tenfour.store;

import java.nio.file.Path;
import java.util.Map;
import org.tenfour.settings.Settings;

/** Opens the real database in a test's own folder. Open the folder again to test a restart. */
public final class TemporaryDatabase {
  private TemporaryDatabase() {}

  /** The folder is usually a JUnit TempDir. The caller closes the database. */
  public static Database open(Path folder) {
    return Database.open(new Settings(Map.of("data", folder.toString())));
  }
}
