package org.tenfour.registration;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.tenfour.time.Scheduler;
import org.tenfour.time.Timer;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.sip.Flow;

/** The bindings by user and by flow, each until it expires. Reads take no lock. */
final class BindingTable {
  private record Held(List<Binding> bindings, Timer expiry) {}

  private final Map<McpttId, Held> byUser = new ConcurrentHashMap<>();
  private final Map<Flow, Set<McpttId>> byFlow = new ConcurrentHashMap<>();
  private final AtomicInteger size = new AtomicInteger();
  private final Scheduler scheduler;
  private final Runnable onExpired;
  private final List<Consumer<McpttId>> watchers = new CopyOnWriteArrayList<>();

  BindingTable(Scheduler scheduler, Runnable onExpired) {
    this.scheduler = scheduler;
    this.onExpired = onExpired;
  }

  void watch(Consumer<McpttId> watcher) {
    watchers.add(watcher);
  }

  int size() {
    return size.get();
  }

  List<Binding> of(McpttId user) {
    Held held = byUser.get(user);
    return held == null ? List.of() : held.bindings();
  }

  List<Binding> on(Flow flow) {
    return byFlow.getOrDefault(flow, Set.of()).stream()
        .flatMap(user -> of(user).stream())
        .filter(binding -> binding.flow().equals(flow))
        .toList();
  }

  /** Replaces a user's bindings in one step. Nothing changes if the function throws. */
  List<Binding> update(McpttId user, UnaryOperator<List<Binding>> change) {
    Held updated =
        byUser.compute(
            user,
            (id, held) -> {
              List<Binding> before = held == null ? List.of() : held.bindings();
              List<Binding> after = List.copyOf(change.apply(before));
              if (held != null) {
                held.expiry().cancel();
              }
              index(user, before, after);
              return after.isEmpty() ? null : new Held(after, watch(user, after));
            });
    watchers.forEach(watcher -> watcher.accept(user));
    return updated == null ? List.of() : updated.bindings();
  }

  private void index(McpttId user, List<Binding> before, List<Binding> after) {
    size.addAndGet(after.size() - before.size());
    List<Flow> flows = after.stream().map(Binding::flow).toList();
    for (Flow flow : flows) {
      byFlow.compute(
          flow,
          (key, known) -> {
            Set<McpttId> users = known == null ? ConcurrentHashMap.newKeySet(1) : known;
            users.add(user);
            return users;
          });
    }
    for (Binding binding : before) {
      if (!flows.contains(binding.flow())) {
        byFlow.computeIfPresent(
            binding.flow(), (key, users) -> users.remove(user) && users.isEmpty() ? null : users);
      }
    }
  }

  private Timer watch(McpttId user, List<Binding> bindings) {
    Duration left =
        bindings.stream()
            .map(binding -> Duration.between(scheduler.now(), binding.expires()))
            .min(Duration::compareTo)
            .orElseThrow();
    return scheduler.after(left, () -> update(user, this::unexpired));
  }

  private List<Binding> unexpired(List<Binding> bindings) {
    List<Binding> kept = new ArrayList<>();
    for (Binding binding : bindings) {
      if (binding.expires().isAfter(scheduler.now())) {
        kept.add(binding);
      } else {
        onExpired.run();
      }
    }
    return kept;
  }
}
