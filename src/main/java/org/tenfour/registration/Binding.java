package org.tenfour.registration;

import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.tenfour.wire.id.ClientId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.sip.Flow;

/**
 * Where one client of a user can be reached.
 *
 * @param contact as registered, less its expires parameter
 * @param client null until a request reveals it
 * @param relay null when the flow is the client's own
 */
public record Binding(
    McpttId user,
    Contact contact,
    Flow flow,
    boolean behindNat,
    @Nullable ClientId client,
    String callId,
    long cseq,
    Instant expires,
    @Nullable Relay relay) {

  /** Whether an IMS core is the client's registrar. */
  public boolean isAtCore() {
    return relay != null && relay.kind() != Relay.Kind.EDGE;
  }

  boolean standsForAll() {
    return relay != null && relay.kind() == Relay.Kind.CORE_FOR_ALL;
  }

  /** For the expires parameter in a 200. Rounded up, since 0 would mean that it is gone. */
  public long secondsLeft(Instant now) {
    return Math.max(1, Duration.between(now, expires).plusSeconds(1).minusNanos(1).toSeconds());
  }

  /** Whether this later binding of the same user is that of the same client. */
  public boolean succeeds(Binding earlier) {
    return hasClient(earlier.client)
        || callId.equals(earlier.callId)
        || (contact.equals(earlier.contact) && client == null);
  }

  /** Whether this is the earlier binding with a later expiry, and not that of a new start. */
  public boolean refreshes(Binding earlier) {
    return flow.equals(earlier.flow)
        && callId.equals(earlier.callId)
        && contact.uri().equalsIgnoreCase(earlier.contact.uri());
  }

  Binding with(@Nullable ClientId id) {
    return new Binding(user, contact, flow, behindNat, id, callId, cseq, expires, relay);
  }

  Binding until(Instant later) {
    return new Binding(user, contact, flow, behindNat, client, callId, cseq, later, relay);
  }

  boolean hasClient(@Nullable ClientId id) {
    return id != null && id.equals(client);
  }

  /** Whether a Contact in this request means this binding (RFC 3261 10.3, RFC 5626 6). */
  boolean isNamedBy(Contact other, Register request) {
    if (isAtCore()) {
      return false;
    }
    boolean bothHaveInstances = contact.instance().isPresent() && other.instance().isPresent();
    if (bothHaveInstances && contact.instance().equals(other.instance())) {
      return true;
    }
    if (!contact.uri().equalsIgnoreCase(other.uri())) {
      // A client that has moved keeps its Call-ID, and may write its new address into Contact.
      return !bothHaveInstances && callId.equals(request.callId()) && !flow.equals(request.flow());
    }
    // Devices behind different NATs may have the same private address.
    boolean otherClient =
        client != null && request.client() != null && !hasClient(request.client());
    boolean otherHost = !flow.remote().getAddress().equals(request.flow().remote().getAddress());
    return flow.equals(request.flow()) || !(bothHaveInstances || (otherClient && otherHost));
  }
}
