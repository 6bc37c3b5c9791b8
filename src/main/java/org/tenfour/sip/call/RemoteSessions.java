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

/** The calls of partners' groups, and the session identities that our clients know them by. */
@Singleton
public final class RemoteSessions {
  /** A partner may name any group and any call, so the oldest give way. */
  private static final int MAX_SESSIONS = 20_000;

  /**
   * One call at a partner.
   *
   * @param uri the partner's session identity
   */
  public record RemoteSession(SessionId id, GroupId group, SessionType type, String uri) {}

  private final Map<GroupId, RemoteSession> byGroup = new HashMap<>();
  private final Map<SessionId, RemoteSession> byId = new LinkedHashMap<>();

  public synchronized Optional<RemoteSession> of(SessionId local) {
    return Optional.ofNullable(byId.get(local));
  }

  /** The latest. */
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
    byId.remove(session.id());
    if (byId.size() == MAX_SESSIONS) {
      RemoteSession oldest = byId.values().iterator().next();
      byId.remove(oldest.id());
      byGroup.remove(oldest.group(), oldest);
    }
    byId.put(session.id(), session);
    byGroup.put(session.group(), session);
  }
}
