package org.tenfour.call;

import org.jspecify.annotations.Nullable;
import org.tenfour.floor.Urgency;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.xml.McpttParam;

/**
 * A request to start or join a group call.
 *
 * @param session the call to rejoin; null for whichever the group has, or a new one
 * @param terms null when the MCPTT speech codec was not offered
 * @param featureTags whether Accept-Contact held both MCPTT feature tags
 * @param focus whether Contact held the isfocus feature tag
 */
public record CallRequest(
    SessionType type,
    GroupId group,
    @Nullable SessionId session,
    @Nullable MediaTerms terms,
    boolean featureTags,
    boolean focus,
    Indications indications) {

  public boolean broadcast() {
    return type == SessionType.PREARRANGED && indications.info().is(McpttParam.BROADCAST_IND);
  }

  /** Whether a member who is not affiliated becomes so by this request (TS 29.379 9.1). */
  public boolean affiliatesImplicitly() {
    return type == SessionType.CHAT || indications.asked() != Urgency.NORMAL;
  }
}
