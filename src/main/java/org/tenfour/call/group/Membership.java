package org.tenfour.call.group;

import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import org.tenfour.call.Party;
import org.tenfour.wire.id.ClientId;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;

/** Affiliation, as a group's controller needs it. */
interface Membership {
  /** The affiliated users, each with the clients that affiliated. */
  Map<McpttId, Set<ClientId>> affiliatedTo(GroupId group);

  /** Empty for a user who is not affiliated. */
  Set<ClientId> clientsOf(McpttId user, GroupId group);

  /** Completes once the affiliation is in force, or fails with the reason why not. */
  CompletionStage<Void> affiliateImplicitly(Party party, GroupId group);

  /** Takes an implicit affiliation back. */
  CompletionStage<Void> deaffiliate(Party party, GroupId group);
}
