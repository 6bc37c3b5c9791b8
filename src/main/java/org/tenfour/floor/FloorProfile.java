package org.tenfour.floor;

import java.util.List;
import java.util.OptionalInt;
import java.util.function.Predicate;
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
 * @param standsFor whom else it may name as the talker, being an IWF (TS 29.379 9.1)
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
    boolean sharesLocation,
    Predicate<McpttId> standsFor) {

  public FloorProfile {
    aliases = List.copyOf(aliases);
  }

  /** One that talks for itself alone. */
  public FloorProfile(
      McpttId user,
      boolean queueing,
      OptionalInt maxPriority,
      boolean receiveOnly,
      boolean anonymous,
      Urgency urgency,
      boolean multiTalker,
      List<AliasId> aliases,
      boolean sharesLocation) {
    this(
        user,
        queueing,
        maxPriority,
        receiveOnly,
        anonymous,
        urgency,
        multiTalker,
        aliases,
        sharesLocation,
        other -> false);
  }
}
