package org.tenfour.floor;

import java.util.List;
import java.util.OptionalInt;
import org.tenfour.wire.id.AliasId;
import org.tenfour.wire.id.McpttId;

/**
 * What one floor participant has negotiated and may do.
 *
 * @param maxPriority the negotiated mc_priority
 * @param anonymous the participant asked for privacy, so others are not told who talks
 * @param urgency the user's own state, as call control has authorised it
 * @param multiTalker it may talk beside others in {@link FloorMode#MULTI_TALKER}
 * @param aliases its active functional aliases
 * @param sharesLocation listeners may be told the location in its Floor Request
 */
public record FloorProfile(
    McpttId user,
    boolean queueing,
    OptionalInt maxPriority,
    boolean receiveOnly,
    boolean anonymous,
    Urgency urgency,
    boolean multiTalker,
    List<AliasId> aliases,
    boolean sharesLocation) {
  public FloorProfile {
    aliases = List.copyOf(aliases);
  }
}
