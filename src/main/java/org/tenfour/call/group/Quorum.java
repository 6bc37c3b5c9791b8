package org.tenfour.call.group;

import java.util.HashSet;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.tenfour.call.SessionId;
import org.tenfour.call.SessionType;
import org.tenfour.directory.CallPolicy;
import org.tenfour.directory.Group;
import org.tenfour.directory.Member;
import org.tenfour.time.Timer;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;

/**
 * Whether enough members have accepted for a prearranged call to start (TS 29.379 6.6.3.3). A
 * linked group that has required members counts as one itself (10.1.4.2).
 */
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

  private final Scope scope;
  private final CallPolicy policy;
  private final Roster roster;
  private final Runnable onExpiry;
  private final Set<McpttId> members;
  private final Set<McpttId> groups = new HashSet<>();
  private Timer tng1 = Timer.STOPPED;
  private boolean expired;

  /**
   * TNG1 starts before the invitations to members leave.
   *
   * @param elsewhere whether a member hears the call through another constituent
   */
  Quorum(Scope scope, Group group, Roster roster, Predicate<McpttId> elsewhere, Runnable onExpiry) {
    this.scope = scope;
    this.roster = roster;
    this.onExpiry = onExpiry;
    policy = group.policy();
    members = requiredOf(group).filter(elsewhere.negate()).collect(Collectors.toSet());
    if (!members.isEmpty()) {
      startTng1();
    }
  }

  /** Our own groups need not say that they have required members, which could come too late. */
  void requireLinks(McpttId caller) {
    for (Leg leg : roster.all()) {
      if (leg.role.isLink()
          && !leg.isPresent()
          && reachedThrough(leg.participant.party().group())
              .flatMap(this::requiredOf)
              .anyMatch(user -> !user.equals(caller))) {
        require(leg);
      }
    }
  }

  void require(Leg link) {
    if (link.role.isLink()) {
      if (members.isEmpty() && groups.isEmpty()) {
        startTng1();
      }
      groups.add(link.member.id());
    }
  }

  /** The groups of this server whose members a link to this one invites. */
  private Stream<Group> reachedThrough(GroupId other) {
    return own(other)
        .flatMap(
            group ->
                Stream.concat(
                    Stream.of(group),
                    group.constituents().stream()
                        .filter(id -> !id.equals(scope.id()))
                        .flatMap(this::own)))
        .filter(group -> SessionType.of(group) == SessionType.PREARRANGED);
  }

  private Stream<Group> own(GroupId id) {
    return scope
        .around()
        .directory()
        .view()
        .group(id)
        .filter(group -> !group.disabled() && !scope.isAtPartner(id))
        .stream();
  }

  private Stream<McpttId> requiredOf(Group group) {
    return group.members().values().stream()
        .filter(Member::required)
        .map(Member::id)
        .filter(user -> !scope.around().membership().clientsOf(user, group.id()).isEmpty());
  }

  private void startTng1() {
    tng1 =
        scope
            .timers()
            .after(
                policy.requiredTimeout(),
                () -> {
                  expired = true;
                  onExpiry.run();
                });
  }

  /** Another group that has to wait for required members is told so (TS 29.379 6.6.4.2.2.1). */
  Verdict verdict(SessionId session) {
    Set<McpttId> missing = missing();
    Verdict verdict = links().anyMatch(Link::awaitsInfo) ? Verdict.WAIT : count(missing);
    if (verdict == Verdict.WAIT && !missing.isEmpty()) {
      for (Leg leg : roster.all()) {
        if (leg.role.isLink() && leg.unanswered != null && !leg.toldOfRequired) {
          leg.toldOfRequired = true;
          leg.unanswered.awaitsRequired(session);
        }
      }
    }
    return verdict;
  }

  private Verdict count(Set<McpttId> missing) {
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
  boolean allowsEarlyAnswer() {
    return policy.answerEarly() && policy.minimumToStart() <= 1 && missing().isEmpty();
  }

  void stop() {
    tng1.cancel();
  }

  private Set<McpttId> missing() {
    Set<McpttId> missing = new HashSet<>(members);
    // A constituent whose talker goes unanswered would leave the call.
    if (links().noneMatch(Link::wasInProgress)) {
      missing.addAll(groups);
    }
    roster.users(Leg::isPresent).forEach(missing::remove);
    return missing;
  }

  private Stream<Link> links() {
    return roster.all().stream()
        .map(leg -> leg.participant)
        .filter(Link.class::isInstance)
        .map(Link.class::cast);
  }
}
