package org.tenfour.directory;

import java.util.List;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.id.PublicId;
import org.tenfour.wire.xml.LocationConfiguration;

/**
 * An MCPTT user.
 *
 * @param maxAffiliations N2
 * @param maxGroupCalls N6
 * @param organization mc-org, which goes with the user's alerts
 * @param implicitAffiliations the groups to which each client is affiliated without asking
 */
public record User(
    String name,
    McpttId id,
    PublicId publicId,
    String displayName,
    Credentials credentials,
    int maxAffiliations,
    int maxGroupCalls,
    Permissions permissions,
    String organization,
    List<GroupId> implicitAffiliations,
    int maxFunctionalAliases,
    LocationConfiguration locationReporting,
    PrivateCallPolicy privateCalls) {

  /** What counts of a profile in a private call. */
  public record Standing(Permissions permissions, PrivateCallPolicy calls) {
    static final Standing DEFAULT = new Standing(Permissions.DEFAULT, PrivateCallPolicy.DEFAULT);
  }

  public User {
    implicitAffiliations = List.copyOf(implicitAffiliations);
  }

  /** One with the default limits in private calls. */
  public User(
      String name,
      McpttId id,
      PublicId publicId,
      String displayName,
      Credentials credentials,
      int maxAffiliations,
      int maxGroupCalls,
      Permissions permissions,
      String organization,
      List<GroupId> implicitAffiliations,
      int maxFunctionalAliases,
      LocationConfiguration locationReporting) {
    this(
        name,
        id,
        publicId,
        displayName,
        credentials,
        maxAffiliations,
        maxGroupCalls,
        permissions,
        organization,
        implicitAffiliations,
        maxFunctionalAliases,
        locationReporting,
        PrivateCallPolicy.DEFAULT);
  }

  /** Whether whoever has proven to be one of the two is thereby the other. */
  public boolean logsInLike(User other) {
    return id.equals(other.id)
        && publicId.equals(other.publicId)
        && credentials.equals(other.credentials);
  }
}
