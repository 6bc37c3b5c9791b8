package org.tenfour.publication;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tenfour.wire.id.McpttId;

/**
 * One user's publications before and after.
 *
 * @param <T> the event package's state
 * @param cause the PUBLISH's own name for itself, if a PUBLISH made the change and has one
 */
public record Change<T>(
    McpttId user,
    List<Publication<T>> before,
    List<Publication<T>> after,
    @Nullable String cause) {}
