package org.tenfour.participating;

import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.tenfour.alias.FunctionalAliases;
import org.tenfour.call.Indications;
import org.tenfour.call.PriorityChanged;
import org.tenfour.directory.Directory;
import org.tenfour.directory.User;
import org.tenfour.floor.Urgency;
import org.tenfour.location.Locations;
import org.tenfour.refusal.RefusedException;
import org.tenfour.wire.MalformedException;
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

  private static final int MAX_REASON_LENGTH = 128;

  private final Directory directory;
  private final FunctionalAliases aliases;
  private final Locations locations;

  @Inject
  public Vetting(Directory directory, FunctionalAliases aliases, Locations locations) {
    this.directory = directory;
    this.aliases = aliases;
    this.locations = locations;
  }

  /** The position that comes with an emergency or an alert counts once that is granted. */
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

  /** The user's latest emergency or alert has been accepted, here or by a partner. */
  public void granted(McpttId user) {
    locations.confirm(user);
  }

  /** An emergency is in force even when its call fails or the disk does. */
  void onPriorityChanged(@Observes PriorityChanged change) {
    change.state().users().forEach(this::granted);
    change.state().alerts().forEach(alert -> granted(alert.user()));
  }

  /**
   * What of a BYE may go to others. An identity or an indication in it would pass for the server's
   * word. A BYE is never refused, so a bad body counts as none.
   */
  public static McpttInfo ofBye(Supplier<McpttInfo> stated) {
    try {
      return stated
          .get()
          .get(McpttParam.RELEASE_REASON)
          .filter(reason -> reason.length() <= MAX_REASON_LENGTH)
          .map(reason -> McpttInfo.EMPTY.with(McpttParam.RELEASE_REASON, reason))
          .orElse(McpttInfo.EMPTY);
    } catch (MalformedException | RefusedException e) {
      return McpttInfo.EMPTY;
    }
  }
}
