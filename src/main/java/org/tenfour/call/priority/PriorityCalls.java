package org.tenfour.call.priority;

import java.time.Instant;
import org.tenfour.call.Indications;
import org.tenfour.call.Notice;
import org.tenfour.call.PriorityState;
import org.tenfour.floor.Urgency;
import org.tenfour.refusal.Refusal;
import org.tenfour.refusal.RefusedException;
import org.tenfour.refusal.Warning;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/** What an INVITE or a re-INVITE does to a group's priority state. */
public final class PriorityCalls {
  private PriorityCalls() {}

  /** TS 24.379 6.3.3.1.17. */
  public static void validate(Indications indications) {
    boolean emergency = indications.asked() == Urgency.EMERGENCY;
    if (emergency
        ? indications.info().is(McpttParam.IMMINENT_PERIL_IND)
        : indications.raisesAlert()) {
      throw Warning.INVALID_COMBINATION.refusal().exception();
    }
  }

  /**
   * TS 29.379 10.1.4.2 and 10.2.3.1.1. An INVITE cancels nothing: clients set its indications to
   * false for an ordinary call.
   */
  public static Decision onInvite(
      PriorityState state, Authority sender, Indications indications, Instant now) {
    authorise(state, sender, indications);
    return declare(state, sender, indications, now, Notice.EMPTY, false);
  }

  /**
   * TS 29.379 10.1.4.7, 10.1.4.8, 10.2.3.1.2 and 10.2.3.1.3.
   *
   * @param repeats the leg has declared this before, as a session refresh does again
   */
  public static Decision onReinvite(
      PriorityState state,
      Authority sender,
      Indications indications,
      Instant now,
      boolean repeats) {
    validate(indications);
    authorise(state, sender, indications);
    McpttInfo info = indications.info();
    McpttId owner = Requests.owner(sender.user(), info);
    boolean cancelsAlert =
        info.isFalse(McpttParam.EMERGENCY_IND) && info.isFalse(McpttParam.ALERT_IND);
    PriorityState next = state;
    Notice reply = Notice.EMPTY;
    if (Requests.cancels(state, info) && indications.asked() == Urgency.NORMAL) {
      next =
          sender
              .cancel(state, owner)
              .orElseThrow(
                  () -> mayNotCancel(state, cancelsAlert && state.alertOf(owner).isPresent()));
      if (next.urgency() != Urgency.NORMAL) {
        reply = reply.with(Requests.indicationOf(next.urgency()), true);
      }
      if (cancelsAlert && state.urgency() == Urgency.EMERGENCY && sender.mayCancelAlertOf(owner)) {
        next = next.withoutAlertOf(owner);
      }
    }
    if (cancelsAlert && next.alertOf(owner).isPresent()) {
      reply = reply.with(McpttParam.ALERT_IND, true);
    }
    return declare(next, sender, indications, now, reply, repeats);
  }

  static void authorise(Authority sender, Urgency asked) {
    if (!sender.mayDeclare(asked)) {
      McpttInfo body = McpttInfo.EMPTY.with(Requests.indicationOf(asked), false);
      throw Requests.forbidden(
          "make an " + Requests.nameOf(asked) + " call in this group",
          asked == Urgency.EMERGENCY ? body.with(McpttParam.ALERT_IND, false) : body);
    }
  }

  private static void authorise(PriorityState state, Authority sender, Indications indications) {
    Urgency asked = indications.asked();
    authorise(sender, asked);
    Urgency claimed = indications.resourcePriority();
    if (claimed.compareTo(asked) > 0 && claimed.compareTo(state.urgency()) > 0) {
      throw new Refusal(403, "Resource-Priority is above that of the call").exception();
    }
  }

  /** 10.1.4.8 has the imminent peril indication false, although the peril goes on. */
  private static RefusedException mayNotCancel(PriorityState state, boolean alertStays) {
    McpttInfo body =
        McpttInfo.EMPTY.with(
            Requests.indicationOf(state.urgency()), state.urgency() == Urgency.EMERGENCY);
    return Requests.forbidden(
        "cancel this " + Requests.nameOf(state.urgency()),
        alertStays ? body.with(McpttParam.ALERT_IND, true) : body);
  }

  private static Decision declare(
      PriorityState state,
      Authority sender,
      Indications indications,
      Instant now,
      Notice soFar,
      boolean repeats) {
    PriorityState next = state.declaredBy(sender.user(), indications.asked(), now);
    Notice reply = soFar;
    if (indications.asked() == Urgency.IMMINENT_PERIL && next.urgency() == Urgency.EMERGENCY) {
      reply = reply.with(McpttParam.IMMINENT_PERIL_IND, false).with(McpttParam.EMERGENCY_IND, true);
    } else if (indications.raisesAlert() && !sender.mayAlert()) {
      reply = reply.with(McpttParam.EMERGENCY_IND, true).with(McpttParam.ALERT_IND, false);
    } else if (indications.raisesAlert()
        && !(repeats && state.alertOf(sender.user()).isPresent())) {
      next = next.with(Requests.alert(sender.user(), indications, now));
    }
    return new Decision(next, reply.equals(Notice.EMPTY) ? null : reply);
  }
}
