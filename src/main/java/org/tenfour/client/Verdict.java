package org.tenfour.client;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/**
 * What the server granted of an emergency, imminent peril or alert request, and in words what not.
 */
record Verdict(McpttInfo granted, List<String> refused) {
  /** The server's INFO or confirming MESSAGE contradicts each part that it refused. */
  static Verdict on(McpttInfo asked, McpttInfo said) {
    List<String> refused = new ArrayList<>();
    McpttInfo granted = asked;
    for (var part :
        List.of(
            Map.entry(McpttParam.EMERGENCY_IND, "the emergency"),
            Map.entry(McpttParam.IMMINENT_PERIL_IND, "the imminent peril"),
            Map.entry(McpttParam.ALERT_IND, "the alert"))) {
      McpttParam<Boolean> indication = part.getKey();
      if (asked.is(indication) && said.isFalse(indication)) {
        refused.add(part.getValue() + " was not allowed");
        granted = granted.without(indication);
      } else if (asked.isFalse(indication) && said.is(indication)) {
        refused.add(part.getValue() + " was not cancelled");
        granted = granted.without(indication);
      }
    }
    return new Verdict(granted, refused);
  }
}
