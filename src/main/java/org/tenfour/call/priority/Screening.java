package org.tenfour.call.priority;

import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.tenfour.call.Indications;
import org.tenfour.call.Notice;
import org.tenfour.call.PriorityState;
import org.tenfour.floor.Urgency;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/**
 * A request on its way to a partner's group, held to its sender's own permissions (TS 29.379
 * 6.6.2.1.4). What depends on the group's state is left to the partner.
 *
 * @param reply what the sender is to be told of a part that has been taken out
 */
public record Screening(Indications allowed, @Nullable Notice reply) {

  /** An INVITE. */
  public static Screening of(Authority sender, Indications indications) {
    PriorityCalls.validate(indications);
    PriorityCalls.authorise(sender, indications.asked());
    if (indications.raisesAlert() && !sender.mayAlert()) {
      return new Screening(
          new Indications(
              indications.info().with(McpttParam.ALERT_IND, false).without(McpttParam.MC_ORG),
              null,
              indications.resourcePriority()),
          Notice.EMPTY.with(McpttParam.EMERGENCY_IND, true).with(McpttParam.ALERT_IND, false));
    }
    return new Screening(indications, null);
  }

  /** A re-INVITE, which may also cancel. */
  public static Screening ofChange(Authority sender, Indications indications) {
    McpttInfo info = indications.info();
    if (indications.asked() != Urgency.NORMAL || indications.raisesAlert()) {
      return of(sender, indications);
    }
    checkCancellation(sender, info);
    if (info.isFalse(McpttParam.EMERGENCY_IND) && cancelsAlertUnduly(sender, info)) {
      return new Screening(
          new Indications(info.without(McpttParam.ALERT_IND), null, indications.resourcePriority()),
          Notice.EMPTY.with(McpttParam.ALERT_IND, true));
    }
    return new Screening(indications, null);
  }

  /** A MESSAGE, which passes whole or not at all. */
  public static void checkMessage(Authority sender, Indications indications) {
    if (indications.raisesAlert()) {
      Notifications.authoriseAlert(sender);
      return;
    }
    checkCancellation(sender, indications.info());
    if (cancelsAlertUnduly(sender, indications.info())) {
      throw Requests.forbidden(
          "cancel this alert", McpttInfo.EMPTY.with(McpttParam.ALERT_IND, true));
    }
  }

  private static boolean cancelsAlertUnduly(Authority sender, McpttInfo info) {
    return info.isFalse(McpttParam.ALERT_IND)
        && !sender.mayCancelAlertOf(Requests.owner(sender.user(), info));
  }

  private static void checkCancellation(Authority sender, McpttInfo info) {
    McpttId owner = Requests.owner(sender.user(), info);
    Urgency kind =
        info.isFalse(McpttParam.EMERGENCY_IND) ? Urgency.EMERGENCY : Urgency.IMMINENT_PERIL;
    PriorityState assumed = PriorityState.CALM.declaredBy(owner, kind, Instant.EPOCH);
    if (Requests.cancels(assumed, info) && sender.cancel(assumed, owner).isEmpty()) {
      throw Requests.forbidden(
          "cancel this " + Requests.nameOf(kind),
          McpttInfo.EMPTY.with(Requests.indicationOf(kind), true));
    }
  }
}
