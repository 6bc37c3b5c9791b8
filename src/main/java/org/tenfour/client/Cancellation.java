package org.tenfour.client;

import java.util.Optional;
import org.tenfour.floor.Urgency;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/**
 * What to cancel in a group: its state, an alert, or an emergency and an alert at once.
 *
 * @param state the group's state to end; NORMAL leaves it as it is
 * @param originator whose alert it is, when not the user's own
 */
public record Cancellation(Urgency state, boolean alert, Optional<McpttId> originator) {
  public static final Cancellation EMERGENCY =
      new Cancellation(Urgency.EMERGENCY, false, Optional.empty());
  public static final Cancellation IMMINENT_PERIL =
      new Cancellation(Urgency.IMMINENT_PERIL, false, Optional.empty());
  public static final Cancellation ALERT = new Cancellation(Urgency.NORMAL, true, Optional.empty());

  public Cancellation {
    if (alert
        ? state == Urgency.IMMINENT_PERIL
        : state == Urgency.NORMAL || originator.isPresent()) {
      throw new IllegalArgumentException(
          "cancel an imminent peril, an emergency, an alert, or the last two");
    }
  }

  /** With the user's own alert. */
  public Cancellation withAlert() {
    return new Cancellation(state, true, Optional.empty());
  }

  public Cancellation withAlertOf(McpttId user) {
    return new Cancellation(state, true, Optional.of(user));
  }

  /** TS 29.379 6.4.1.3, 6.4.1.7 and 6.4.1.10. */
  McpttInfo indications(McpttId self) {
    McpttInfo info =
        switch (state) {
          case EMERGENCY -> McpttInfo.EMPTY.with(McpttParam.EMERGENCY_IND, false);
          case IMMINENT_PERIL -> McpttInfo.EMPTY.with(McpttParam.IMMINENT_PERIL_IND, false);
          case NORMAL -> McpttInfo.EMPTY;
        };
    if (alert) {
      info = info.with(McpttParam.ALERT_IND, false);
    }
    boolean others = originator.isPresent() && !originator.get().equals(self);
    return others ? info.with(McpttParam.ORIGINATED_BY, originator.get()) : info;
  }
}
