package org.tenfour.client;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.tenfour.floor.Urgency;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.xml.LocationPoint;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/**
 * What the client believes of emergencies: each group's state, and the user's own (TS 24.379
 * 12.1.1.3, TS 29.379 6.4.1 and 10.1.2.6). Only the server's word changes it, so the pending states
 * of those clauses are the requests in flight, and a refusal has nothing to undo.
 */
final class Emergencies {
  private record State(Urgency urgency, Optional<McpttId> by) {}

  private static final State CALM = new State(Urgency.NORMAL, Optional.empty());

  private final McpttId self;
  private final Consumer<ClientEvent> events;
  private final Runnable changed;
  private final Map<GroupId, State> groups = new ConcurrentHashMap<>();
  private final Set<GroupId> ownCalls = new HashSet<>();
  private final Set<GroupId> ownAlerts = new HashSet<>();
  private final Set<Counterpart> ownPrivateCalls = new HashSet<>();

  /** {@code changed} runs whenever {@link #isUserInEmergency} may have. */
  Emergencies(McpttId self, Consumer<ClientEvent> events, Runnable changed) {
    this.self = self;
    this.events = events;
    this.changed = changed;
  }

  /** The indications that ask for a priority call. */
  static McpttInfo asking(Urgency urgency, boolean alert) {
    return switch (urgency) {
      case EMERGENCY ->
          McpttInfo.EMPTY.with(McpttParam.EMERGENCY_IND, true).with(McpttParam.ALERT_IND, alert);
      case IMMINENT_PERIL -> McpttInfo.EMPTY.with(McpttParam.IMMINENT_PERIL_IND, true);
      case NORMAL -> McpttInfo.EMPTY;
    };
  }

  /** Any thread may call this. */
  Urgency of(GroupId group) {
    return groups.getOrDefault(group, CALM).urgency();
  }

  /** The state that these indications leave a group or a private call in. */
  static Urgency after(Urgency now, McpttInfo info) {
    if (info.is(McpttParam.EMERGENCY_IND)) {
      return Urgency.EMERGENCY;
    } else if (info.is(McpttParam.IMMINENT_PERIL_IND)) {
      return Urgency.IMMINENT_PERIL;
    }
    var ending =
        now == Urgency.EMERGENCY ? McpttParam.EMERGENCY_IND : McpttParam.IMMINENT_PERIL_IND;
    return info.isFalse(ending) ? Urgency.NORMAL : now;
  }

  /** The MCPTT emergency state: an alert or an emergency call of the user's is not cancelled. */
  boolean isUserInEmergency() {
    return !ownCalls.isEmpty() || !ownAlerts.isEmpty() || !ownPrivateCalls.isEmpty();
  }

  /** Whether the user's own emergency or alert stands in a private call. */
  void inPrivateCall(Counterpart call, boolean own) {
    if (own ? ownPrivateCalls.add(call) : ownPrivateCalls.remove(call)) {
      changed.run();
    }
  }

  boolean hasOwnAlert(GroupId group) {
    return ownAlerts.contains(group);
  }

  /** The server has told of somebody's doing, by INVITE, INFO or MESSAGE. */
  void notified(GroupId group, McpttInfo info, Optional<LocationPoint> location) {
    Optional<McpttId> by = info.get(McpttParam.CALLING_USER_ID);
    Urgency urgency = after(of(group), info);
    boolean raised = info.is(McpttParam.EMERGENCY_IND) || info.is(McpttParam.IMMINENT_PERIL_IND);
    if (raised || urgency != of(group)) {
      enter(group, urgency, by);
    }
    Optional<McpttId> originator = info.get(McpttParam.ORIGINATED_BY);
    if (info.is(McpttParam.ALERT_IND) && by.isPresent()) {
      events.accept(
          new ClientEvent.AlertRaised(
              group,
              by.get(),
              info.get(McpttParam.FUNCTIONAL_ALIAS),
              info.get(McpttParam.MC_ORG),
              location));
    } else if (info.isFalse(McpttParam.ALERT_IND) && (!raised || originator.isPresent())) {
      // Beside a new emergency, "false" says only that no alert comes with it.
      originator.or(() -> by).ifPresent(user -> alertCancelled(group, user, by));
    }
    changed.run();
  }

  /**
   * The server has accepted a request of the user's.
   *
   * @param verdict its INFO or confirming MESSAGE, which contradicts each part that it refused
   * @return those parts, in words
   */
  List<String> accepted(
      GroupId group, McpttInfo asked, McpttInfo verdict, Optional<LocationPoint> location) {
    Verdict outcome = Verdict.on(asked, verdict);
    McpttInfo granted = outcome.granted().with(McpttParam.CALLING_USER_ID, self);
    if (granted.is(McpttParam.EMERGENCY_IND)) {
      ownCalls.add(group);
    }
    if (granted.is(McpttParam.ALERT_IND)) {
      ownAlerts.add(group);
    }
    notified(group, granted, location);
    if (verdict.is(McpttParam.EMERGENCY_IND)) {
      learn(group, Urgency.EMERGENCY);
    }
    return outcome.refused();
  }

  /** The group's state has come to light, with no word of who caused it. */
  void learn(GroupId group, Urgency urgency) {
    if (urgency != of(group)) {
      enter(group, urgency, Optional.empty());
      changed.run();
    }
  }

  /** Nobody will tell the client when the emergency of a group that it has left is over. */
  void forget(GroupId group) {
    groups.remove(group);
    ownCalls.remove(group);
    changed.run();
  }

  private void enter(GroupId group, Urgency urgency, Optional<McpttId> by) {
    State before = groups.getOrDefault(group, CALM);
    if (urgency == before.urgency() && (by.isEmpty() || by.equals(before.by()))) {
      return;
    }
    if (urgency == Urgency.NORMAL) {
      groups.remove(group);
    } else {
      groups.put(group, new State(urgency, by));
    }
    if (urgency != Urgency.EMERGENCY) {
      ownCalls.remove(group);
    }
    events.accept(new ClientEvent.UrgencyChanged(group, urgency, by));
  }

  private void alertCancelled(GroupId group, McpttId user, Optional<McpttId> by) {
    if (user.equals(self)) {
      ownAlerts.remove(group);
    }
    events.accept(new ClientEvent.AlertCancelled(group, user, by));
  }
}
