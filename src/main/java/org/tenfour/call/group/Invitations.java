package org.tenfour.call.group;

import java.util.Optional;
import org.tenfour.call.Invitation;
import org.tenfour.call.Notice;
import org.tenfour.call.PriorityState;
import org.tenfour.call.SessionId;
import org.tenfour.call.SessionType;
import org.tenfour.directory.Group;
import org.tenfour.directory.Member;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.xml.McpttParam;

/** Words the invitations of one call. */
final class Invitations {
  private final Scope scope;
  private final SessionId session;
  private final SessionType type;
  private final boolean broadcast;
  private final Roster roster;
  private Summoner summoner;

  /** The temporary group has asked that members answer by hand (TS 29.379 6.6.4.1.2). */
  boolean manual;

  Invitations(
      Scope scope,
      SessionId session,
      SessionType type,
      boolean broadcast,
      Roster roster,
      Summoner summoner) {
    this.scope = scope;
    this.session = session;
    this.type = type;
    this.broadcast = broadcast;
    this.roster = roster;
    this.summoner = summoner;
  }

  void inTheNameOf(Summoner declarer) {
    summoner = declarer;
  }

  /** In whose name they are. */
  McpttId user() {
    return summoner.user();
  }

  /** A member is invited to the temporary group that the call is part of, if there is one. */
  Invitation to(Leg leg, Group group, PriorityState priority, Optional<GroupId> partOf) {
    summoner = summoner.orDeclarer(priority, roster);
    Notice notice = summoner.notice(priority, broadcast, leg.role);
    if (leg.role == Role.UPLINK && group.members().values().stream().anyMatch(Member::required)) {
      notice = notice.with(McpttParam.REQUIRED, true); // TS 29.379 6.6.4.1.4
    }
    Optional<GroupId> temporary = leg.role.isLink() ? Optional.empty() : partOf;
    return new Invitation(
        session,
        type,
        temporary.orElse(scope.id()),
        summoner.user(),
        summoner.anonymous(),
        leg.media.local(),
        FloorTerms.offer(leg.member),
        priority.urgency(),
        temporary.isEmpty() ? notice : notice.with(McpttParam.ASSOCIATED_GROUP_ID, scope.id()),
        manual && temporary.isPresent());
  }
}
