package org.tenfour.admin;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.tenfour.time.Scheduler;

/**
 * Paces logins from an address that keeps failing. The right password waits its turn like a wrong
 * one, or the wait would give it away; but it is then let in, so nobody is locked out.
 */
final class LoginThrottle {
  static final int FREE_FAILURES = 20;
  static final Duration INTERVAL = Duration.ofMillis(250);
  static final Duration LONGEST_WAIT = Duration.ofSeconds(2);

  /** Each holds a request thread. */
  static final int MAX_WAITING = 32;

  private static final int MAX_ADDRESSES = 10_000;

  private final Scheduler scheduler;

  /** When each address will have been forgiven, least recently seen first. */
  private final Map<String, Long> forgivenAt = new LinkedHashMap<>(16, 0.75f, true);

  private int waiting;

  LoginThrottle(Scheduler scheduler) {
    this.scheduler = scheduler;
  }

  /** Returns when the attempt may be checked, which takes up to two seconds. */
  void await(String address) {
    turn(address)
        .orElseThrow(
            () ->
                new Problem(
                        Problem.Kind.TOO_MANY_REQUESTS, "too many failed logins from this address")
                    .withHeader("Retry-After", "1"))
        .join();
  }

  /** Completes when the attempt may be checked. Empty if too many are already waiting. */
  synchronized Optional<CompletableFuture<Void>> turn(String address) {
    long now = scheduler.nanos();
    long debt = Math.max(0, forgivenAt.getOrDefault(address, now) - now) + INTERVAL.toNanos();
    long wait = debt - FREE_FAILURES * INTERVAL.toNanos();
    if (wait > LONGEST_WAIT.toNanos() || (wait > 0 && waiting >= MAX_WAITING)) {
      return Optional.empty();
    }
    // Counted as a failure until it is known not to be, so that parallel guesses gain nothing.
    forgivenAt.put(address, now + debt);
    if (forgivenAt.size() > MAX_ADDRESSES) {
      forgivenAt.remove(forgivenAt.keySet().iterator().next());
    }
    CompletableFuture<Void> turn = new CompletableFuture<>();
    if (wait > 0) {
      waiting++;
      scheduler.after(Duration.ofNanos(wait), () -> release(turn));
    } else {
      turn.complete(null);
    }
    return Optional.of(turn);
  }

  synchronized void succeeded(String address) {
    forgivenAt.computeIfPresent(address, (same, time) -> time - INTERVAL.toNanos());
  }

  private synchronized void release(CompletableFuture<Void> turn) {
    waiting--;
    turn.complete(null);
  }
}
