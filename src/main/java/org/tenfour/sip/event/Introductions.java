package org.tenfour.sip.event;

import jakarta.enterprise.event.Event;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.tenfour.registration.Binding;
import org.tenfour.registration.Registered;
import org.tenfour.registration.Registrar;
import org.tenfour.registration.Restarted;
import org.tenfour.wire.id.ClientId;
import org.tenfour.wire.id.McpttId;

/**
 * Learns from a PUBLISH which client has registered, and with that of a restart (TS 29.379
 * 10.1.4.6).
 */
@Singleton
final class Introductions {
  private final Registrar registrar;
  private final Event<Restarted> restarts;
  private final Event<Registered> arrivals;

  @Inject
  Introductions(Registrar registrar, Event<Restarted> restarts, Event<Registered> arrivals) {
    this.registrar = registrar;
    this.restarts = restarts;
    this.arrivals = arrivals;
  }

  /** A client that gives up an older registration of its own has lost that one's dialogs. */
  void identify(@Nullable Binding sender, ClientId client) {
    if (sender == null) {
      return;
    }
    McpttId user = sender.user();
    Set<String> left = registrationsOf(user, client);
    registrar.identify(sender, client);
    left.removeAll(registrationsOf(user, client));
    if (!left.isEmpty()) {
      restarts.fire(new Restarted(user, Set.of(client)));
      arrivals.fire(new Registered(user));
    }
  }

  private Set<String> registrationsOf(McpttId user, ClientId client) {
    return registrar.bindings(user).stream()
        .filter(binding -> client.equals(binding.client()))
        .map(Binding::callId)
        .collect(Collectors.toCollection(HashSet::new));
  }
}
