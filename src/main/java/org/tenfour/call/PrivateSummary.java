package org.tenfour.call;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.tenfour.floor.FloorStatus;
import org.tenfour.floor.Urgency;
import org.tenfour.wire.id.AliasId;
import org.tenfour.wire.id.McpttId;

/**
 * One private, first-to-answer or ambient listening call at one moment.
 *
 * @param called null until somebody has answered
 * @param invited those who have not answered yet
 * @param aliases the functional alias under which a user calls or is called
 * @param alerts those who have an emergency alert outstanding in this call
 */
public record PrivateSummary(
    SessionId id,
    SessionType type,
    McpttId caller,
    @Nullable McpttId called,
    List<McpttId> invited,
    Instant started,
    Urgency urgency,
    boolean floorControl,
    List<McpttId> anonymous,
    Map<McpttId, AliasId> aliases,
    List<McpttId> alerts,
    FloorStatus floor) {

  /** The caller, and whoever has answered. */
  public List<McpttId> participants() {
    return called == null ? List.of(caller) : List.of(caller, called);
  }
}
