package org.tenfour.call.priority;

import java.nio.charset.StandardCharsets;
import java.time.Instant;
import org.tenfour.call.Alert;
import org.tenfour.call.Indications;
import org.tenfour.call.PriorityState;
import org.tenfour.floor.Urgency;
import org.tenfour.refusal.Refusal;
import org.tenfour.refusal.RefusedException;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.mime.Part;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/** What requests within and outside a call have in common. */
final class Requests {
  private Requests() {}

  static Alert alert(McpttId user, Indications indications, Instant now) {
    Part location = indications.location();
    return new Alert(
        user,
        now,
        indications.alias(),
        indications.info().get(McpttParam.MC_ORG).orElse(""),
        location == null ? null : new String(location.bytes(), StandardCharsets.UTF_8));
  }

  /** Whose alert or emergency a cancellation is about. */
  static McpttId owner(McpttId sender, McpttInfo info) {
    return info.get(McpttParam.ORIGINATED_BY).orElse(sender);
  }

  /** Whether the request cancels the urgency that the group has. */
  static boolean cancels(PriorityState state, McpttInfo info) {
    return switch (state.urgency()) {
      case NORMAL -> false;
      case IMMINENT_PERIL -> info.isFalse(McpttParam.IMMINENT_PERIL_IND);
      case EMERGENCY -> info.isFalse(McpttParam.EMERGENCY_IND);
    };
  }

  static McpttParam<Boolean> indicationOf(Urgency urgency) {
    return urgency == Urgency.EMERGENCY ? McpttParam.EMERGENCY_IND : McpttParam.IMMINENT_PERIL_IND;
  }

  static String nameOf(Urgency urgency) {
    return urgency == Urgency.EMERGENCY ? "emergency" : "imminent peril";
  }

  static RefusedException forbidden(String what, McpttInfo body) {
    return new Refusal(403, "the user is not authorised to " + what).with(body).exception();
  }
}
