package org.tenfour.registration;

import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import org.tenfour.directory.User;
import org.tenfour.wire.id.ClientId;
import org.tenfour.wire.sip.Flow;

/**
 * An authenticated REGISTER.
 *
 * @param behindNat whether the client is not where it says it is
 * @param client the mcptt-client-id, if the request has one
 * @param contacts none to ask for the bindings; {@link Contact#ALL} to remove them all
 * @param expires the Expires header, in seconds
 */
public record Register(
    User user,
    Flow flow,
    boolean behindNat,
    @Nullable ClientId client,
    String callId,
    long cseq,
    List<Contact> contacts,
    OptionalLong expires,
    @Nullable Relay relay) {

  /** One that came straight from the client. */
  public Register(
      User user,
      Flow flow,
      boolean behindNat,
      @Nullable ClientId client,
      String callId,
      long cseq,
      List<Contact> contacts,
      OptionalLong expires) {
    this(user, flow, behindNat, client, callId, cseq, contacts, expires, null);
  }

  public Register {
    contacts = List.copyOf(contacts);
  }
}
