package org.tenfour.call.group;

import org.tenfour.directory.Member;
import org.tenfour.wire.id.McpttId;

/** What a leg is to its call. */
enum Role {
  MEMBER,
  /** A user whom a constituent has left to the temporary group to invite (RFC 5318). */
  GUEST,
  /** In a temporary group's call, one of its constituents. */
  TRUNK,
  /** In a constituent's call, the temporary group, which then controls the floor. */
  UPLINK;

  boolean isLink() {
    return this == TRUNK || this == UPLINK;
  }

  /** The terms on which one who is no member takes part. */
  Member standIn(McpttId id) {
    return new Member(id, isLink() ? 255 : 5, false, false, true, true, true, true);
  }
}
