package org.tenfour.call.group;

import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.function.Function;
import org.tenfour.call.OfferedSeat;
import org.tenfour.call.Participant;
import org.tenfour.call.priority.Authority;
import org.tenfour.directory.Group;
import org.tenfour.refusal.Warning;
import org.tenfour.time.Scheduler;
import org.tenfour.wire.id.ClientId;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;

/**
 * What the parts of one group's controller share.
 *
 * @param owner runs the group's events, one at a time
 * @param timers its tasks run on the owner
 */
record Scope(
    GroupId id,
    Surroundings around,
    Executor owner,
    Scheduler timers,
    Function<Participant, OfferedSeat> seats) {

  Map<McpttId, Set<ClientId>> affiliated() {
    return around.membership().affiliatedTo(id);
  }

  Set<ClientId> clientsOf(McpttId user) {
    return around.membership().clientsOf(user, id);
  }

  boolean isAtPartner(GroupId other) {
    return around.directory().view().homeOf(other).isPresent();
  }

  Optional<Group> group() {
    return around.directory().view().group(id);
  }

  /** TS 24.379 6.3.5.2. */
  Group usableGroup() {
    Group group = group().orElseThrow(Warning.NO_GROUP_DOCUMENT.refusal()::exception);
    if (group.disabled()) {
      throw Warning.GROUP_DISABLED.refusal().exception();
    }
    return group;
  }

  Authority authorityOf(McpttId user, Group group) {
    return new Authority(user, around.permissionsOf(user), group.policy());
  }
}
