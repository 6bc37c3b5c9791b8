package org.tenfour.call;

import org.jspecify.annotations.Nullable;
import org.tenfour.wire.id.GroupId;

/**
 * The CDI event for a change in a group's call: it began or ended, somebody came or went, or its
 * urgency changed. Events of one group come in order. Observers must not block.
 *
 * @param call null once the call has ended
 */
public record CallChanged(GroupId group, @Nullable CallSummary call) {}
