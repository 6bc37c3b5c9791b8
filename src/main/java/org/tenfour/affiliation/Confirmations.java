package org.tenfour.affiliation;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.tenfour.wire.id.ClientId;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;

/**
 * The clients of our users that partners hold as affiliated. Not stored: after a restart each is
 * affiliating until the partner has been asked again.
 */
public final class Confirmations {
  private final Map<McpttId, Map<GroupId, Set<ClientId>>> users = new ConcurrentHashMap<>();
  private final Consumer<AffiliationChanged> observers;

  Confirmations(Consumer<AffiliationChanged> observers) {
    this.observers = observers;
  }

  /** Changes the confirmed clients, and tells the user's subscribers if that makes a difference. */
  public void edit(McpttId user, GroupId group, Consumer<Set<ClientId>> edit) {
    if (change(user, group, edit)) {
      observers.accept(new AffiliationChanged(user, null, Set.of(), Set.of()));
    }
  }

  Set<GroupId> groupsOf(McpttId user, ClientId client) {
    return users.getOrDefault(user, Map.of()).entrySet().stream()
        .filter(entry -> entry.getValue().contains(client))
        .map(Map.Entry::getKey)
        .collect(Collectors.toSet());
  }

  private boolean change(McpttId user, GroupId group, Consumer<Set<ClientId>> edit) {
    AtomicBoolean changed = new AtomicBoolean();
    users.compute(
        user,
        (id, known) -> {
          Map<GroupId, Set<ClientId>> groups = new HashMap<>(known == null ? Map.of() : known);
          Set<ClientId> before = groups.getOrDefault(group, Set.of());
          Set<ClientId> after = new HashSet<>(before);
          edit.accept(after);
          changed.set(!after.equals(before));
          groups.compute(group, (same, old) -> after.isEmpty() ? null : after);
          return groups.isEmpty() ? null : groups;
        });
    return changed.get();
  }
}
