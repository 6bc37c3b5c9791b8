package org.tenfour.cli.client;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.tenfour.client.ClientException;

/**
 * Lets a script's steps wait for what other threads report. Its lock guards a subclass's fields
 * too.
 */
public abstract class Waiter {
  private static final int MAX_UNREAD_LINES = 10_000;

  /** The event lines that no 'wait for' has gone past. */
  private final Deque<String> unread = new ArrayDeque<>();

  private @Nullable String lost;

  public final synchronized void listen(Duration time) throws InterruptedException {
    waitUntil(() -> false, time);
  }

  public final synchronized void awaitLine(String text, Optional<Duration> limit)
      throws InterruptedException {
    await(() -> unread.stream().anyMatch(line -> line.contains(text)), limit, "'" + text + "'");
    String line;
    do {
      line = unread.removeFirst();
    } while (!line.contains(text));
  }

  protected final synchronized void note(String line) {
    unread.add(line);
    if (unread.size() > MAX_UNREAD_LINES) {
      unread.removeFirst();
    }
    notifyAll();
  }

  /** While there is a cause, every wait fails with it. */
  protected final synchronized void setLost(@Nullable String cause) {
    lost = cause;
    notifyAll();
  }

  protected final void await(BooleanSupplier condition, Optional<Duration> limit, String what)
      throws InterruptedException {
    if (!waitUntil(condition, limit.orElse(Duration.ofNanos(Long.MAX_VALUE)))) {
      throw new ClientException("gave up waiting for " + what);
    }
  }

  private synchronized boolean waitUntil(BooleanSupplier condition, Duration limit)
      throws InterruptedException {
    long start = System.nanoTime();
    while (lost == null && !condition.getAsBoolean()) {
      long left = limit.toNanos() - (System.nanoTime() - start);
      if (left <= 0) {
        return false;
      }
      TimeUnit.NANOSECONDS.timedWait(this, left);
    }
    if (lost != null) {
      throw new ClientException(lost);
    }
    return true;
  }
}
