package org.tenfour.call;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.tenfour.floor.FloorStatus;
import org.tenfour.floor.Urgency;
import org.tenfour.wire.id.AliasId;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;

/**
 * One call at one moment.
 *
 * @param participants those who are in the call, or wait to be answered
 * @param invited those who have not answered yet
 * @param anonymous those who asked for privacy, whom other users must not be shown
 * @param aliases the functional alias under which a participant takes part
 * @param uplink the temporary group whose call this one is a part of
 */
public record CallSummary(
    SessionId id,
    SessionType type,
    GroupId group,
    McpttId initiator,
    Instant started,
    Urgency urgency,
    boolean broadcast,
    List<McpttId> participants,
    List<McpttId> invited,
    List<McpttId> anonymous,
    Map<McpttId, AliasId> aliases,
    FloorStatus floor,
    @Nullable GroupId uplink) {

  /** The floor changes with every burst, which is no news to those who follow the roster. */
  public CallSummary withoutFloor() {
    return new CallSummary(
        id,
        type,
        group,
        initiator,
        started,
        urgency,
        broadcast,
        participants,
        invited,
        anonymous,
        aliases,
        FloorStatus.IDLE,
        uplink);
  }
}
