package org.tenfour.publication;

import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.tenfour.directory.Directory;
import org.tenfour.directory.DirectoryChanged.UserChanged;
import org.tenfour.directory.User;
import org.tenfour.refusal.Refusal;
import org.tenfour.refusal.RefusedException;
import org.tenfour.refusal.Warning;
import org.tenfour.store.Database;
import org.tenfour.time.Scheduler;
import org.tenfour.wire.id.ClientId;
import org.tenfour.wire.id.McpttId;

/**
 * The event state compositor of RFC 3903 6 for one event package. A PUBLISH comes into force once
 * it is on disk; an expiry or a change in the directory does so at once, and the disk follows.
 *
 * @param <T> the state of one client
 */
public final class Publications<T> {
  public static final int MAX_CLIENTS = 16;

  private static final Logger LOG = LoggerFactory.getLogger(Publications.class);
  private static final int MAX_WAITING = 64;
  private static final Duration RETRY = Duration.ofSeconds(5);

  /**
   * A PUBLISH that its event package has checked.
   *
   * @param <T> the state of one client
   * @param state null when the request has no body of the package's type
   * @param cause comes back in the {@link Change}
   */
  public record Request<T>(
      McpttId user,
      @Nullable ClientId client,
      @Nullable String ifMatch,
      long expires,
      @Nullable T state,
      @Nullable String cause) {}

  private final EventPackage<T> kind;
  private final Directory directory;
  private final Scheduler scheduler;
  private final MeterRegistry meters;
  private final PublicationStore<T> store;
  private final LiveState<T> live;
  private final Turns turns = new Turns();

  /** Users for whom a write of what is in force is already on its way. */
  private final Set<McpttId> unsaved = ConcurrentHashMap.newKeySet();

  /** Reads what is stored, on the caller's thread. */
  public Publications(
      EventPackage<T> kind,
      Database database,
      Directory directory,
      Scheduler scheduler,
      MeterRegistry meters) {
    this.kind = kind;
    this.directory = directory;
    this.scheduler = scheduler;
    this.meters = meters;
    store = new PublicationStore<>(database, kind);
    live = new LiveState<>(kind, directory, scheduler, this::review);
    store.load().forEach(this::restore);
  }

  /** The user's publications, the oldest first. Takes no lock. */
  public List<Publication<T>> of(McpttId user) {
    return live.of(user);
  }

  /** Completes when the change is on disk and in force, or fails with a RefusedException. */
  public CompletionStage<Published> publish(Request<T> request) {
    Published published = new Published(newTag(), Math.min(request.expires(), Publish.MAX_EXPIRES));
    return change(request.user(), () -> apply(request.user(), request, published), request.cause())
        .thenApply(done -> published);
  }

  /**
   * Changes a user's publications on the server's own account, in turn with the user's PUBLISH
   * requests. The amendment may refuse by throwing.
   */
  public CompletionStage<Void> amend(McpttId id, UnaryOperator<List<Publication<T>>> amendment) {
    return change(id, () -> withinLimit(id, amendment.apply(live.of(id))), null);
  }

  /** A publication that no PUBLISH has made, and that lasts until further notice. */
  public Publication<T> unpublished(ClientId client, T state) {
    return new Publication<>(client, newTag(), after(Publish.MAX_EXPIRES), state);
  }

  /** Drops what has expired and what the directory no longer permits. */
  public void review(McpttId user) {
    revise(user, UnaryOperator.identity());
  }

  /** Publications go with their user, and do not pass to whoever gets the MCPTT ID next. */
  public void follow(UserChanged change) {
    User before = change.before();
    User after = change.after();
    if (before != null) {
      boolean stays = after != null && after.id().equals(before.id());
      revise(before.id(), held -> stays ? held : List.of());
    }
  }

  static <T> List<Publication<T>> append(List<Publication<T>> others, Publication<T> last) {
    return Stream.concat(others.stream(), Stream.of(last)).toList();
  }

  private CompletionStage<Void> change(
      McpttId user, Supplier<List<Publication<T>>> outcome, @Nullable String cause) {
    CompletableFuture<Void> answer = new CompletableFuture<>();
    if (!turns.take(user, MAX_WAITING, () -> process(user, outcome, cause, answer))) {
      Refusal busy = new Refusal(503, "too many PUBLISH requests for this user are waiting");
      answer.completeExceptionally(refuse("overloaded", busy.with("Retry-After", "1")));
    }
    return answer;
  }

  @SuppressWarnings("FutureReturnValueIgnored") // the outcome goes to the answer
  private void process(
      McpttId user,
      Supplier<List<Publication<T>>> outcome,
      @Nullable String cause,
      CompletableFuture<Void> answer) {
    List<Publication<T>> next;
    try {
      if (!kind.knows(directory.view(), user)) {
        throw refuse("unknown-user", Warning.USER_UNKNOWN.refusal());
      }
      next = outcome.get();
    } catch (RuntimeException e) {
      answer.completeExceptionally(e);
      turns.end(user);
      return;
    }
    store
        .save(user, next)
        .thenRun(
            () -> {
              if (!live.publish(user, next, cause)) {
                saveSoon(user);
              }
            })
        .whenComplete(
            (done, failure) -> {
              if (failure == null) {
                // In this order, so that the 200 leaves before the NOTIFY.
                answer.complete(null);
                live.announce();
              } else {
                // The commit may have gone through although the flush to disk did not.
                saveLater(user, failure);
                Refusal unstored = new Refusal(500, "the publication could not be stored");
                answer.completeExceptionally(refuse("unstored", unstored.with("Retry-After", "5")));
              }
              turns.end(user);
            });
  }

  private List<Publication<T>> apply(McpttId user, Request<T> request, Published published) {
    List<Publication<T>> held = live.of(user);
    ClientId client = clientOf(request, held);
    List<Publication<T>> own = held.stream().filter(one -> one.client().equals(client)).toList();
    List<Publication<T>> others = held.stream().filter(one -> !own.contains(one)).toList();
    if (published.expires() == 0) {
      return others;
    }
    Instant expires = after(published.expires());
    T state = request.state() == null ? own.get(0).state() : request.state();
    Publication<T> wanted = new Publication<>(client, published.tag(), expires, state);
    return withinLimit(user, kind.admit(user, others, own, wanted));
  }

  private Instant after(long seconds) {
    return scheduler.now().plusSeconds(seconds).truncatedTo(ChronoUnit.MILLIS);
  }

  private static String newTag() {
    return UUID.randomUUID().toString().replace("-", "");
  }

  private ClientId clientOf(Request<T> request, List<Publication<T>> held) {
    String tag = request.ifMatch();
    ClientId client = request.client();
    if (tag != null) {
      return held.stream()
          .filter(one -> one.tag().equals(tag.replace("\"", "").strip()))
          .map(Publication::client)
          .filter(owner -> request.state() == null || client == null || owner.equals(client))
          .findFirst()
          .orElseThrow(
              () -> refuse("unknown-tag", new Refusal(412, "no publication has this entity tag")));
    }
    if (request.state() == null && request.expires() != 0) {
      throw refuse("no-body", new Refusal(400, "a PUBLISH without SIP-If-Match needs a body"));
    }
    if (client == null) {
      throw refuse("no-client", new Refusal(400, "the PUBLISH names no MCPTT client ID"));
    }
    return client;
  }

  private List<Publication<T>> withinLimit(McpttId user, List<Publication<T>> publications) {
    if (publications.size() <= MAX_CLIENTS) {
      return publications;
    }
    Refusal full = new Refusal(486, "the user has " + MAX_CLIENTS + " registered clients already");
    List<Publication<T>> kept = new ArrayList<>(publications);
    kept.remove(
        publications.stream()
            .limit(MAX_CLIENTS)
            .filter(one -> !kind.isRegistered(user, one.client()))
            .findFirst()
            .orElseThrow(() -> refuse("too-many-clients", full)));
    count("evicted");
    return kept;
  }

  private void restore(McpttId user, List<Publication<T>> stored) {
    if (!live.restore(user, stored)) {
      saveSoon(user);
    }
  }

  private void revise(McpttId user, UnaryOperator<List<Publication<T>>> revision) {
    if (live.revise(user, revision)) {
      saveSoon(user);
      live.announce();
    }
  }

  private void saveSoon(McpttId user) {
    if (unsaved.add(user)) {
      save(user);
    }
  }

  private void saveLater(McpttId user, Throwable failure) {
    if (unsaved.add(user)) {
      LOG.warn("Could not store the {} state of {}: {}", kind.name(), user, failure.toString());
      scheduler.after(RETRY, () -> save(user));
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // a failure is tried again
  private void save(McpttId user) {
    turns.take(
        user,
        Integer.MAX_VALUE,
        () -> {
          unsaved.remove(user);
          store
              .save(user, live.of(user))
              .whenComplete(
                  (done, failure) -> {
                    if (failure != null) {
                      saveLater(user, failure);
                    }
                    turns.end(user);
                  });
        });
  }

  private RefusedException refuse(String what, Refusal refusal) {
    count(what);
    return refusal.exception();
  }

  private void count(String what) {
    meters.counter("tenfour.publication." + what, "event", kind.name()).increment();
  }
}
