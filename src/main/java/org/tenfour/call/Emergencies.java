package org.tenfour.call;

import java.util.Map;
import java.util.concurrent.CompletionStage;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;

/** The priority states of this server's groups, for whoever watches the server. */
public interface Emergencies {
  /** The groups that have an emergency, an imminent peril or an alert. Never waits. */
  Map<GroupId, PriorityState> all();

  default PriorityState stateOf(GroupId group) {
    return all().getOrDefault(group, PriorityState.CALM);
  }

  /**
   * Ends the group's emergency or imminent peril, and tells its members.
   *
   * @return completes once the change is on disk; false when there was nothing to end
   */
  CompletionStage<Boolean> cancelEmergency(GroupId group);

  /** As {@link #cancelEmergency}, for one user's alert. */
  CompletionStage<Boolean> cancelAlert(GroupId group, McpttId user);
}
