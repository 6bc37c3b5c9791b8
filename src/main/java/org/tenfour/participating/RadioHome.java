package org.tenfour.participating;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import org.tenfour.call.Invitee;
import org.tenfour.call.Notice;
import org.tenfour.wire.id.ClientId;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.radio.InterSdMessage;

/** The home of the users whom radio links serve (TS 29.379 5.1). No method waits. */
public interface RadioHome {
  /** Those of a user's clients that are radio links. */
  Set<ClientId> clientsOf(McpttId user);

  /** An invitee for each of these clients that is a link with the group. */
  List<Invitee> reach(McpttId user, Set<ClientId> clients, GroupId group);

  /**
   * An invitee for each link that lists this one radio. It declines if its link cannot carry the
   * call.
   */
  default List<Invitee> reachPrivately(McpttId user) {
    return List.of();
  }

  /** Passes a notice to each of these clients that is a link with the notice's group. */
  void tell(McpttId user, Set<ClientId> clients, Notice notice);

  /** Hands security data to the user's links (TS 29.379 14.1.2). Fails unless one can carry it. */
  CompletionStage<Void> deliver(Optional<McpttId> from, McpttId to, InterSdMessage message);
}
