package org.tenfour.wire.xml;

import java.util.Optional;
import java.util.stream.Stream;

/** The two types of ambient listening call (TS 24.379 11.1.6). */
public enum AmbientListening {
  /** The caller listens. */
  REMOTE_INIT,
  /** The caller is listened to. */
  LOCAL_INIT;

  public static final String SESSION_TYPE = "ambient-listening";

  /** The feature-capability indicator that lets a client release the call (D.3). */
  public static final String RELEASE = "g.3gpp.mcptt.ambient-listening-call-release";

  /** Whether the session type is that of ambient listening. */
  public static boolean isAskedBy(McpttInfo info) {
    return info.get(McpttParam.SESSION_TYPE).filter(SESSION_TYPE::equalsIgnoreCase).isPresent();
  }

  /** Empty when the element is missing, or has another value. */
  public static Optional<AmbientListening> in(McpttInfo info) {
    return info.get(McpttParam.AMBIENT_LISTENING_TYPE)
        .flatMap(
            text ->
                Stream.of(values()).filter(type -> type.text().equalsIgnoreCase(text)).findFirst());
  }

  public boolean callerListens() {
    return this == REMOTE_INIT;
  }

  public String text() {
    return callerListens() ? "remote-init" : "local-init";
  }

  public McpttInfo toInfo() {
    return McpttInfo.EMPTY
        .with(McpttParam.SESSION_TYPE, SESSION_TYPE)
        .with(McpttParam.AMBIENT_LISTENING_TYPE, text());
  }
}
