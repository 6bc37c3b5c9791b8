package org.tenfour.ambient;

import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/** Why the server ends an ambient listening call (TS 24.379 11.1.6.4.3). */
enum ReleaseReason {
  ADMINISTRATOR("administrator-action"),
  EXPIRY("private-call-expiry"),
  CALL_FOR_CLIENT("call-request-for-listened-to-client"),
  CALL_BY_CLIENT("call-request-initiated-by-listened-to-client");

  private final String text;

  ReleaseReason(String text) {
    this.text = text;
  }

  McpttInfo toInfo() {
    return McpttInfo.EMPTY.with(McpttParam.RELEASE_REASON, text);
  }
}
