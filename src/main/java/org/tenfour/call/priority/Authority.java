package org.tenfour.call.priority;

import java.util.Optional;
import org.tenfour.call.PriorityState;
import org.tenfour.directory.CallPolicy;
import org.tenfour.directory.Permission;
import org.tenfour.directory.Permissions;
import org.tenfour.floor.Urgency;
import org.tenfour.wire.id.McpttId;

/** What one user may declare and cancel in one group (TS 29.379 6.6.3.1.8.1 to 6.6.3.1.8.6). */
public record Authority(McpttId user, Permissions permissions, CallPolicy policy) {
  boolean mayDeclare(Urgency urgency) {
    return switch (urgency) {
      case NORMAL -> true;
      case IMMINENT_PERIL ->
          policy.allowImminentPerilCall() && permissions.allows(Permission.IMMINENT_PERIL_CALL);
      case EMERGENCY ->
          policy.allowEmergencyCall() && permissions.allows(Permission.EMERGENCY_GROUP_CALL);
    };
  }

  boolean mayAlert() {
    return policy.allowEmergencyAlert() && permissions.allows(Permission.ACTIVATE_EMERGENCY_ALERT);
  }

  boolean mayCancelAlertOf(McpttId owner) {
    return permissions.allows(Permission.CANCEL_EMERGENCY_ALERT)
        && (owner.equals(user) || speaksForOthers());
  }

  /**
   * The state once this user has cancelled its urgency; empty for one who may not.
   *
   * @param owner whose declaration the request names. One's own is withdrawn alone, by anyone
   */
  Optional<PriorityState> cancel(PriorityState state, McpttId owner) {
    if (state.urgency() == Urgency.IMMINENT_PERIL
        && !permissions.allows(Permission.CANCEL_IMMINENT_PERIL)) {
      return Optional.empty();
    }
    if (owner.equals(user) && state.users().contains(user)) {
      return Optional.of(state.withdrawnBy(user));
    }
    return speaksForOthers() ? Optional.of(state.cancelled()) : Optional.empty();
  }

  private boolean speaksForOthers() {
    return permissions.allows(Permission.CANCEL_GROUP_EMERGENCY);
  }
}
