package org.tenfour.call.priority;

import org.tenfour.call.Indications;
import org.tenfour.call.Notice;
import org.tenfour.directory.CallPolicy;
import org.tenfour.directory.Permission;
import org.tenfour.directory.Permissions;
import org.tenfour.floor.Urgency;
import org.tenfour.refusal.Refusal;
import org.tenfour.refusal.Warning;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/** Who may declare and cancel an emergency in a private call (TS 29.379 11.1.3.2 to 11.1.3.4). */
public final class PrivatePriority {
  private PrivatePriority() {}

  /** An INVITE, which cancels nothing. */
  public static Screening ofCall(Permissions sender, Indications indications) {
    PriorityCalls.validate(indications);
    if (indications.asked() == Urgency.IMMINENT_PERIL) {
      throw Warning.INVALID_COMBINATION.refusal().exception();
    }
    if (indications.asked() == Urgency.EMERGENCY
        && !sender.allows(Permission.EMERGENCY_PRIVATE_CALL)) {
      throw Requests.forbidden(
          "make an emergency private call",
          McpttInfo.EMPTY.with(McpttParam.EMERGENCY_IND, false).with(McpttParam.ALERT_IND, false));
    }
    if (indications.raisesAlert() && !sender.allows(Permission.ACTIVATE_EMERGENCY_ALERT)) {
      return new Screening(
          new Indications(
              indications.info().with(McpttParam.ALERT_IND, false).without(McpttParam.MC_ORG),
              null,
              indications.resourcePriority()),
          Notice.EMPTY.with(McpttParam.EMERGENCY_IND, true).with(McpttParam.ALERT_IND, false));
    }
    return new Screening(indications, null);
  }

  /** A re-INVITE, in a call that has an emergency or may have one. */
  public static Screening ofChange(McpttId user, Permissions sender, Indications indications) {
    McpttInfo info = indications.info();
    if (!info.isFalse(McpttParam.EMERGENCY_IND)
        || indications.raisesAlert()
        || indications.asked() != Urgency.NORMAL) {
      return ofCall(sender, indications);
    }
    boolean alertStays =
        info.isFalse(McpttParam.ALERT_IND)
            && !new Authority(user, sender, CallPolicy.DEFAULT)
                .mayCancelAlertOf(Requests.owner(user, info));
    if (!sender.allows(Permission.CANCEL_PRIVATE_EMERGENCY_CALL)) {
      McpttInfo body = McpttInfo.EMPTY.with(McpttParam.EMERGENCY_IND, true);
      throw Requests.forbidden(
          "cancel this emergency", alertStays ? body.with(McpttParam.ALERT_IND, true) : body);
    }
    return alertStays
        ? new Screening(
            new Indications(
                info.without(McpttParam.ALERT_IND).without(McpttParam.ORIGINATED_BY),
                null,
                indications.resourcePriority()),
            Notice.EMPTY.with(McpttParam.ALERT_IND, true))
        : new Screening(indications, null);
  }

  /** 11.1.3.2 step 7. */
  public static void checkResourcePriority(Indications indications, Urgency ofCall) {
    if (indications.resourcePriority() == Urgency.EMERGENCY
        && indications.asked() != Urgency.EMERGENCY
        && ofCall != Urgency.EMERGENCY) {
      throw new Refusal(403, "Resource-Priority is above that of the call").exception();
    }
  }
}
