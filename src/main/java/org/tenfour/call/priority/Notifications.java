package org.tenfour.call.priority;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.tenfour.call.Indications;
import org.tenfour.call.Notice;
import org.tenfour.call.PriorityState;
import org.tenfour.floor.Urgency;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/** What a MESSAGE for emergency notification does to a group's priority state. */
public final class Notifications {
  private Notifications() {}

  /** The reply is the receipt of TS 24.379 6.3.3.1.20. */
  public static Decision onMessage(
      PriorityState state, Authority sender, Indications indications, Instant now) {
    return indications.raisesAlert()
        ? raise(state, sender, indications, now)
        : cancel(state, sender, indications.info());
  }

  /** TS 29.379 12.2.1. */
  private static Decision raise(
      PriorityState state, Authority sender, Indications indications, Instant now) {
    authoriseAlert(sender);
    return new Decision(
        state.with(Requests.alert(sender.user(), indications, now)),
        Notice.EMPTY.with(McpttParam.ALERT_IND, true).with(McpttParam.ALERT_IND_RCVD, true));
  }

  static void authoriseAlert(Authority sender) {
    if (!sender.mayAlert()) {
      throw Requests.forbidden(
          "raise an alert in this group", McpttInfo.EMPTY.with(McpttParam.ALERT_IND, false));
    }
  }

  /** TS 29.379 12.2.2 and TS 24.379 12.1.3.3. Either half may succeed without the other. */
  private static Decision cancel(PriorityState state, Authority sender, McpttInfo info) {
    McpttId owner = Requests.owner(sender.user(), info);
    boolean aboutAlert = info.isFalse(McpttParam.ALERT_IND);
    boolean alertGoes = aboutAlert && sender.mayCancelAlertOf(owner);
    boolean aboutUrgency = Requests.cancels(state, info);
    Optional<PriorityState> calmer = aboutUrgency ? sender.cancel(state, owner) : Optional.empty();
    if (!alertGoes && calmer.isEmpty() && (aboutAlert || aboutUrgency)) {
      McpttInfo body =
          aboutAlert ? McpttInfo.EMPTY.with(McpttParam.ALERT_IND, true) : McpttInfo.EMPTY;
      throw Requests.forbidden(
          "cancel this " + (aboutAlert ? "alert" : Requests.nameOf(state.urgency())),
          aboutUrgency ? body.with(Requests.indicationOf(state.urgency()), true) : body);
    }
    PriorityState next = calmer.orElse(state);
    Notice receipt = Notice.EMPTY;
    if (aboutAlert) {
      receipt =
          receipt.with(McpttParam.ALERT_IND, !alertGoes).with(McpttParam.ALERT_IND_RCVD, true);
    }
    for (Urgency kind : List.of(Urgency.EMERGENCY, Urgency.IMMINENT_PERIL)) {
      if (info.isFalse(Requests.indicationOf(kind))) {
        receipt = receipt.with(Requests.indicationOf(kind), next.urgency() == kind);
        receipt = aboutAlert ? receipt : receipt.with(McpttParam.EMERGENCY_IND_RCVD, true);
      }
    }
    return new Decision(alertGoes ? next.withoutAlertOf(owner) : next, receipt);
  }
}
