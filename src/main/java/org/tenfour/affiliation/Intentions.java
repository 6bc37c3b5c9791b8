package org.tenfour.affiliation;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.tenfour.wire.id.ClientId;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;

/**
 * The implicit affiliations that wait for a partner's answer. They are not stored, since the
 * request that each stands for does not outlast a restart either.
 */
final class Intentions {
  /** One request's. Two of the same client are told apart by identity. */
  static final class Intention {
    final ClientId client;
    final GroupId group;
    private volatile boolean shown;

    private Intention(ClientId client, GroupId group) {
      this.client = client;
      this.group = group;
    }
  }

  private final Map<McpttId, List<Intention>> users = new ConcurrentHashMap<>();
  private final Consumer<AffiliationChanged> observers;

  Intentions(Consumer<AffiliationChanged> observers) {
    this.observers = observers;
  }

  /** Gives what takes it away. Subscribers are told of that only if one has seen it. */
  Runnable add(McpttId user, ClientId client, GroupId group) {
    Intention intention = new Intention(client, group);
    users.merge(
        user,
        List.of(intention),
        (old, more) -> Stream.concat(old.stream(), more.stream()).toList());
    AtomicBoolean open = new AtomicBoolean(true);
    return () -> {
      if (open.getAndSet(false)) {
        users.computeIfPresent(
            user,
            (id, all) ->
                all.size() == 1
                    ? null
                    : all.stream().filter(one -> !one.equals(intention)).toList());
        if (intention.shown) {
          observers.accept(new AffiliationChanged(user, null, Set.of(), Set.of()));
        }
      }
    };
  }

  List<Intention> of(McpttId user) {
    return users.getOrDefault(user, List.of());
  }

  /** As {@link #of}, for a NOTIFY. */
  List<Intention> show(McpttId user) {
    List<Intention> all =
        users.computeIfPresent(
            user,
            (id, open) -> {
              open.forEach(one -> one.shown = true);
              return open;
            });
    return all == null ? List.of() : all;
  }
}
