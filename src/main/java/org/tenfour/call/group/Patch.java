package org.tenfour.call.group;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.tenfour.call.Indications;
import org.tenfour.call.Notice;
import org.tenfour.call.PatchChanged;
import org.tenfour.call.PriorityState;
import org.tenfour.call.priority.Relayed;
import org.tenfour.directory.DirectoryView;
import org.tenfour.directory.Group;
import org.tenfour.time.Timer;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;

/**
 * The groups that one group is patched with: a temporary group's constituents, or a constituent's
 * temporary group. It keeps their priority states in step, whether or not a call is up.
 */
final class Patch {
  /** A notice that changes nothing: its sender has somebody new to hear a call. */
  private static final Notice KNOCK = Notice.EMPTY;

  private final Scope scope;
  private final Runnable lapsed;
  private final Map<GroupId, Outbox> neighbours = new HashMap<>();

  /** Through which neighbour each user's declaration or alert has come. */
  private final Map<McpttId, GroupId> origins = new HashMap<>();

  /** A partner's temporary group, for as long as the partner keeps saying so. */
  private @Nullable GroupId leased;

  private Timer lease = Timer.STOPPED;
  private @Nullable GroupId announced;

  Patch(Scope scope, Runnable lapsed) {
    this.scope = scope;
    this.lapsed = lapsed;
  }

  /** The one that this group is a constituent of. */
  Optional<GroupId> temporaryGroup() {
    DirectoryView view = scope.around().directory().view();
    return view.temporaryGroupOf(scope.id())
        .filter(group -> !group.disabled())
        .map(Group::id)
        .filter(id -> view.homeOf(id).isEmpty())
        .or(
            () ->
                Optional.ofNullable(leased)
                    .filter(id -> view.homeOf(id).isPresent() && consents()));
  }

  private boolean consents() {
    return scope.group().filter(group -> group.regroup() == Group.Regroup.ALLOW).isPresent();
  }

  List<GroupId> constituents() {
    return scope
        .group()
        .filter(group -> !group.disabled())
        .map(Group::constituents)
        .orElse(List.of());
  }

  boolean joins(GroupId other) {
    return constituents().contains(other) || temporaryGroup().equals(Optional.of(other));
  }

  void lease(GroupId temporary, Duration length) {
    if (!length.isZero() || temporary.equals(leased)) {
      lease.cancel();
      leased = length.isZero() ? null : temporary;
    }
    if (!length.isZero()) {
      lease =
          scope
              .timers()
              .after(
                  length,
                  () -> {
                    leased = null;
                    lapsed.run();
                  });
    }
  }

  /**
   * Greets new neighbours with the state, and parts from old ones.
   *
   * @return the state without what came from those
   */
  PriorityState review(PriorityState state) {
    GroupId partOf = temporaryGroup().orElse(null);
    if (!Objects.equals(partOf, announced)) {
      announced = partOf;
      scope.around().patched().accept(new PatchChanged(scope.id(), partOf));
    }
    Set<GroupId> now = new HashSet<>(constituents());
    temporaryGroup().ifPresent(now::add);
    Set<GroupId> parted = new HashSet<>(neighbours.keySet());
    parted.removeAll(now);
    parted.forEach(other -> Optional.ofNullable(neighbours.remove(other)).ifPresent(Outbox::close));
    boolean temporary = isTemporary();
    PriorityState rest =
        parted.isEmpty()
            ? state
            : state.without(
                user -> temporary ? parted.contains(origins.get(user)) : isForeign(user));
    for (GroupId other : now) {
      if (neighbours.putIfAbsent(other, new Outbox(other)) == null) {
        greet(other, rest);
      }
    }
    return rest;
  }

  /** Only what is known first-hand is repeated, or a cancelled emergency could come back. */
  void greet(GroupId other, PriorityState state) {
    boolean temporary = isTemporary();
    PriorityState own =
        state.without(
            user -> temporary ? origins.getOrDefault(user, other).equals(other) : isForeign(user));
    Optional.ofNullable(neighbours.get(other))
        .ifPresent(outbox -> Relayed.between(PriorityState.CALM, own, null).forEach(outbox::add));
  }

  void relay(
      PriorityState before, PriorityState after, @Nullable McpttId by, @Nullable GroupId source) {
    if (source != null && by != null && !before.concerns(by)) {
      origins.put(by, source);
    } else if (source == null && by != null) {
      origins.remove(by);
    }
    origins.keySet().removeIf(user -> !after.concerns(user));
    List<Notice> changes = neighbours.isEmpty() ? List.of() : Relayed.between(before, after, by);
    neighbours.forEach(
        (other, outbox) -> {
          if (!other.equals(source)) {
            changes.forEach(outbox::add);
          }
        });
  }

  /** Late entry: has the groups beyond these neighbours invite this side, if they have a call. */
  void knock(@Nullable GroupId source) {
    neighbours.forEach(
        (other, outbox) -> {
          if (!other.equals(source) && !outbox.waiting.contains(KNOCK)) {
            outbox.add(KNOCK);
          }
        });
  }

  static boolean isKnock(Indications change) {
    return !change.isAboutPriority() && !change.isNotification();
  }

  /** The state without what a temporary group has brought, if this group is in none any more. */
  PriorityState alone(PriorityState state) {
    return isTemporary() || temporaryGroup().isPresent() ? state : state.without(this::isForeign);
  }

  private boolean isTemporary() {
    return scope.group().filter(group -> !group.constituents().isEmpty()).isPresent();
  }

  /** Origins do not outlast a restart, and then membership is all there is to go by. */
  private boolean isForeign(McpttId user) {
    return origins.containsKey(user)
        || scope.group().flatMap(group -> group.member(user)).isEmpty();
  }

  /** Delivers changes to one neighbour in order, and waits out a partner that is down. */
  private final class Outbox {
    private static final int MAX_WAITING = 1000;
    private static final Duration RETRY = Duration.ofSeconds(5);

    private final GroupId to;
    private final Queue<Notice> waiting = new ArrayDeque<>();
    private Timer retry = Timer.STOPPED;

    Outbox(GroupId to) {
      this.to = to;
    }

    void add(Notice change) {
      if (waiting.size() < MAX_WAITING && waiting.add(change) && waiting.size() == 1) {
        send();
      }
    }

    private void send() {
      if (!waiting.isEmpty()) {
        scope
            .around()
            .neighbours()
            .relay(scope.id(), to, waiting.element())
            .thenAcceptAsync(this::sent, scope.owner());
      }
    }

    private void sent(boolean settled) {
      if (settled) {
        waiting.poll();
        send();
      } else if (!waiting.isEmpty()) {
        retry = scope.timers().after(RETRY, this::send);
      }
    }

    void close() {
      waiting.clear();
      retry.cancel();
    }
  }
}
