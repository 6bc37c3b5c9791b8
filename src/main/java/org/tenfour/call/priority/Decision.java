package org.tenfour.call.priority;

import org.jspecify.annotations.Nullable;
import org.tenfour.call.Notice;
import org.tenfour.call.PriorityState;

/**
 * What is to come of a request that is not refused. Nothing has happened yet.
 *
 * @param reply what the sender is told after its answer, by INFO or by MESSAGE
 */
public record Decision(PriorityState state, @Nullable Notice reply) {}
