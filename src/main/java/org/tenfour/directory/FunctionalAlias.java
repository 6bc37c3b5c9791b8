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
 * @param mayCall the only aliases that may be called under it; empty for any
 * @param mayBeCalledFrom the only aliases under which it may be called; empty for any caller
 */
public record FunctionalAlias(
    String name,
    AliasId id,
    String displayName,
    Set<McpttId> users,
    int maxActivations,
    boolean allowTakeover,
    Set<AliasId> mayCall,
    Set<AliasId> mayBeCalledFrom) {

  public FunctionalAlias {
    users = Collections.unmodifiableSet(new LinkedHashSet<>(users));
    mayCall = Collections.unmodifiableSet(new LinkedHashSet<>(mayCall));
    mayBeCalledFrom = Collections.unmodifiableSet(new LinkedHashSet<>(mayBeCalledFrom));
  }

  /** One that restricts no call. */
  public FunctionalAlias(
      String name,
      AliasId id,
      String displayName,
      Set<McpttId> users,
      int maxActivations,
      boolean allowTakeover) {
    this(name, id, displayName, users, maxActivations, allowTakeover, Set.of(), Set.of());
  }
}
