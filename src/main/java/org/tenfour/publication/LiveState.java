package org.tenfour.publication;

import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.tenfour.directory.Directory;
import org.tenfour.time.Scheduler;
import org.tenfour.time.SerialExecutor;
import org.tenfour.time.Timer;
import org.tenfour.wire.id.McpttId;

/** The publications in force. Whatever is put here first loses what has expired or is forbidden. */
final class LiveState<T> {
  /** No server runs for this long, so a later expiry needs no timer. */
  private static final Duration HORIZON = Duration.ofDays(50 * 365);

  private record Held<T>(List<Publication<T>> publications, Timer expiry) {}

  private final Map<McpttId, Held<T>> users = new ConcurrentHashMap<>();
  private final Queue<Change<T>> unannounced = new ConcurrentLinkedQueue<>();
  private final Executor announcer = new SerialExecutor(Runnable::run);
  private final EventPackage<T> kind;
  private final Directory directory;
  private final Scheduler scheduler;
  private final Consumer<McpttId> onExpiry;

  LiveState(
      EventPackage<T> kind, Directory directory, Scheduler scheduler, Consumer<McpttId> onExpiry) {
    this.kind = kind;
    this.directory = directory;
    this.scheduler = scheduler;
    this.onExpiry = onExpiry;
  }

  List<Publication<T>> of(McpttId user) {
    Held<T> held = users.get(user);
    return held == null ? List.of() : held.publications();
  }

  /** Takes what was on disk at start. Says whether all of it is still good. */
  boolean restore(McpttId user, List<Publication<T>> stored) {
    replace(user, before -> stored, null, change -> {});
    return of(user).equals(stored);
  }

  /** Takes the outcome of a PUBLISH. Says whether all of it is still good. */
  boolean publish(McpttId user, List<Publication<T>> stored, @Nullable String cause) {
    replace(user, before -> stored, cause, unannounced::add);
    return of(user).equals(stored);
  }

  /** Says whether anything changed. */
  boolean revise(McpttId user, UnaryOperator<List<Publication<T>>> revision) {
    AtomicBoolean changed = new AtomicBoolean();
    replace(
        user,
        revision,
        null,
        change -> changed.set(!change.after().equals(change.before()) && unannounced.add(change)));
    return changed.get();
  }

  /** Tells the event package of the changes so far, in the order in which they were made. */
  void announce() {
    for (int i = unannounced.size(); i > 0; i--) {
      announcer.execute(
          () -> {
            Change<T> change = unannounced.poll();
            if (change != null) {
              kind.announce(change);
            }
          });
    }
  }

  private void replace(
      McpttId user,
      UnaryOperator<List<Publication<T>>> revision,
      @Nullable String cause,
      Consumer<Change<T>> observer) {
    users.compute(
        user,
        (id, held) -> {
          List<Publication<T>> before = held == null ? List.of() : held.publications();
          List<Publication<T>> after = stillGood(user, revision.apply(before));
          Change<T> change = new Change<>(user, before, after, cause);
          kind.index(change);
          observer.accept(change);
          if (held != null) {
            held.expiry().cancel();
          }
          return after.isEmpty() ? null : new Held<>(after, watch(user, after));
        });
  }

  private List<Publication<T>> stillGood(McpttId user, List<Publication<T>> publications) {
    Instant now = scheduler.now();
    List<Publication<T>> unexpired =
        publications.stream().filter(publication -> publication.expires().isAfter(now)).toList();
    return kind.knows(directory.view(), user)
        ? List.copyOf(kind.permitted(user, unexpired))
        : List.of();
  }

  private Timer watch(McpttId user, List<Publication<T>> publications) {
    Instant first =
        publications.stream()
            .map(Publication::expires)
            .min(Comparator.naturalOrder())
            .orElseThrow();
    Duration left = Duration.between(scheduler.now(), first);
    return left.compareTo(HORIZON) > 0
        ? Timer.STOPPED
        : scheduler.after(left, () -> onExpiry.accept(user));
  }
}
