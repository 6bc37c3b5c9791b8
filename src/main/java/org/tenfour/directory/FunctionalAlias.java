package org.tenfour.directory;

import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.Set;
import org.tenfour.wire.id.AliasId;
import org.tenfour.wire.id.McpttId;

/**
 * A role, such as incident commander, that users take on for a time.
 *
 * @param users those who may activate it, in the order in which they were listed
 * @param maxActivations how many users may hold it at once
 */
public record FunctionalAlias(
    String name,
    AliasId id,
    String displayName,
    Set<McpttId> users,
    int maxActivations,
    boolean allowTakeover) {

  public FunctionalAlias {
    users = Collections.unmodifiableSet(new LinkedHashSet<>(users));
  }
}
