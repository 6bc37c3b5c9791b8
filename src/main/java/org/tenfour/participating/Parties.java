package org.tenfour.participating;

import java.nio.charset.StandardCharsets;
import java.util.UUID;
import org.tenfour.call.Party;
import org.tenfour.registration.Binding;
import org.tenfour.wire.id.ClientId;

/** Names a registered client the same way whether it calls or is called. */
public final class Parties {
  private Parties() {}

  /** Until a client reveals its ID, its contact stands in for one. */
  public static Party of(Binding binding) {
    ClientId client = binding.client();
    if (client == null) {
      String where = binding.contact().uri() + binding.flow();
      client =
          new ClientId(
              "urn:uuid:" + UUID.nameUUIDFromBytes(where.getBytes(StandardCharsets.UTF_8)));
    }
    return new Party(binding.user(), client);
  }
}
