package org.tenfour.cli.bench;

import io.netty.util.concurrent.DefaultThreadFactory;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BooleanSupplier;

/** Waits between measurements, where a late look costs nothing. */
final class Patience {
  static final Duration LIMIT = Duration.ofSeconds(60);
  private static final long POLL_MILLIS = 20;
  private static final ScheduledExecutorService WATCH =
      Executors.newSingleThreadScheduledExecutor(new DefaultThreadFactory("bench-watch", true));

  private Patience() {}

  static void until(String what, BooleanSupplier condition) throws InterruptedException {
    CompletableFuture<Void> met = new CompletableFuture<>();
    Runnable look =
        () -> {
          try {
            if (condition.getAsBoolean()) {
              met.complete(null);
            }
          } catch (RuntimeException e) {
            met.completeExceptionally(e);
          }
        };
    Future<?> looking = WATCH.scheduleWithFixedDelay(look, 0, POLL_MILLIS, TimeUnit.MILLISECONDS);
    try {
      await(what, met);
    } finally {
      looking.cancel(false);
    }
  }

  static <T> T await(String what, CompletableFuture<T> work) throws InterruptedException {
    try {
      return work.get(LIMIT.toSeconds(), TimeUnit.SECONDS);
    } catch (ExecutionException e) {
      String cause = (e.getCause() == null ? e : e.getCause()).getMessage();
      throw new IllegalStateException(
          "the benchmark failed while waiting for " + what + ": " + cause, e);
    } catch (TimeoutException e) {
      throw new IllegalStateException(
          "the benchmark waited " + LIMIT.toSeconds() + " s for " + what, e);
    }
  }
}
