package org.tenfour.call.group;

import org.jspecify.annotations.Nullable;
import org.tenfour.call.CallRequest;
import org.tenfour.call.MediaTerms;
import org.tenfour.call.Party;
import org.tenfour.call.PriorityState;
import org.tenfour.call.SessionType;
import org.tenfour.call.priority.Decision;
import org.tenfour.call.priority.PriorityCalls;
import org.tenfour.directory.Group;
import org.tenfour.directory.Member;
import org.tenfour.floor.Urgency;
import org.tenfour.refusal.Refusal;
import org.tenfour.refusal.Warning;

/** The checks on an INVITE, in the order of TS 29.379 10.1.4.2, 10.1.4.5.1 and 10.2.3.1.1. */
final class CallChecks {
  private CallChecks() {}

  /** A request that has passed. */
  record Passed(Group group, Member member, Decision decision) {}

  /** Those that need none of the group's state. */
  static MediaTerms checkForm(CallRequest request) {
    MediaTerms terms = request.terms();
    if (terms == null) {
      throw Refusal.noSpeechCodec().exception();
    }
    if (!request.featureTags()) {
      throw new Refusal(
              403, "Accept-Contact lacks the g.3gpp.mcptt or the MCPTT g.3gpp.icsi-ref feature tag")
          .exception();
    }
    if (request.focus() && request.type() == SessionType.CHAT) {
      throw new Refusal(403, "the Contact of a chat group's member has isfocus").exception();
    }
    PriorityCalls.validate(request.indications());
    return terms;
  }

  /** Changes nothing, so that a refused request leaves no trace. */
  static Passed check(
      Scope scope,
      CallRequest request,
      Party party,
      PriorityState state,
      @Nullable GroupCall call) {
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
    return new Passed(group, member, decision);
  }

  private static void require(boolean condition, Warning otherwise) {
    if (!condition) {
      throw otherwise.refusal().exception();
    }
  }
}
