package org.tenfour.directory;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;

/**
 * An MCPTT group. Its members keep the order in which they were listed.
 *
 * @param area the group geographic area, which members affiliate on entering
 * @param constituents the groups that a temporary group joins; empty for any other group
 * @param regroup what it says when a partner asks it into a temporary group
 */
public record Group(
    String name,
    GroupId id,
    String displayName,
    Type type,
    Map<McpttId, Member> members,
    int maxParticipants,
    boolean releaseWhenInitiatorLeaves,
    boolean disabled,
    CallPolicy policy,
    Optional<Area> area,
    List<GroupId> constituents,
    Regroup regroup) {

  /** A prearranged group invites its members; members join a chat group by themselves. */
  public enum Type {
    PREARRANGED,
    CHAT
  }

  /** It joins, leaves the partner to invite its members, or refuses. */
  public enum Regroup {
    ALLOW,
    LIST_MEMBERS,
    REFUSE
  }

  public Group {
    constituents = List.copyOf(constituents);
    members = Collections.unmodifiableMap(new LinkedHashMap<>(members));
  }

  /** A group without an area or constituents. */
  public Group(
      String name,
      GroupId id,
      String displayName,
      Type type,
      Map<McpttId, Member> members,
      int maxParticipants,
      boolean releaseWhenInitiatorLeaves,
      boolean disabled,
      CallPolicy policy) {
    this(
        name,
        id,
        displayName,
        type,
        members,
        maxParticipants,
        releaseWhenInitiatorLeaves,
        disabled,
        policy,
        Optional.empty(),
        List.of(),
        Regroup.ALLOW);
  }

  public Optional<Member> member(McpttId user) {
    return Optional.ofNullable(members.get(user));
  }

  Group withMembers(Map<McpttId, Member> others) {
    return new Group(
        name,
        id,
        displayName,
        type,
        others,
        maxParticipants,
        releaseWhenInitiatorLeaves,
        disabled,
        policy,
        area,
        constituents,
        regroup);
  }
}
