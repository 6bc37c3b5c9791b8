package org.tenfour.call.privatecall;

import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.tenfour.call.Indications;
import org.tenfour.call.Notice;
import org.tenfour.call.PrivateRequest;
import org.tenfour.call.SessionType;
import org.tenfour.floor.Urgency;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/** The in-progress emergency private call state of one call, and its alerts (TS 29.379 11.1.3). */
final class Emergency {
  private final Set<McpttId> declarers = new HashSet<>();
  private final Set<McpttId> alerts = new LinkedHashSet<>();
  private final StandingEmergencies standing;
  private final McpttId caller;

  /** Null in the kinds of call whose emergency is theirs alone (11.1.3.2 step 8 c). */
  private final @Nullable McpttId called;

  /**
   * The caller's emergency from an earlier call gives this one its priority (11.1.3.1 step 6 b).
   */
  private boolean inherited;

  Emergency(StandingEmergencies standing, McpttId caller, PrivateRequest request) {
    this.standing = standing;
    this.caller = caller;
    called = request.type() == SessionType.PRIVATE ? request.targets().get(0) : null;
    inherited = called != null && standing.stands(caller, called);
  }

  /** Follows the authorised INVITE, which cancels nothing. Gives what the called user is told. */
  Notice open(Indications indications) {
    return indications.asked() == Urgency.EMERGENCY
        ? follow(caller, indications).orElse(Notice.EMPTY)
        : Notice.EMPTY;
  }

  Urgency urgency() {
    return declarers.isEmpty() && !inherited ? Urgency.NORMAL : Urgency.EMERGENCY;
  }

  Urgency urgencyOf(McpttId user) {
    return declarers.contains(user) ? Urgency.EMERGENCY : Urgency.NORMAL;
  }

  List<McpttId> alerts() {
    return List.copyOf(alerts);
  }

  /** Whether these cancel only what is not there, as some clients' session refreshes do. */
  boolean isUntouchedBy(Indications indications) {
    return indications.asked() == Urgency.NORMAL
        && !indications.raisesAlert()
        && (!indications.isAboutPriority() || (urgency() == Urgency.NORMAL && alerts.isEmpty()));
  }

  /**
   * Follows an authorised request.
   *
   * @return what the other party is to be told; empty when nothing has changed
   */
  Optional<Notice> follow(McpttId sender, Indications indications) {
    McpttInfo info = indications.info();
    if (indications.asked() == Urgency.EMERGENCY) {
      if (called != null) {
        standing.declare(sender, sender.equals(caller) ? called : caller);
      }
      boolean declared = declarers.add(sender);
      boolean raised = indications.raisesAlert() && alerts.add(sender);
      return declared || raised ? Optional.of(declaration(indications)) : Optional.empty();
    }
    if (!info.isFalse(McpttParam.EMERGENCY_IND)) {
      return Optional.empty();
    }
    boolean ended = urgency() == Urgency.EMERGENCY;
    if (called != null) {
      standing.cancel(caller, called);
    }
    inherited = false;
    declarers.clear();
    if (info.isFalse(McpttParam.ALERT_IND)
        && alerts.remove(info.get(McpttParam.ORIGINATED_BY).orElse(sender))) {
      return Optional.of(
          new Notice(
              info.only(
                  List.of(
                      McpttParam.EMERGENCY_IND, McpttParam.ALERT_IND, McpttParam.ORIGINATED_BY))));
    }
    return ended
        ? Optional.of(Notice.EMPTY.with(McpttParam.EMERGENCY_IND, false))
        : Optional.empty();
  }

  /** 11.1.3.1 step 3. */
  private static Notice declaration(Indications indications) {
    if (!indications.raisesAlert()) {
      return Notice.EMPTY.with(McpttParam.EMERGENCY_IND, true).with(McpttParam.ALERT_IND, false);
    }
    return new Notice(
        indications
            .info()
            .only(List.of(McpttParam.EMERGENCY_IND, McpttParam.ALERT_IND, McpttParam.MC_ORG)),
        indications.notice().attachments());
  }
}
