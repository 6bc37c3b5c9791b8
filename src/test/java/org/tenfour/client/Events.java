package org.tenfour.client;

import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.tenfour.audio.Signals;

/** Keeps a client's events for a test. */
final class Events implements Consumer<ClientEvent> {
  private final List<ClientEvent> all = new CopyOnWriteArrayList<>();

  static <T> T done(CompletableFuture<T> future) {
    return future.orTimeout(60, TimeUnit.SECONDS).join();
  }

  @Override
  public void accept(ClientEvent event) {
    all.add(event);
  }

  <T extends ClientEvent> List<T> of(Class<T> type) {
    return all.stream().filter(type::isInstance).map(type::cast).toList();
  }

  <T extends ClientEvent> T first(Class<T> type) {
    await(type.getSimpleName())
        .atMost(Duration.ofSeconds(60))
        .pollInterval(Duration.ofMillis(10))
        .until(() -> !of(type).isEmpty());
    return of(type).get(0);
  }

  short[] heard() {
    return Signals.join(of(ClientEvent.Speech.class).stream().map(e -> e.samples()).toList());
  }
}
