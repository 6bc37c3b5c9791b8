package org.tenfour.participating;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import org.tenfour.alias.FunctionalAliases;
import org.tenfour.call.Indications;
import org.tenfour.directory.Directory;
import org.tenfour.directory.User;
import org.tenfour.floor.Urgency;
import org.tenfour.location.Locations;
import org.tenfour.wire.id.AliasId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.mime.Body;
import org.tenfour.wire.mime.Part;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/**
 * Makes what a client says about itself fit to be passed on (TS 24.379 12.1.2.1, steps 8 to 10).
 */
@Singleton
public final class Vetting {
  private static final List<McpttParam<?>> BELIEVED =
      List.of(
          McpttParam.EMERGENCY_IND,
          McpttParam.ALERT_IND,
          McpttParam.IMMINENT_PERIL_IND,
          McpttParam.BROADCAST_IND,
          McpttParam.ASSOCIATED_GROUP_ID,
          McpttParam.ORIGINATED_BY,
          McpttParam.CLIENT_ID);

  private final Directory directory;
  private final FunctionalAliases aliases;
  private final Locations locations;

  @Inject
  public Vetting(Directory directory, FunctionalAliases aliases, Locations locations) {
    this.directory = directory;
    this.aliases = aliases;
    this.locations = locations;
  }

  public Indications of(McpttId user, McpttInfo stated, Body body, Urgency resourcePriority) {
    McpttInfo info = stated.only(BELIEVED);
    Optional<AliasId> alias =
        stated.get(McpttParam.FUNCTIONAL_ALIAS).filter(aliases.activeFor(user)::contains);
    if (alias.isPresent()) {
      info = info.with(McpttParam.FUNCTIONAL_ALIAS, alias.get());
    }
    boolean alert = info.is(McpttParam.ALERT_IND);
    String organization = directory.view().user(user).map(User::organization).orElse("");
    if (alert && !organization.isEmpty()) {
      info = info.with(McpttParam.MC_ORG, organization);
    }
    Part location =
        alert || info.is(McpttParam.EMERGENCY_IND) ? locations.withAlert(user, body) : null;
    return new Indications(info, alert ? location : null, resourcePriority);
  }
}
