package org.tenfour.call;

import org.jspecify.annotations.Nullable;
import org.tenfour.floor.Urgency;
import org.tenfour.wire.id.GroupId;

/**
 * A request to start or join a group call.
 *
 * @param terms null when the MCPTT speech codec was not offered
 * @param featureTags whether Accept-Contact held both MCPTT feature tags
 * @param priority what the emergency and imminent peril indications ask for
 * @param resourcePriority what the Resource-Priority header stands for
 */
public record CallRequest(
    SessionType type,
    GroupId group,
    @Nullable MediaTerms terms,
    boolean featureTags,
    Urgency priority,
    Urgency resourcePriority) {}
