package org.tenfour.cli.serve;

import org.apache.log4j.Level;
import org.apache.log4j.Logger;
import org.slf4j.bridge.SLF4JBridgeHandler;
import org.tenfour.settings.Keys;
import org.tenfour.settings.Settings;

/** Applies log.level to what log4j.properties set up. */
final class Logging {
  private Logging() {}

  static void configure(Settings settings) {
    // Tomcat and Geronimo use java.util.logging.
    SLF4JBridgeHandler.removeHandlersForRootLogger();
    SLF4JBridgeHandler.install();

    Level level = Level.toLevel(settings.get(Keys.LOG_LEVEL));
    Logger.getLogger("org.tenfour").setLevel(level);
    // Libraries stay at warnings: below that they print whole messages, credentials included.
    Logger.getRootLogger().setLevel(level.equals(Level.ERROR) ? Level.ERROR : Level.WARN);
  }
}
