package org.tenfour.affiliation;

import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;

/**
 * The CDI event after each PUBLISH, even one that changes nothing, and after each other change. Its
 * observers must not block.
 *
 * @param pId of the PUBLISH, for the NOTIFY
 * @param gained the groups that none of the user's clients had before
 * @param lost the groups that none has any longer
 */
public record AffiliationChanged(
    McpttId user, @Nullable String pId, Set<GroupId> gained, Set<GroupId> lost) {
  public AffiliationChanged {
    gained = Set.copyOf(gained);
    lost = Set.copyOf(lost);
  }
}
