package org.tenfour.registration;

import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.tenfour.wire.id.ClientId;
import org.tenfour.wire.id.McpttId;

/**
 * The CDI event for clients that have begun a new registration, and so have lost their dialogs. It
 * precedes the 200, and with that any new dialog. {@link Registered} follows. Observers must
 * neither block nor send anything.
 */
public record Restarted(McpttId user, Set<ClientId> clients) {
  /**
   * What a REGISTER shows. A client keeps its Call-ID until it restarts (RFC 3261 10.2), also when
   * it moves.
   *
   * @param names gives the client of a binding, or what stands in for it
   */
  public static Optional<Restarted> between(
      McpttId user, List<Binding> before, List<Binding> after, Function<Binding, ClientId> names) {
    Set<ClientId> clients = new HashSet<>();
    for (Binding binding : after) {
      // A core's own Call-ID says nothing about the clients behind it.
      if (!binding.standsForAll()
          && before.stream().noneMatch(old -> old.callId().equals(binding.callId()))) {
        clients.add(names.apply(binding));
        before.stream()
            .filter(old -> !after.contains(old) && !old.standsForAll() && binding.succeeds(old))
            .map(names)
            .forEach(clients::add);
      }
    }
    return clients.isEmpty()
        ? Optional.empty()
        : Optional.of(new Restarted(user, Set.copyOf(clients)));
  }
}
