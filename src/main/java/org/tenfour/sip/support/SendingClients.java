package org.tenfour.sip.support;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.Optional;
import org.tenfour.call.Party;
import org.tenfour.participating.Parties;
import org.tenfour.registration.Binding;
import org.tenfour.registration.Registrar;
import org.tenfour.wire.id.ClientId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/** Finds out which of a user's clients sent a request. */
@Singleton
public final class SendingClients {
  private final Registrar registrar;

  @Inject
  SendingClients(Registrar registrar) {
    this.registrar = registrar;
  }

  /** Ties the sender to its binding, or a call would invite the very client that makes it. */
  public Party partyOf(Sender sender, McpttInfo info) {
    McpttId user = sender.user().id();
    Optional<ClientId> stated = info.get(McpttParam.CLIENT_ID);
    Binding own = sender.binding();
    if (own != null) {
      if (own.client() == null && stated.isPresent()) {
        registrar.identify(own, stated.get());
      }
      return Parties.of(
          own.relay() == null
              ? registrar.binding(user, sender.flow()).orElse(own)
              : registrar.bindings(user).stream().filter(own::refreshes).findFirst().orElse(own));
    }
    return registrar.bindings(user).stream()
        .filter(
            binding ->
                binding.client() == null
                    || stated.isEmpty()
                    || stated.get().equals(binding.client()))
        .reduce(
            (earlier, later) ->
                earlier.client() != null && later.client() == null ? earlier : later)
        .map(Parties::of)
        .orElseGet(
            () -> new Party(user, stated.orElseGet(() -> new ClientId(sender.flow().toString()))));
  }
}
