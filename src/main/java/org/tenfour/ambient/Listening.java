package org.tenfour.ambient;

import java.util.Map;
import org.tenfour.call.Commencement;
import org.tenfour.call.Enclosures;
import org.tenfour.call.Invitation;
import org.tenfour.call.Notice;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.xml.AmbientListening;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/** An ambient listening call, by the three things that identify one in TS 24.379 11.1.6.4.3. */
public record Listening(McpttId caller, McpttId called, AmbientListening type) {
  static final String FEATURE_CAPS = "Feature-Caps";
  static final String MAY_RELEASE = "*;+" + AmbientListening.RELEASE;

  public McpttId listener() {
    return type.callerListens() ? caller : called;
  }

  public McpttId listenedTo() {
    return type.callerListens() ? called : caller;
  }

  boolean listens(boolean isCaller) {
    return isCaller == type.callerListens();
  }

  /** The listened-to client is never told a reason. */
  McpttInfo parting(boolean toCaller, McpttInfo reason) {
    return listens(toCaller) ? reason : McpttInfo.EMPTY;
  }

  /**
   * 11.1.6.4.1 steps 6 and 7, and 11.1.6.3.2.1 step 6. Nothing else of the request is passed on.
   */
  Invitation mark(Invitation plain) {
    return plain
        .with(Commencement.FORCED_AUTOMATIC)
        .with(Notice.EMPTY.with(McpttParam.AMBIENT_LISTENING_TYPE, type.text()))
        .with(
            new Enclosures(
                type.callerListens()
                    ? Map.of("Alert-Info", "<file:///dev/null>")
                    : Map.of(FEATURE_CAPS, MAY_RELEASE),
                plain.enclosures().keyManagement()));
  }
}
