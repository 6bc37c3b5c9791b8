package org.tenfour.floor;

import java.util.OptionalInt;
import org.tenfour.wire.id.McpttId;

/**
 * What one floor participant has negotiated and may do.
 *
 * @param maxPriority the negotiated mc_priority
 * @param anonymous the participant asked for privacy, so others are not told who talks
 */
public record FloorProfile(
    McpttId user,
    boolean queueing,
    OptionalInt maxPriority,
    boolean receiveOnly,
    boolean anonymous) {}
