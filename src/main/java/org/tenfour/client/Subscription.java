package org.tenfour.client;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.tenfour.client.sip.Dialog;
import org.tenfour.client.sip.ServerTransaction;
import org.tenfour.time.Timer;
import org.tenfour.wire.mime.Body;
import org.tenfour.wire.mime.Part;
import org.tenfour.wire.sip.SipMessage;

/**
 * A subscription (RFC 6665), which may be started again once it has ended.
 *
 * @param <T> the document in its notifications
 */
final class Subscription<T> {
  /**
   * What to subscribe to.
   *
   * @param what in words, such as "affiliations"
   * @param target the Request-URI
   * @param body of the first SUBSCRIBE
   */
  record Topic(String what, String target, String event, String mediaType, List<Part> body) {}

  private final Line line;
  private final Topic topic;
  private final Function<Body, Optional<T>> reader;
  private final Consumer<T> listener;
  private @Nullable Dialog dialog;
  private Timer refresh = Timer.STOPPED;
  private CompletableFuture<Void> started = Futures.done();
  private CompletableFuture<Void> notified = Futures.done();
  private Predicate<Optional<T>> awaited = document -> false;

  Subscription(Line line, Topic topic, Function<Body, Optional<T>> reader, Consumer<T> listener) {
    this.line = line;
    this.topic = topic;
    this.reader = reader;
    this.listener = listener;
  }

  /** Completes when the server has reported what it holds. */
  CompletableFuture<Void> start() {
    if (dialog == null) {
      Dialog opened = line.dialog(topic.target());
      dialog = opened;
      line.agent().join(opened, this::receive);
      SipMessage request = Line.with(request(opened, Line.FOR_EVER), topic.body());
      started = await(() -> subscribe(opened, request), document -> true);
    }
    return started;
  }

  /** Sends a request, and completes with the first notification that shows its result. */
  CompletableFuture<Void> after(Supplier<CompletableFuture<?>> request, Predicate<T> result) {
    return await(request, document -> document.filter(result).isPresent());
  }

  /** Also makes the server report all that it holds. */
  void refresh() {
    refresh.cancel();
    if (dialog != null) {
      line.unattended(subscribe(dialog, request(dialog, Line.FOR_EVER)));
    }
  }

  /** Never fails. Staying for the last NOTIFY spares the server half a minute of repeating it. */
  CompletableFuture<Void> end() {
    Dialog ending = dialog;
    if (ending == null) {
      return Futures.done();
    }
    refresh.cancel();
    return Futures.settled(
            await(
                () -> line.send("unsubscription", ending, request(ending, "0")),
                document -> dialog == null))
        .thenRun(() -> forget(ending));
  }

  void stop(ClientException cause) {
    refresh.cancel();
    notified.completeExceptionally(cause);
  }

  private CompletableFuture<SipMessage> subscribe(Dialog opened, SipMessage request) {
    return line.send("subscription to " + topic.what(), opened, request)
        .whenComplete(
            (response, failure) -> {
              if (failure != null) {
                forget(opened);
              } else if (opened.equals(dialog)) {
                response.number("Expires").ifPresent(this::refreshWithin);
              }
            });
  }

  private void refreshWithin(long seconds) {
    if (seconds > 0 && seconds < Integer.MAX_VALUE) {
      refresh.cancel();
      refresh = line.clock().after(Duration.ofMillis(seconds * 500), this::refresh);
    }
  }

  /** Listens before it sends, since a NOTIFY may beat the response. */
  private CompletableFuture<Void> await(
      Supplier<CompletableFuture<?>> request, Predicate<Optional<T>> notification) {
    notified.completeExceptionally(new ClientException("the subscription is ending"));
    CompletableFuture<Void> seen = new CompletableFuture<>();
    awaited = notification;
    notified = seen;
    return request
        .get()
        .thenCompose(
            accepted -> {
              String late = "the server did not report the " + topic.what();
              Futures.limit(seen, line.clock(), Line.PATIENCE, late);
              return seen;
            });
  }

  private void receive(ServerTransaction transaction) {
    SipMessage request = transaction.request();
    if (!request.method().equals("NOTIFY")) {
      transaction.respond(481, "Call/Transaction Does Not Exist");
      return;
    }
    Optional<T> document = reader.apply(Line.body(request));
    transaction.respond(200, "OK");
    if (dialog != null && Line.says(request, "Subscription-State", "terminated")) {
      forget(dialog);
    }
    document.ifPresent(listener);
    if (awaited.test(document)) {
      notified.complete(null);
    } else if (dialog == null) {
      stop(new ClientException("the server ended the subscription to " + topic.what()));
    }
  }

  private void forget(Dialog ended) {
    line.agent().leave(ended);
    if (ended.equals(dialog)) {
      refresh.cancel();
      dialog = null;
    }
  }

  private SipMessage request(Dialog within, String expires) {
    return line.request(within, "SUBSCRIBE")
        .with("Contact", line.contact())
        .with("Event", topic.event())
        .with("Accept", topic.mediaType())
        .with("Expires", expires);
  }
}
