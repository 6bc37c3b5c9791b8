package org.tenfour.cli.demo;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.tenfour.client.ClientEvent;
import org.tenfour.client.ClientOptions;
import org.tenfour.client.McpttClient;

/** A real client, and a timed log of its events against which the narration is checked. */
final class Actor implements AutoCloseable {
  static final Duration PATIENCE = Duration.ofSeconds(30);

  /** An event and when it came, by System.nanoTime. */
  record Seen<T>(T event, long nanos) {}

  final ClientOptions options;
  final McpttClient client;
  private final List<Seen<ClientEvent>> log = new ArrayList<>();

  Actor(ClientOptions options, Consumer<ClientEvent> listener) {
    this.options = options;
    this.client = new McpttClient(options, listener.andThen(this::note));
  }

  /** Waits for the first event of a type since a moment. */
  <T extends ClientEvent> Seen<T> sees(Class<T> type, long since) throws InterruptedException {
    return sees(type, since, 1);
  }

  /** Waits for so many events of a type since a moment, and returns the last. */
  synchronized <T extends ClientEvent> Seen<T> sees(Class<T> type, long since, int count)
      throws InterruptedException {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    while (seen(type, since).size() < count) {
      long left = deadline - System.nanoTime();
      if (left <= 0) {
        throw failed("saw no " + type.getSimpleName());
      }
      for (Seen<ClientEvent.FloorDenied> denied : seen(ClientEvent.FloorDenied.class, since)) {
        throw failed("was denied the floor: " + denied.event().reason());
      }
      TimeUnit.NANOSECONDS.timedWait(this, left);
    }
    return seen(type, since).get(count - 1);
  }

  synchronized <T extends ClientEvent> List<Seen<T>> seen(Class<T> type, long since) {
    return log.stream()
        .filter(seen -> seen.nanos() - since >= 0 && type.isInstance(seen.event()))
        .map(seen -> new Seen<>(type.cast(seen.event()), seen.nanos()))
        .toList();
  }

  void finishes(CompletableFuture<?> work) throws InterruptedException {
    try {
      work.get(PATIENCE.toSeconds(), TimeUnit.SECONDS);
    } catch (ExecutionException e) {
      throw failed("was told: " + (e.getCause() == null ? e : e.getCause()).getMessage());
    } catch (TimeoutException e) {
      throw failed("had no answer in " + PATIENCE.toSeconds() + " s");
    }
  }

  IllegalStateException failed(String how) {
    return new IllegalStateException("the demo failed: " + options.user() + " " + how);
  }

  @Override
  public void close() {
    client.close();
  }

  private synchronized void note(ClientEvent event) {
    log.add(new Seen<>(event, System.nanoTime()));
    notifyAll();
  }
}
