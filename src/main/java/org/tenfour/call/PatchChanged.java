package org.tenfour.call;

import org.jspecify.annotations.Nullable;
import org.tenfour.wire.id.GroupId;

/**
 * The CDI event for a group that has become a constituent, or is one no more. Observers must not
 * block.
 *
 * @param temporary null when it is in no temporary group
 */
public record PatchChanged(GroupId group, @Nullable GroupId temporary) {}
