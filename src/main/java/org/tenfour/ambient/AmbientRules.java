package org.tenfour.ambient;

import java.util.List;
import org.tenfour.directory.DirectoryView;
import org.tenfour.directory.Partner;
import org.tenfour.directory.Permission;
import org.tenfour.refusal.Refusal;
import org.tenfour.refusal.RefusedException;
import org.tenfour.refusal.Warning;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.xml.AmbientListening;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/** Who may listen to whom. Each check throws its refusal. */
final class AmbientRules {
  private AmbientRules() {}

  /** TS 24.379 11.1.6.3.1.1 steps 4 to 9, and the local policy of 11.1.6.4.2 step 2. */
  static Listening vet(
      DirectoryView view,
      McpttId caller,
      McpttInfo info,
      List<McpttId> targets,
      boolean floorControl) {
    AmbientListening type =
        AmbientListening.in(info)
            .orElseThrow(
                Refusal.notAllowed("a missing or unknown ambient-listening-type")::exception);
    checkCaller(view, caller, type);
    if (targets.size() != 1
        || targets.contains(caller)
        || info.is(McpttParam.CALL_TO_FUNCTIONAL_ALIAS)) {
      throw Warning.NO_CALLED_PARTY.refusal().exception();
    }
    Listening listening = new Listening(caller, targets.get(0), type);
    checkTarget(view, listening);
    if (!floorControl) {
      throw new Refusal(488, "ambient listening needs AMR-WB and floor control").exception();
    }
    return listening;
  }

  /** Whether a call in progress would be allowed now. */
  static boolean allows(DirectoryView view, Listening listening) {
    try {
      checkCaller(view, listening.caller(), listening.type());
      checkTarget(view, listening);
      return true;
    } catch (RefusedException e) {
      return false;
    }
  }

  private static void checkCaller(DirectoryView view, McpttId caller, AmbientListening type) {
    Permission needed =
        type.callerListens()
            ? Permission.REQUEST_REMOTE_INITIATED_AMBIENT_LISTENING
            : Permission.REQUEST_LOCALLY_INITIATED_AMBIENT_LISTENING;
    require(
        view.homeOf(caller)
            .map(Partner::ambientListening)
            .or(() -> view.user(caller).map(user -> user.permissions().allows(needed)))
            .orElse(false),
        Warning.AMBIENT_LISTENING_NOT_AUTHORISED);
  }

  private static void checkTarget(DirectoryView view, Listening listening) {
    require(
        view.homeOf(listening.listener()).map(Partner::ambientListening).orElse(true),
        Warning.AMBIENT_LISTENING_NOT_AUTHORISED);
    view.user(listening.caller())
        .ifPresent(
            user -> {
              require(
                  user.permissions().allows(Permission.PRIVATE_CALL),
                  Warning.PRIVATE_NOT_AUTHORISED);
              require(
                  user.permissions().allows(Permission.PRIVATE_CALL_TO_ANY_USER)
                      || user.privateCalls().mayCall().contains(listening.called()),
                  Warning.MAY_NOT_CALL_THIS_USER);
            });
  }

  private static void require(boolean allowed, Warning otherwise) {
    if (!allowed) {
      throw otherwise.refusal().exception();
    }
  }
}
