package org.tenfour.call;

import org.tenfour.wire.id.ClientId;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;

/**
 * One client of one user, or the focus of another group. It holds at most one seat in a call.
 *
 * @param focus it stands for a group: a temporary one, or a constituent of one
 */
public record Party(McpttId user, ClientId client, boolean focus) {
  /** Stands for whichever client of a partner's user the partner chooses. */
  public static final ClientId ANY_CLIENT = new ClientId("any");

  public Party(McpttId user, ClientId client) {
    this(user, client, false);
  }

  public static Party focusOf(GroupId group) {
    return new Party(new McpttId(group.uri()), ANY_CLIENT, true);
  }

  /** The group that a focus stands for. */
  public GroupId group() {
    return new GroupId(user.uri());
  }
}
