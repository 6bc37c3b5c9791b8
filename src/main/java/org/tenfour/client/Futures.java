package org.tenfour.client;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.slf4j.LoggerFactory;
import org.tenfour.time.Scheduler;
import org.tenfour.time.Timer;

/** Carries work to a client's loop, and its outcome back. */
final class Futures {
  private Futures() {}

  static CompletableFuture<Void> done() {
    return CompletableFuture.completedFuture(null);
  }

  /** Always queues the work, so that a listener never re-enters the state machine that told it. */
  static CompletableFuture<Void> on(Executor loop, Supplier<CompletableFuture<Void>> work) {
    CompletableFuture<Void> result = new CompletableFuture<>();
    loop.execute(() -> relay(work, result));
    return result;
  }

  static void relay(Supplier<CompletableFuture<Void>> work, CompletableFuture<Void> result) {
    then(
        done().thenCompose(now -> work.get()),
        (value, failure) -> {
          if (failure == null) {
            result.complete(null);
          } else {
            result.completeExceptionally(cause(failure));
          }
        });
  }

  /** Acts on an outcome. A failure of the action itself is a bug, and is logged. */
  @SuppressWarnings("FutureReturnValueIgnored") // this is where chains end
  static <T> void then(CompletableFuture<T> future, BiConsumer<T, Throwable> action) {
    future.whenComplete(
        (value, failure) -> {
          try {
            action.accept(value, failure);
          } catch (RuntimeException e) {
            LoggerFactory.getLogger(Futures.class).error("A step of the client failed", e);
          }
        });
  }

  /** Completes normally whatever the outcome. */
  static CompletableFuture<Void> settled(CompletableFuture<?> future) {
    return future.handle((value, failure) -> null);
  }

  /** Fails a future that is not done in time. */
  static void limit(CompletableFuture<?> future, Scheduler clock, Duration time, String what) {
    String late = what + " in " + time.toSeconds() + " s";
    Timer timer = clock.after(time, () -> future.completeExceptionally(new ClientException(late)));
    then(future, (value, failure) -> timer.cancel());
  }

  static ClientEvent failed(Throwable failure) {
    return new ClientEvent.Failed(String.valueOf(cause(failure).getMessage()));
  }

  static ClientException cause(Throwable failure) {
    Throwable cause = failure.getCause();
    if (failure instanceof CompletionException && cause != null) {
      return cause(cause);
    }
    return failure instanceof ClientException known
        ? known
        : new ClientException(String.valueOf(failure.getMessage()), failure);
  }
}
