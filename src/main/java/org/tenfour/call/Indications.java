package org.tenfour.call;

import org.jspecify.annotations.Nullable;
import org.tenfour.floor.Urgency;
import org.tenfour.wire.id.AliasId;
import org.tenfour.wire.mime.Part;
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
