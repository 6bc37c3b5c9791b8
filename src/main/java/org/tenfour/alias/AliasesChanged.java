package org.tenfour.alias;

import org.jspecify.annotations.Nullable;
import org.tenfour.wire.id.McpttId;

/**
 * The CDI event after each PUBLISH about a user's functional aliases, even one that changes
 * nothing, and after each other change to them. Its observers must not block.
 *
 * @param pId of the user's own PUBLISH, for the NOTIFY
 */
public record AliasesChanged(McpttId user, @Nullable String pId) {
  public AliasesChanged(McpttId user) {
    this(user, null);
  }
}
