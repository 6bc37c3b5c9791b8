package org.tenfour.sip.call;

import jakarta.inject.Singleton;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import javax.servlet.sip.SipServletMessage;
import org.tenfour.call.SessionId;
import org.tenfour.call.SessionType;
import org.tenfour.sip.support.Headers;
import org.tenfour.wire.id.GroupId;

/**
 * The latest call of each partner's group, and the session identity that our clients know it by.
 */
@Singleton
public final class RemoteSessions {
  /** A partner may name any group, so the least recently used give way. */
  private static final int MAX_GROUPS = 20_000;

  /**
   * One call at a partner.
   *
   * @param uri the partner's session identity
   */
  public record RemoteSession(SessionId id, GroupId group, SessionType type, String uri) {}

  private final Map<GroupId, RemoteSession> byGroup = new LinkedHashMap<>();
  private final Map<SessionId, RemoteSession> byId = new HashMap<>();

  public synchronized Optional<RemoteSession> of(SessionId local) {
    return Optional.ofNullable(byId.get(local));
  }

  public synchronized Optional<RemoteSession> of(GroupId group) {
    return Optional.ofNullable(byGroup.get(group));
  }

  /** Learns from the Contact of a partner's message. Everyone in one call gets one identity. */
  synchronized SessionId learn(GroupId group, SessionType type, SipServletMessage message) {
    String uri = Headers.first(message, "Contact").map(Headers::uriIn).orElse("");
    SessionId id =
        new SessionId(
            UUID.nameUUIDFromBytes((group + " " + uri).getBytes(StandardCharsets.UTF_8))
                .toString());
    learn(new RemoteSession(id, group, type, uri));
    return id;
  }

  /** A client that was answered early keeps the identity that it was given. */
  synchronized void alias(SessionId given, SessionId actual) {
    of(actual)
        .ifPresent(
            session ->
                learn(new RemoteSession(given, session.group(), session.type(), session.uri())));
  }

  private void learn(RemoteSession session) {
    forget(session.group());
    if (byGroup.size() == MAX_GROUPS) {
      forget(byGroup.keySet().iterator().next());
    }
    byGroup.put(session.group(), session);
    byId.put(session.id(), session);
  }

  private void forget(GroupId group) {
    Optional.ofNullable(byGroup.remove(group)).ifPresent(old -> byId.remove(old.id()));
  }
}
