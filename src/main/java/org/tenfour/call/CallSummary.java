package org.tenfour.call;

import java.time.Instant;
import java.util.List;
import org.tenfour.floor.FloorStatus;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;

/**
 * One call at one moment.
 *
 * @param participants those who are in the call, or wait to be answered
 * @param invited those who have not answered yet
 */
public record CallSummary(
    SessionId id,
    SessionType type,
    GroupId group,
    McpttId initiator,
    Instant started,
    List<McpttId> participants,
    List<McpttId> invited,
    FloorStatus floor) {}
