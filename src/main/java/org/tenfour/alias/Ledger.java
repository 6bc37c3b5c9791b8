package org.tenfour.alias;

import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.tenfour.refusal.Refusal;
import org.tenfour.refusal.RefusedException;
import org.tenfour.store.Database;
import org.tenfour.time.Scheduler;
import org.tenfour.wire.id.McpttId;

/**
 * Keeps the table and the disk in step. Users compete for aliases, so the requests of all of them
 * are decided one at a time, and each comes into force once it is on disk. A change in the
 * directory does so at once, and the disk follows.
 */
@SuppressWarnings("FutureReturnValueIgnored") // every outcome is handled in whenComplete
final class Ledger {
  private static final Logger LOG = LoggerFactory.getLogger(Ledger.class);
  private static final int MAX_WAITING = 16;
  private static final Duration RETRY = Duration.ofSeconds(5);

  private final AtomicReference<CompletableFuture<Void>> lastTurn =
      new AtomicReference<>(CompletableFuture.completedFuture(null));
  private final Map<McpttId, Integer> waiting = new ConcurrentHashMap<>();

  /** Users for whom a write of what is in force is already on its way. */
  private final Set<McpttId> unsaved = ConcurrentHashMap.newKeySet();

  private final HoldingTable table;
  private final Database database;
  private final Scheduler scheduler;
  private final MeterRegistry meters;
  private final Consumer<AliasesChanged> observers;

  /** Reads what is stored, on the caller's thread. */
  Ledger(
      HoldingTable table,
      Database database,
      Scheduler scheduler,
      MeterRegistry meters,
      Consumer<AliasesChanged> observers) {
    this.table = table;
    this.database = database;
    this.scheduler = scheduler;
    this.meters = meters;
    this.observers = observers;
    table.put(database.read(HoldingRow::load)).forEach(this::saveSoon);
  }

  /**
   * Completes when what was decided is on disk and in force.
   *
   * @param decision gives the new holding of each user that it concerns, or refuses by throwing
   */
  CompletionStage<Void> change(
      McpttId user, @Nullable String pId, Supplier<Map<McpttId, Holding>> decision) {
    CompletableFuture<Void> answer = new CompletableFuture<>();
    if (waiting.merge(user, 1, Integer::sum) > MAX_WAITING) {
      stopWaiting(user);
      Refusal busy = new Refusal(503, "too many alias requests of this user are waiting");
      return CompletableFuture.failedStage(refuse("overloaded", busy.with("Retry-After", "1")));
    }
    inTurn(
        () -> {
          stopWaiting(user);
          try {
            Map<McpttId, Holding> next = decision.get();
            return write(next)
                .whenComplete((done, failure) -> settle(user, pId, next, failure, answer));
          } catch (RuntimeException e) {
            answer.completeExceptionally(e);
            return answer;
          }
        });
    return answer;
  }

  /** Ends what the directory no longer permits to these users. */
  void review(Collection<McpttId> users) {
    revised(table.review(users));
  }

  private void settle(
      McpttId user,
      @Nullable String pId,
      Map<McpttId, Holding> next,
      @Nullable Throwable failure,
      CompletableFuture<Void> answer) {
    if (failure != null) {
      // The commit may have gone through although the flush to disk did not.
      next.keySet().forEach(concerned -> saveLater(concerned, failure));
      Refusal unstored = new Refusal(500, "the functional aliases could not be stored");
      answer.completeExceptionally(refuse("unstored", unstored.with("Retry-After", "5")));
      return;
    }
    Set<McpttId> overruled = table.put(next);
    // In this order, so that the 200 leaves before the NOTIFY.
    answer.complete(null);
    next.keySet()
        .forEach(id -> observers.accept(new AliasesChanged(id, id.equals(user) ? pId : null)));
    revised(overruled);
  }

  private void revised(Set<McpttId> users) {
    users.forEach(this::saveSoon);
    users.forEach(user -> observers.accept(new AliasesChanged(user)));
  }

  private void saveSoon(McpttId user) {
    if (unsaved.add(user)) {
      inTurn(this::catchUp);
    }
  }

  private void saveLater(McpttId user, Throwable failure) {
    if (unsaved.add(user)) {
      LOG.warn("Could not store the functional aliases of {}: {}", user, failure.toString());
      scheduler.after(RETRY, () -> inTurn(this::catchUp));
    }
  }

  private CompletionStage<Void> catchUp() {
    Map<McpttId, Holding> inForce = new HashMap<>();
    for (McpttId user : Set.copyOf(unsaved)) {
      unsaved.remove(user);
      inForce.put(user, table.of(user));
    }
    return write(inForce)
        .whenComplete(
            (done, failure) -> {
              if (failure != null) {
                inForce.keySet().forEach(user -> saveLater(user, failure));
              }
            });
  }

  private CompletableFuture<Void> write(Map<McpttId, Holding> holdings) {
    return holdings.isEmpty()
        ? CompletableFuture.completedFuture(null)
        : database.write(
            entities -> holdings.forEach((user, held) -> HoldingRow.save(entities, user, held)));
  }

  /** Made of dependent stages alone, which a long line of refusals cannot make recurse. */
  private void inTurn(Supplier<CompletionStage<Void>> job) {
    CompletableFuture<CompletableFuture<Void>> earlier = new CompletableFuture<>();
    CompletableFuture<Void> turn =
        earlier
            .thenCompose(before -> before)
            .thenCompose(ended -> job.get())
            .exceptionally(failure -> null);
    earlier.complete(lastTurn.getAndSet(turn));
  }

  private void stopWaiting(McpttId user) {
    waiting.computeIfPresent(user, (id, count) -> count == 1 ? null : count - 1);
  }

  private RefusedException refuse(String what, Refusal refusal) {
    meters.counter("tenfour.alias." + what).increment();
    return refusal.exception();
  }
}
