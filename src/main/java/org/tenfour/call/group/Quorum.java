package org.tenfour.call.group;

import java.util.HashSet;
import java.util.Set;
import java.util.stream.Collectors;
import org.tenfour.directory.CallPolicy;
import org.tenfour.directory.Group;
import org.tenfour.directory.Member;
import org.tenfour.time.Timer;
import org.tenfour.wire.id.McpttId;

/** Whether enough members have accepted for a prearranged call to start (TS 29.379 6.6.3.3). */
final class Quorum {
  enum Verdict {
    WAIT,
    START,
    START_WITHOUT_REQUIRED,
    /** A required member is missing, and the group does not go on without. */
    ABANDON,
    /** Too few are left who could accept. */
    FAIL
  }

  private final CallPolicy policy;
  private final Set<McpttId> required;
  private final Timer tng1;
  private boolean expired;

  /** TNG1 starts before the invitations leave. */
  Quorum(Scope scope, Group group, Runnable onExpiry) {
    policy = group.policy();
    Set<McpttId> affiliated = scope.affiliated().keySet();
    required =
        group.members().values().stream()
            .filter(Member::required)
            .map(Member::id)
            .filter(affiliated::contains)
            .collect(Collectors.toSet());
    tng1 =
        required.isEmpty()
            ? Timer.STOPPED
            : scope
                .timers()
                .after(
                    policy.requiredTimeout(),
                    () -> {
                      expired = true;
                      onExpiry.run();
                    });
  }

  Verdict of(Roster roster) {
    Set<McpttId> missing = missing(roster);
    boolean refused = !new HashSet<>(roster.users(leg -> true)).containsAll(missing);
    if (refused && policy.abandonWithoutRequired()) {
      return Verdict.ABANDON;
    }
    if (roster.size() - 1 < policy.minimumToStart() || roster.size() < 2) {
      return Verdict.FAIL;
    }
    if (roster.present() - 1 < policy.minimumToStart()) {
      return Verdict.WAIT;
    }
    if (missing.isEmpty()) {
      return Verdict.START;
    }
    if (!expired && roster.present() < roster.size()) {
      return Verdict.WAIT;
    }
    return policy.abandonWithoutRequired() ? Verdict.ABANDON : Verdict.START_WITHOUT_REQUIRED;
  }

  /** An early answer promises a call, so one member's acceptance must be enough for it. */
  boolean allowsEarlyAnswer(Roster roster) {
    return policy.answerEarly() && policy.minimumToStart() <= 1 && missing(roster).isEmpty();
  }

  void stop() {
    tng1.cancel();
  }

  private Set<McpttId> missing(Roster roster) {
    Set<McpttId> missing = new HashSet<>(required);
    roster.users(Leg::isPresent).forEach(missing::remove);
    return missing;
  }
}
