package org.tenfour.call.priority;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.tenfour.call.Alert;
import org.tenfour.call.Notice;
import org.tenfour.call.PriorityState;
import org.tenfour.floor.Urgency;
import org.tenfour.wire.id.AliasId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.xml.McpttParam;

/**
 * What the other members are told of a change in the priority state.
 *
 * @param changesUrgency those in the call hear of it by re-INVITE, and not by MESSAGE
 */
public record News(Notice notice, boolean changesUrgency) {

  /**
   * TS 29.379 6.6.3.1.3 and 6.6.3.1.6; TS 24.379 6.3.3.1.11 and 6.3.3.1.15.
   *
   * @param by null when it is the server's own doing
   * @param declares the user declares its urgency, perhaps not for the first time
   * @return empty for a change that concerns nobody else
   */
  public static Optional<News> of(
      PriorityState before,
      PriorityState after,
      @Nullable McpttId by,
      boolean declares,
      @Nullable AliasId alias) {
    boolean changesUrgency = before.urgency() != after.urgency();
    Notice notice = Notice.EMPTY;
    if (changesUrgency && before.urgency() != Urgency.NORMAL) {
      notice = notice.with(Requests.indicationOf(before.urgency()), false);
    }
    if (by != null && declares) {
      notice = declaration(after, by, notice);
    } else if (!before.alerts().containsAll(after.alerts())) {
      notice = after.alerts().get(after.alerts().size() - 1).addTo(notice);
    }
    for (Alert alert : before.alerts()) {
      if (after.alertOf(alert.user()).isEmpty()) {
        notice = notice.with(McpttParam.ALERT_IND, false);
        notice =
            alert.user().equals(by) ? notice : notice.with(McpttParam.ORIGINATED_BY, alert.user());
      }
    }
    if (notice.equals(Notice.EMPTY)) {
      return Optional.empty();
    }
    if (by != null) {
      notice = notice.with(McpttParam.CALLING_USER_ID, by);
    }
    if (alias != null) {
      notice = notice.with(McpttParam.FUNCTIONAL_ALIAS, alias);
    }
    return Optional.of(new News(notice, changesUrgency));
  }

  /** Adds the indications of a call that this user makes in this state (TS 29.379 6.6.3.1.4). */
  public static Notice declaration(PriorityState state, McpttId caller, Notice notice) {
    return switch (state.urgencyOf(caller)) {
      case NORMAL -> notice;
      case IMMINENT_PERIL -> notice.with(McpttParam.IMMINENT_PERIL_IND, true);
      case EMERGENCY -> {
        Notice emergency = notice.with(McpttParam.EMERGENCY_IND, true);
        yield state
            .alertOf(caller)
            .map(alert -> alert.addTo(emergency))
            .orElse(emergency.with(McpttParam.ALERT_IND, false));
      }
    };
  }
}
