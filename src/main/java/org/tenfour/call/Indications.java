package org.tenfour.call;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tenfour.floor.Urgency;
import org.tenfour.wire.MalformedException;
import org.tenfour.wire.id.AliasId;
import org.tenfour.wire.mime.Body;
import org.tenfour.wire.mime.Part;
import org.tenfour.wire.xml.LocationInfo;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/**
 * What a request says about emergencies, as the participating role has vetted it.
 *
 * @param info its functional alias is active, and its mc-org is the user's own
 * @param location the location-info that goes with an alert
 * @param resourcePriority what the Resource-Priority header stands for
 */
public record Indications(McpttInfo info, @Nullable Part location, Urgency resourcePriority) {
  public static final Indications NONE = new Indications(McpttInfo.EMPTY, null, Urgency.NORMAL);

  private static final List<McpttParam<?>> OF_A_PARTNER =
      List.of(
          McpttParam.CALLING_USER_ID,
          McpttParam.CALLING_GROUP_ID,
          McpttParam.EMERGENCY_IND,
          McpttParam.ALERT_IND,
          McpttParam.IMMINENT_PERIL_IND,
          McpttParam.BROADCAST_IND,
          McpttParam.MC_ORG,
          McpttParam.ASSOCIATED_GROUP_ID,
          McpttParam.ORIGINATED_BY,
          McpttParam.CLIENT_ID,
          McpttParam.ALERT_IND_RCVD,
          McpttParam.FUNCTIONAL_ALIAS,
          McpttParam.EMERGENCY_IND_RCVD);

  /**
   * What a partner says, whose own participating role has vetted it. A bad location counts as none.
   */
  public static Indications believed(McpttInfo info, Body body, Urgency resourcePriority) {
    Part location;
    try {
      location =
          LocationInfo.in(body)
              .flatMap(LocationInfo::report)
              .map(report -> LocationInfo.of(report).toPart())
              .orElse(null);
    } catch (MalformedException e) {
      location = null;
    }
    return new Indications(info.only(OF_A_PARTNER), location, resourcePriority);
  }

  public static Indications of(Notice notice, Urgency resourcePriority) {
    return new Indications(
        notice.info(), notice.attachments().stream().findFirst().orElse(null), resourcePriority);
  }

  public Notice notice() {
    return new Notice(info, location == null ? List.of() : List.of(location));
  }

  /** Without an alias of another domain than the user's, for which its partner cannot speak. */
  public Indications within(String domain) {
    AliasId alias = alias();
    return alias == null || alias.uri().endsWith("@" + domain)
        ? this
        : new Indications(info.without(McpttParam.FUNCTIONAL_ALIAS), location, resourcePriority);
  }

  /** The urgency of a call that had this one before. */
  public Urgency urgency(Urgency before) {
    if (asked() != Urgency.NORMAL) {
      return asked();
    }
    boolean cancelled =
        info.isFalse(
            before == Urgency.EMERGENCY ? McpttParam.EMERGENCY_IND : McpttParam.IMMINENT_PERIL_IND);
    return cancelled ? Urgency.NORMAL : before;
  }

  /** Whether a MESSAGE with these raises an alert or cancels anything. */
  public boolean isNotification() {
    return info.get(McpttParam.ALERT_IND).isPresent()
        || info.isFalse(McpttParam.EMERGENCY_IND)
        || info.isFalse(McpttParam.IMMINENT_PERIL_IND);
  }

  /** The kind of priority call that is asked for. */
  public Urgency asked() {
    if (info.is(McpttParam.EMERGENCY_IND)) {
      return Urgency.EMERGENCY;
    }
    return info.is(McpttParam.IMMINENT_PERIL_IND) ? Urgency.IMMINENT_PERIL : Urgency.NORMAL;
  }

  public boolean isAboutPriority() {
    return info.get(McpttParam.EMERGENCY_IND).isPresent()
        || info.get(McpttParam.IMMINENT_PERIL_IND).isPresent();
  }

  public boolean raisesAlert() {
    return info.is(McpttParam.ALERT_IND);
  }

  public @Nullable AliasId alias() {
    return info.get(McpttParam.FUNCTIONAL_ALIAS).orElse(null);
  }
}
