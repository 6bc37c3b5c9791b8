package org.tenfour.call;

import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import org.tenfour.wire.id.ClientId;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;

/** Where users are homed: the terminating side of the participating role. */
public interface ParticipantHome {
  /**
   * A new invitee for each of the user's affiliated clients that can be reached. Each must be
   * invited or released.
   *
   * @throws org.tenfour.refusal.RefusedException when there is none, with the reason
   */
  List<Invitee> reach(McpttId user, Set<ClientId> affiliated, GroupId group);

  /**
   * Sends a notice to those of these clients that can be reached. Returns at once.
   *
   * @return false when one of them has not answered, and may be out of coverage
   */
  CompletionStage<Boolean> tell(McpttId user, Set<ClientId> clients, Notice notice);
}
