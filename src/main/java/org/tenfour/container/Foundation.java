package org.tenfour.container;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import javax.net.ssl.SSLContext;
import org.slf4j.LoggerFactory;
import org.tenfour.capture.Captures;
import org.tenfour.capture.OpenCapture;
import org.tenfour.settings.Keys;
import org.tenfour.settings.Settings;
import org.tenfour.settings.SettingsException;
import org.tenfour.store.Database;
import org.tenfour.time.Scheduler;
import org.tenfour.time.SystemScheduler;
import org.tenfour.time.Workers;
import org.tenfour.tls.ServerCertificate;

/** What exists before the application starts and until it has stopped. */
final class Foundation implements AutoCloseable {
  final Settings settings;
  final Scheduler scheduler;
  final Workers workers;
  final SSLContext tls;
  final OpenCapture capture;
  final PrometheusMeterRegistry meters;

  private final CompletableFuture<Database> database;
  private final Deque<AutoCloseable> opened = new ArrayDeque<>();

  /** A test passes a clock that it can move; the server runs on the system's. */
  Foundation(Settings settings, UnaryOperator<Scheduler> clock) {
    this.settings = settings;
    // The slowest part of starting, so it runs beside the rest.
    database =
        CompletableFuture.supplyAsync(
            () -> Database.open(settings), task -> new Thread(task, "database-start").start());
    opened.push(() -> database.thenAccept(Database::close).exceptionally(notOpened -> null).join());
    try {
      SystemScheduler system = keep(new SystemScheduler());
      scheduler = clock.apply(system);
      workers = keep(new Workers());
      meters = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
      Gauge.builder("tenfour.timers", system::pending)
          .description("Timers that are running")
          .register(meters);
      tls = ServerCertificate.load(settings);
      capture = keep(Captures.open(settings.get(Keys.CAPTURE)));
      FunctionCounter.builder("tenfour.capture.dropped", capture, OpenCapture::dropped)
          .register(meters);
    } catch (IOException e) {
      close();
      throw new SettingsException("cannot write the capture: " + e.getMessage());
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  Database database() {
    return database.join();
  }

  /** Closes the resource before anything that was opened earlier. */
  <T extends AutoCloseable> T keep(T resource) {
    opened.push(resource);
    return resource;
  }

  @Override
  public void close() {
    while (!opened.isEmpty()) {
      try {
        opened.pop().close();
      } catch (Exception e) {
        LoggerFactory.getLogger(Foundation.class).warn("Something did not stop cleanly", e);
      }
    }
  }
}
