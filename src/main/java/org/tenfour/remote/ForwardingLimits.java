package org.tenfour.remote;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import org.tenfour.refusal.Warning;
import org.tenfour.settings.Keys;
import org.tenfour.settings.Settings;
import org.tenfour.wire.xml.ForwardingList;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/**
 * What ends a loop: several immediate forwardings of one call are allowed, and one of any other
 * kind.
 */
@Singleton
final class ForwardingLimits {
  static final String IMMEDIATE = "immediate";

  private final int immediate;

  @Inject
  ForwardingLimits(Settings settings) {
    immediate = settings.get(Keys.MAX_IMMEDIATE_FORWARDINGS);
  }

  /** Throws warning 174 when a call with this history may not be forwarded for this reason. */
  void check(McpttInfo history, String reason) {
    if (reason.equals(IMMEDIATE)
        ? ForwardingList.count(history, McpttParam.IMMEDIATE_FORWARDINGS) >= immediate
        : ForwardingList.count(history, McpttParam.OTHER_FORWARDINGS) > 0) {
      throw Warning.TOO_MANY_FORWARDINGS.refusal().exception();
    }
  }
}
