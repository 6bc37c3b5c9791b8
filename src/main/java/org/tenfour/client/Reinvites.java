package org.tenfour.client;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Function;
import java.util.function.Supplier;
import org.tenfour.time.Scheduler;
import org.tenfour.time.Timer;

/** Sends a dialog's re-INVITEs one at a time, and again after glare (RFC 3261 14.1). */
final class Reinvites {
  private static final int ATTEMPTS = 5;

  private final Scheduler clock;
  private final boolean caller;
  private final List<CompletableFuture<Void>> unfinished = new ArrayList<>();
  private CompletableFuture<Void> latest = Futures.done();
  private Timer backOff = Timer.STOPPED;
  private boolean stopped;

  /** The caller is the side that chose the Call-ID. */
  Reinvites(Scheduler clock, boolean caller) {
    this.clock = clock;
    this.caller = caller;
  }

  /** The next one waits for the handler too, so that it starts from the state this one leaves. */
  CompletableFuture<Void> send(
      Supplier<CompletableFuture<Offer.Outcome>> invite,
      Function<Offer.Outcome, CompletableFuture<Void>> handler) {
    CompletableFuture<Void> earlier = Futures.settled(latest);
    CompletableFuture<Void> result = new CompletableFuture<>();
    latest = result;
    unfinished.add(result);
    Futures.then(result, (done, failure) -> unfinished.removeIf(CompletableFuture::isDone));
    Futures.relay(() -> earlier.thenCompose(go -> attempt(invite, 1)).thenCompose(handler), result);
    return result;
  }

  void stop(ClientException cause) {
    stopped = true;
    backOff.cancel();
    List.copyOf(unfinished).forEach(result -> result.completeExceptionally(cause));
  }

  private CompletableFuture<Offer.Outcome> attempt(
      Supplier<CompletableFuture<Offer.Outcome>> invite, int count) {
    return invite
        .get()
        .thenCompose(
            outcome ->
                outcome.response().status() == 491 && count < ATTEMPTS && !stopped
                    ? pause().thenCompose(over -> attempt(invite, count + 1))
                    : CompletableFuture.completedFuture(outcome));
  }

  private CompletableFuture<Void> pause() {
    ThreadLocalRandom random = ThreadLocalRandom.current();
    long hundredths = caller ? random.nextInt(210, 401) : random.nextInt(0, 201);
    CompletableFuture<Void> over = new CompletableFuture<>();
    backOff = clock.after(Duration.ofMillis(10 * hundredths), () -> over.complete(null));
    return over;
  }
}
