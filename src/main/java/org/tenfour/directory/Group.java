package org.tenfour.directory;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;

/** An MCPTT group. Its members keep the order in which they were listed. */
public record Group(
    String name,
    GroupId id,
    String displayName,
    Type type,
    Map<McpttId, Member> members,
    int maxParticipants,
    boolean releaseWhenInitiatorLeaves,
    boolean disabled,
    CallPolicy policy) {

  /** A prearranged group invites its members; members join a chat group by themselves. */
  public enum Type {
    PREARRANGED,
    CHAT
  }

  public Group {
    members = Collections.unmodifiableMap(new LinkedHashMap<>(members));
  }

  public Optional<Member> member(McpttId user) {
    return Optional.ofNullable(members.get(user));
  }
}
