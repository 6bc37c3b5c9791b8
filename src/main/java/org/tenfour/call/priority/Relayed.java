package org.tenfour.call.priority;

import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.tenfour.call.Alert;
import org.tenfour.call.Indications;
import org.tenfour.call.Notice;
import org.tenfour.call.PriorityState;
import org.tenfour.floor.Urgency;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/**
 * Changes of priority state between groups that are patched together. Each names one user, so that
 * a cancellation in one group cannot undo a declaration that crosses it from another.
 */
public final class Relayed {
  private Relayed() {}

  public static List<Notice> between(
      PriorityState before, PriorityState after, @Nullable McpttId by) {
    List<Notice> changes = new ArrayList<>();
    Set<McpttId> declared = new HashSet<>();
    for (McpttId user : after.users()) {
      if (before.urgencyOf(user) != after.urgency()) {
        declared.add(user);
        changes.add(
            News.declaration(after, user, Notice.EMPTY.with(McpttParam.CALLING_USER_ID, user)));
      }
    }
    for (Alert alert : after.alerts()) {
      boolean told = declared.contains(alert.user()) && after.urgency() == Urgency.EMERGENCY;
      if (!told && !before.alerts().contains(alert)) {
        changes.add(alert.addTo(Notice.EMPTY.with(McpttParam.CALLING_USER_ID, alert.user())));
      }
    }
    Notice cancellation =
        by == null ? Notice.EMPTY : Notice.EMPTY.with(McpttParam.CALLING_USER_ID, by);
    Map<McpttId, Notice> ended = new LinkedHashMap<>();
    for (McpttId user : before.users()) {
      if (after.urgencyOf(user) == Urgency.NORMAL
          && after.urgency().compareTo(before.urgency()) <= 0) {
        ended.put(user, cancellation.with(Requests.indicationOf(before.urgency()), false));
      }
    }
    for (Alert alert : before.alerts()) {
      if (after.alertOf(alert.user()).isEmpty()) {
        ended.put(
            alert.user(),
            ended.getOrDefault(alert.user(), cancellation).with(McpttParam.ALERT_IND, false));
      }
    }
    ended.forEach((user, notice) -> changes.add(notice.with(McpttParam.ORIGINATED_BY, user)));
    return changes;
  }

  /** One of those changes. The group that it comes from has authorised it. */
  public static PriorityState apply(PriorityState state, Indications change, Instant now) {
    McpttInfo info = change.info();
    McpttId owner = info.get(McpttParam.ORIGINATED_BY).orElse(null);
    if (owner == null) {
      return declare(state, change, now);
    }
    PriorityState next =
        Requests.cancels(state, info) && state.users().contains(owner)
            ? state.withdrawnBy(owner)
            : state;
    return info.isFalse(McpttParam.ALERT_IND) ? next.withoutAlertOf(owner) : next;
  }

  /** A re-INVITE of a group at another maker's server, whose cancellation is that of all. */
  public static PriorityState applyStandard(PriorityState state, Indications change, Instant now) {
    McpttInfo info = change.info();
    if (change.asked() != Urgency.NORMAL || !Requests.cancels(state, info)) {
      return declare(state, change, now);
    }
    return info.get(McpttParam.ORIGINATED_BY)
        .or(() -> info.get(McpttParam.CALLING_USER_ID))
        .filter(owner -> info.isFalse(McpttParam.ALERT_IND))
        .map(state::withoutAlertOf)
        .orElse(state)
        .cancelled();
  }

  /** What an INVITE of another group declares. An alert that is known already is no news. */
  public static PriorityState declare(PriorityState state, Indications change, Instant now) {
    McpttId user = change.info().get(McpttParam.CALLING_USER_ID).orElse(null);
    if (user == null) {
      return state;
    }
    PriorityState next = state.declaredBy(user, change.asked(), now);
    Alert alert = Requests.alert(user, change, now);
    boolean known =
        state
            .alertOf(user)
            .filter(old -> Objects.equals(old.location(), alert.location()))
            .isPresent();
    return change.raisesAlert() && !known ? next.with(alert) : next;
  }
}
