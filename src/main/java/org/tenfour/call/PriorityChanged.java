package org.tenfour.call;

import org.tenfour.wire.id.GroupId;

/**
 * The CDI event after a change in a group's {@link PriorityState}. Its observers must not block.
 */
public record PriorityChanged(GroupId group, PriorityState state) {}
