package org.tenfour.call.group;

import org.jspecify.annotations.Nullable;
import org.tenfour.call.Indications;
import org.tenfour.call.MediaTerms;
import org.tenfour.call.Notice;
import org.tenfour.call.Party;
import org.tenfour.call.PriorityState;
import org.tenfour.call.priority.News;
import org.tenfour.floor.Urgency;
import org.tenfour.wire.id.AliasId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.xml.McpttParam;

/**
 * In whose name members are invited: the initiator, or whoever has upgraded the call since.
 *
 * @param endsPeril the user's emergency has replaced an imminent peril (TS 29.379 6.6.3.1.4)
 */
record Summoner(McpttId user, boolean anonymous, @Nullable AliasId alias, boolean endsPeril) {
  static Summoner of(Indications request, Party initiator, MediaTerms terms) {
    McpttId caller = request.info().get(McpttParam.CALLING_USER_ID).orElse(initiator.user());
    return new Summoner(caller, terms.anonymous(), request.alias(), false);
  }

  /** Another who has declared the group's urgency in this call, if this one has not. */
  Summoner orDeclarer(PriorityState priority, Roster roster) {
    if (priority.urgencyOf(user) != Urgency.NORMAL) {
      return this;
    }
    return priority.users().stream()
        .filter(other -> roster.of(other).stream().anyMatch(leg -> leg.declared != Urgency.NORMAL))
        .findFirst()
        .map(other -> new Summoner(other, false, null, endsPeril))
        .orElse(this);
  }

  /**
   * An ordinary call in a lasting emergency names nobody as being in it, but one in a lasting peril
   * has the indication (TS 29.379 10.1.4.1.1). Another group would take that for a declaration.
   */
  Notice notice(PriorityState priority, boolean broadcast, Role invited) {
    Notice notice = News.declaration(priority, user, Notice.EMPTY);
    if (priority.urgency() == Urgency.IMMINENT_PERIL && !invited.isLink()) {
      notice = notice.with(McpttParam.IMMINENT_PERIL_IND, true);
    }
    if (endsPeril && priority.urgency() == Urgency.EMERGENCY && !invited.isLink()) {
      notice = notice.with(McpttParam.IMMINENT_PERIL_IND, false);
    }
    if (broadcast) {
      notice = notice.with(McpttParam.BROADCAST_IND, true);
    }
    return alias == null || anonymous ? notice : notice.with(McpttParam.FUNCTIONAL_ALIAS, alias);
  }
}
