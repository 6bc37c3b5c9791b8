package org.tenfour.directory;

import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.id.PublicId;

/**
 * An MCPTT user.
 *
 * @param maxAffiliations N2
 * @param maxGroupCalls N6
 */
public record User(
    String name,
    McpttId id,
    PublicId publicId,
    String displayName,
    Credentials credentials,
    int maxAffiliations,
    int maxGroupCalls,
    Permissions permissions) {

  /** Whether whoever has proven to be one of the two is thereby the other. */
  public boolean logsInLike(User other) {
    return id.equals(other.id)
        && publicId.equals(other.publicId)
        && credentials.equals(other.credentials);
  }
}
