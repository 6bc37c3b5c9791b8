package org.tenfour.call.group;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.tenfour.call.CallRequest;
import org.tenfour.call.Party;
import org.tenfour.call.PriorityState;
import org.tenfour.call.SessionType;
import org.tenfour.call.priority.Decision;
import org.tenfour.call.priority.PriorityCalls;
import org.tenfour.call.priority.Relayed;
import org.tenfour.directory.Group;
import org.tenfour.directory.Member;
import org.tenfour.floor.Urgency;
import org.tenfour.refusal.Refusal;
import org.tenfour.refusal.Warning;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;

/** The checks on an INVITE, in the order of TS 29.379 10.1.4.2, 10.1.4.5.1 and 10.2.3.1.1. */
final class CallChecks {
  private CallChecks() {}

  /** A request that has passed. */
  record Passed(Group group, Member member, Role role, Decision decision) {}

  /** One that comes from another group, which has checked its own member. */
  private static Passed checkLink(
      Scope scope,
      Patch patch,
      CallRequest request,
      GroupId other,
      PriorityState state,
      @Nullable GroupCall call) {
    Group group = scope.usableGroup();
    Role role = LinkChecks.check(scope, patch, group, other);
    Optional<Leg> uplink = call == null ? Optional.empty() : call.uplink();
    require(
        uplink.filter(leg -> !leg.participant.party().group().equals(other)).isEmpty(),
        Warning.GROUP_IS_REGROUPED);
    if (uplink.filter(leg -> leg.state == Leg.State.INVITED).isPresent()) {
      throw new Refusal(491, "this group's own request to the temporary group is pending")
          .exception();
    }
    if (call == null
        && SessionType.of(group) == SessionType.CHAT
        && request.indications().asked() == Urgency.NORMAL) {
      throw new Refusal(480, "nobody has joined the chat group").exception();
    }
    PriorityState next = Relayed.declare(state, request.indications(), scope.timers().now());
    return new Passed(
        group, role.standIn(new McpttId(other.uri())), role, new Decision(next, null));
  }

  /** Changes nothing, so that a refused request leaves no trace. */
  static Passed check(
      Scope scope,
      Patch patch,
      CallRequest request,
      Party party,
      PriorityState state,
      @Nullable GroupCall call) {
    if (party.focus()) {
      return checkLink(scope, patch, request, party.group(), state, call);
    }
    boolean rejoins = request.session() != null;
    if (rejoins && (call == null || !call.id.equals(request.session()))) {
      throw Warning.NO_SUCH_CALL.refusal().exception();
    }
    Group group = scope.usableGroup();
    Member member =
        group
            .member(party.user())
            .orElseThrow(
                (rejoins ? Warning.MAY_NOT_JOIN : Warning.NOT_A_MEMBER).refusal()::exception);
    boolean chat = group.type() == Group.Type.CHAT;
    require(
        chat == (request.type() == SessionType.CHAT),
        chat ? Warning.GROUP_IS_CHAT : Warning.GROUP_IS_PREARRANGED);
    require(!group.policy().preconfiguredOnly(), Warning.NO_CALL_ON_PRECONFIGURED);
    require(!rejoins || member.mayJoin(), Warning.MAY_NOT_JOIN);
    Decision decision =
        PriorityCalls.onInvite(
            state,
            scope.authorityOf(party.user(), group),
            request.indications(),
            scope.timers().now());
    boolean affiliated = !scope.clientsOf(party.user()).isEmpty();
    require(affiliated || request.affiliatesImplicitly(), Warning.NOT_AFFILIATED);
    if (chat) {
      require(member.mayJoin(), Warning.MAY_NOT_JOIN_CHAT);
    } else if (call == null) {
      require(member.mayInitiate(), Warning.MAY_NOT_INITIATE);
      require(
          decision.state().urgency() != Urgency.NORMAL
              || scope.affiliated().size() + (affiliated ? 0 : 1)
                  >= group.policy().minimumAffiliated(),
          Warning.ABANDONED_WITHOUT_REQUIRED);
    } else {
      require(member.mayJoin(), Warning.MAY_NOT_JOIN);
    }
    require(
        call == null || call.hasRoomFor(party, decision.state()), Warning.TOO_MANY_PARTICIPANTS);
    return new Passed(group, member, Role.MEMBER, decision);
  }

  private static void require(boolean condition, Warning otherwise) {
    if (!condition) {
      throw otherwise.refusal().exception();
    }
  }
}
