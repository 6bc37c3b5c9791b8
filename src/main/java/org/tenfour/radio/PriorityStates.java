package org.tenfour.radio;

import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.tenfour.call.Indications;
import org.tenfour.floor.Urgency;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/**
 * The state machines of TS 29.379 6.4.1 for one group: the link's view of the group, and the states
 * of each of its users. Being in the emergency state in one group changes nothing in another.
 */
final class PriorityStates {
  /** MEGC 1 to 3, and MIGC 1 to 3. */
  enum CallState {
    CAPABLE,
    REQUESTED,
    GRANTED
  }

  /** MEA 1 to 4. */
  enum AlertState {
    NO_ALERT,
    CONFIRM_PENDING,
    INITIATED,
    CANCEL_PENDING
  }

  /** One user's. MEG and MIG are "confirm-pending" while the call state is REQUESTED. */
  static final class Own {
    boolean emergencyState;
    CallState emergencyCall = CallState.CAPABLE;
    CallState perilCall = CallState.CAPABLE;
    AlertState alert = AlertState.NO_ALERT;

    /** Whose alert the latest request was about, since a receipt or an INFO does not say. */
    Optional<McpttId> asked = Optional.empty();
  }

  private final Map<McpttId, Own> users = new HashMap<>();
  private Urgency group = Urgency.NORMAL;

  /** MEG 2 or MIG 2: what is in progress in the group. */
  Urgency group() {
    return group;
  }

  Own of(McpttId user) {
    return users.computeIfAbsent(user, first -> new Own());
  }

  boolean hasDeclared(McpttId user, Urgency urgency) {
    Own own = of(user);
    return own.emergencyCall == CallState.GRANTED
        || (urgency == Urgency.IMMINENT_PERIL
            && (own.perilCall == CallState.GRANTED || group == Urgency.EMERGENCY));
  }

  /** 6.4.1.1 and 6.4.1.6. Gives the indications of the request. */
  McpttInfo declare(McpttId user, Urgency urgency, boolean alert) {
    Own own = of(user);
    if (urgency == Urgency.IMMINENT_PERIL) {
      own.perilCall = CallState.REQUESTED;
      return McpttInfo.EMPTY.with(McpttParam.IMMINENT_PERIL_IND, true);
    }
    own.emergencyState = true;
    own.emergencyCall =
        own.emergencyCall == CallState.CAPABLE ? CallState.REQUESTED : own.emergencyCall;
    McpttInfo info = McpttInfo.EMPTY.with(McpttParam.EMERGENCY_IND, true);
    if (own.alert != AlertState.NO_ALERT) {
      return info;
    }
    if (alert) {
      own.alert = AlertState.CONFIRM_PENDING;
      own.asked = Optional.of(user);
    }
    return info.with(McpttParam.ALERT_IND, alert);
  }

  /** 12.1.1. */
  McpttInfo alert(McpttId user) {
    of(user).asked = Optional.of(user);
    return McpttInfo.EMPTY.with(McpttParam.ALERT_IND, true);
  }

  /** 6.4.1.2 and 6.4.1.8: what the Resource-Priority of a request with these stands for. */
  Urgency resourcePriority(McpttInfo info) {
    if (info.isFalse(McpttParam.EMERGENCY_IND) || info.isFalse(McpttParam.IMMINENT_PERIL_IND)) {
      return Urgency.NORMAL;
    }
    return Collections.max(List.of(group, new Indications(info, null, Urgency.NORMAL).asked()));
  }

  /**
   * 6.4.1.4.
   *
   * @param qualified the answer had warning 149, so an INFO says what was not granted
   */
  void granted(McpttId user, Urgency urgency, boolean qualified) {
    Own own = of(user);
    if (urgency == Urgency.EMERGENCY) {
      own.emergencyCall = CallState.GRANTED;
      own.perilCall = CallState.CAPABLE;
      own.alert =
          own.alert == AlertState.CONFIRM_PENDING && !qualified ? AlertState.INITIATED : own.alert;
    } else if (!qualified) {
      own.perilCall = CallState.GRANTED;
    }
  }

  /**
   * 6.4.1.5. A user who may not declare is not held in the emergency state, where it could not
   * talk.
   */
  void refused(McpttId user, McpttInfo sent, boolean forbidden) {
    Own own = of(user);
    if (sent.is(McpttParam.EMERGENCY_IND)) {
      own.emergencyCall = CallState.CAPABLE;
      own.alert = sent.is(McpttParam.ALERT_IND) ? AlertState.NO_ALERT : own.alert;
      own.emergencyState &= !forbidden;
    } else {
      own.perilCall = CallState.CAPABLE;
    }
  }

  /** 6.4.1.9, and the receipt of a MESSAGE. Gives the user whose alert it speaks of. */
  Optional<McpttId> informed(McpttId user, McpttInfo info) {
    Own own = of(user);
    if (info.isFalse(McpttParam.IMMINENT_PERIL_IND)) {
      own.perilCall = CallState.CAPABLE;
    }
    Optional<McpttId> owner = info.get(McpttParam.ALERT_IND).flatMap(stated -> own.asked);
    if (owner.equals(Optional.of(user))) {
      alertStands(user, info.is(McpttParam.ALERT_IND));
    }
    return owner;
  }

  /**
   * 6.4.1.3, 6.4.1.7 and 6.4.1.10.
   *
   * @param of whose emergency and alert, if not the user's own
   */
  McpttInfo cancel(McpttId user, boolean urgency, boolean alert, Optional<McpttId> of) {
    Own own = of(user);
    McpttInfo info = McpttInfo.EMPTY;
    if (urgency) {
      // After a restart the group's state may be unknown, and an emergency is the likelier.
      info =
          info.with(
              group == Urgency.IMMINENT_PERIL
                  ? McpttParam.IMMINENT_PERIL_IND
                  : McpttParam.EMERGENCY_IND,
              false);
    }
    if (alert) {
      info = info.with(McpttParam.ALERT_IND, false);
      if (of.isEmpty() && own.alert != AlertState.NO_ALERT) {
        own.alert = AlertState.CANCEL_PENDING;
      }
    }
    own.asked = alert ? Optional.of(of.orElse(user)) : Optional.empty();
    if (urgency && of.isEmpty() && (alert || own.alert == AlertState.NO_ALERT)) {
      // Whatever the answer: an emergency call that never came about has nothing to cancel.
      own.emergencyState = false;
    }
    return of.isPresent() ? info.with(McpttParam.ORIGINATED_BY, of.get()) : info;
  }

  /** 10.1.2.4 and 10.1.2.5: the answer to a cancellation. */
  void cancelled(McpttId user, McpttInfo sent, boolean accepted) {
    Own own = of(user);
    if (accepted
        && (sent.isFalse(McpttParam.EMERGENCY_IND)
            || sent.isFalse(McpttParam.IMMINENT_PERIL_IND))) {
      calm(own);
    }
    if (own.alert == AlertState.CANCEL_PENDING) {
      alertStands(user, !accepted);
    }
  }

  void alertStands(McpttId user, boolean stands) {
    Own own = of(user);
    own.alert = stands ? AlertState.INITIATED : AlertState.NO_ALERT;
    own.emergencyState = stands || own.emergencyCall != CallState.CAPABLE;
  }

  /** 10.1.2.2 and 10.1.2.6. False when it is no news. */
  boolean groupIs(Urgency urgency) {
    if (urgency == group) {
      return false;
    }
    for (Own own : users.values()) {
      if (own.perilCall == CallState.GRANTED && urgency != Urgency.IMMINENT_PERIL) {
        own.perilCall = CallState.CAPABLE;
      }
      if (own.emergencyCall == CallState.GRANTED && urgency != Urgency.EMERGENCY) {
        calm(own);
      }
    }
    group = urgency;
    return true;
  }

  private static void calm(Own own) {
    own.emergencyCall = CallState.CAPABLE;
    own.perilCall = CallState.CAPABLE;
    own.emergencyState = own.alert != AlertState.NO_ALERT;
  }
}
