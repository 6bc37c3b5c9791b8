package org.tenfour.radio;

import org.tenfour.floor.Urgency;
import org.tenfour.radio.PriorityStates.AlertState;
import org.tenfour.radio.PriorityStates.CallState;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/**
 * The state machines of TS 29.379 6.4.2 for one radio. The emergency and the alert outlast a call.
 */
final class PrivateStates {
  /** MEPP. */
  enum Priority {
    NO_EMERGENCY,
    IN_PROGRESS,
    CANCEL_PENDING,
    CONFIRM_PENDING
  }

  boolean emergencyState;

  /** MEPC. */
  CallState call = CallState.CAPABLE;

  /** MPEA. */
  AlertState alert = AlertState.NO_ALERT;

  Priority priority = Priority.NO_EMERGENCY;

  /** That of the call, until a change has been accepted. */
  Urgency urgency() {
    return priority == Priority.IN_PROGRESS || priority == Priority.CANCEL_PENDING
        ? Urgency.EMERGENCY
        : Urgency.NORMAL;
  }

  /** 6.4.2.2. */
  Urgency resourcePriority() {
    return priority != Priority.CANCEL_PENDING
            && (call != CallState.CAPABLE || priority == Priority.IN_PROGRESS)
        ? Urgency.EMERGENCY
        : Urgency.NORMAL;
  }

  /** 6.4.2.1. Gives the indications of the request. */
  McpttInfo declare(boolean withAlert) {
    emergencyState = true;
    call = call == CallState.CAPABLE ? CallState.REQUESTED : call;
    priority = priority == Priority.IN_PROGRESS ? priority : Priority.CONFIRM_PENDING;
    if (withAlert && alert == AlertState.NO_ALERT) {
      alert = AlertState.CONFIRM_PENDING;
    }
    return McpttInfo.EMPTY
        .with(McpttParam.EMERGENCY_IND, true)
        .with(McpttParam.ALERT_IND, withAlert);
  }

  /**
   * TS 24.379 6.2.8.3.4.
   *
   * @param qualified the answer had warning 149, so an INFO says what became of the alert
   */
  void granted(boolean qualified) {
    call = CallState.GRANTED;
    priority = Priority.IN_PROGRESS;
    alert = alert == AlertState.CONFIRM_PENDING && !qualified ? AlertState.INITIATED : alert;
  }

  /**
   * TS 24.379 6.2.8.3.5. A radio that may not declare is not held in a state where it cannot call.
   */
  void refused(boolean forbidden) {
    call = call == CallState.REQUESTED ? CallState.CAPABLE : call;
    priority = priority == Priority.CONFIRM_PENDING ? Priority.NO_EMERGENCY : priority;
    alert = alert == AlertState.CONFIRM_PENDING ? AlertState.NO_ALERT : alert;
    emergencyState &= !forbidden || call == CallState.GRANTED;
  }

  /** 6.4.2.3. Gives the indications of the request. */
  McpttInfo cancel(boolean withAlert) {
    priority = priority == Priority.IN_PROGRESS ? Priority.CANCEL_PENDING : priority;
    emergencyState &= !withAlert && alert != AlertState.NO_ALERT;
    McpttInfo info = McpttInfo.EMPTY.with(McpttParam.EMERGENCY_IND, false);
    if (!withAlert || alert == AlertState.NO_ALERT) {
      return info;
    }
    alert = AlertState.CANCEL_PENDING;
    return info.with(McpttParam.ALERT_IND, false);
  }

  /** 11.1.1.1.4. */
  void cancelled(boolean accepted, boolean qualified) {
    if (accepted) {
      priority = Priority.NO_EMERGENCY;
      call = CallState.CAPABLE;
    } else if (priority == Priority.CANCEL_PENDING) {
      priority = Priority.IN_PROGRESS;
    }
    if (alert == AlertState.CANCEL_PENDING && !(accepted && qualified)) {
      alertStands(!accepted);
    }
  }

  /** TS 24.379 6.2.8.3.7, and 11.1.1.1.3 where another has cancelled this radio's alert. */
  void alertStands(boolean stands) {
    alert = stands ? AlertState.INITIATED : AlertState.NO_ALERT;
    emergencyState = stands || (emergencyState && call != CallState.CAPABLE);
  }

  /** 11.1.1.1.2 and 11.1.1.1.3: what the other party has made of the call. */
  void told(Urgency urgency) {
    if (urgency == Urgency.EMERGENCY) {
      priority = Priority.IN_PROGRESS;
      return;
    }
    priority = priority == Priority.CONFIRM_PENDING ? priority : Priority.NO_EMERGENCY;
    if (call == CallState.GRANTED) {
      call = CallState.CAPABLE;
      emergencyState = alert != AlertState.NO_ALERT;
    }
  }

  /** A request that has no answer yet will get none. */
  void callEnded() {
    refused(false);
    cancelled(false, false);
    call = CallState.CAPABLE;
    priority = Priority.NO_EMERGENCY;
  }
}
