package org.tenfour.client;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.tenfour.time.Scheduler;
import org.tenfour.wire.xml.McpttInfo;

/** Pairs each MESSAGE of ours with the later MESSAGE that gives its outcome, oldest first. */
final class Replies {
  private record Awaited(Predicate<McpttInfo> fits, CompletableFuture<McpttInfo> reply) {}

  private final Scheduler clock;
  private final Duration patience;
  private final List<Awaited> awaited = new ArrayList<>();

  Replies(Scheduler clock, Duration patience) {
    this.clock = clock;
    this.patience = patience;
  }

  /** Listens before it sends, since the reply may beat the 200. */
  CompletableFuture<McpttInfo> to(
      Supplier<CompletableFuture<?>> request, Predicate<McpttInfo> fits, String silence) {
    Awaited one = new Awaited(fits, new CompletableFuture<>());
    awaited.add(one);
    Futures.then(one.reply(), (reply, failure) -> awaited.remove(one));
    Futures.then(
        request.get(),
        (accepted, failure) -> {
          if (failure == null) {
            Futures.limit(one.reply(), clock, patience, silence);
          } else {
            one.reply().completeExceptionally(failure);
          }
        });
    return one.reply();
  }

  void received(McpttInfo reply) {
    awaited.stream()
        .filter(one -> one.fits().test(reply))
        .findFirst()
        .ifPresent(one -> one.reply().complete(reply));
  }

  void stop(ClientException cause) {
    List.copyOf(awaited).forEach(one -> one.reply().completeExceptionally(cause));
  }
}
