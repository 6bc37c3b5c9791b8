package org.restcomm.commons.statistics.reporter;

import com.codahale.metrics.MetricRegistry;
import java.util.concurrent.TimeUnit;

/**
 * Inert stand-in for the vendor's usage reporter, whose jar is excluded from the build. The engine
 * links this name and calls start() and stop() whatever gatherStatistics says.
 */
public class RestcommStatsReporter {
  private static final MetricRegistry METRICS = new MetricRegistry();

  public static RestcommStatsReporter getRestcommStatsReporter() {
    return new RestcommStatsReporter();
  }

  public static MetricRegistry getMetricRegistry() {
    return METRICS;
  }

  public void setRemoteServer(String url) {}

  public void setProjectName(String name) {}

  public void setProjectType(String type) {}

  public void setVersion(String version) {}

  public void start(long period, TimeUnit unit) {}

  public void stop() {}
}
