package org.tenfour.sip.event;

import java.util.Map;
import org.tenfour.wire.mime.Body;

/** What a {@link Watch} has to tell. */
sealed interface Report {
  /**
   * The content of a NOTIFY.
   *
   * @param more whether there is more that did not fit, and follows at once
   */
  record State(Body body, Map<String, String> headers, boolean more) implements Report {
    static State of(Body body) {
      return new State(body, Map.of(), false);
    }
  }

  /** No content. */
  enum Nothing implements Report {
    /** The subscriber knows it all. Never the answer to a subscriber who asked. */
    NEW,
    /** What was watched has ended. */
    LEFT,
    /** What was watched is out of sight, and the subscriber should ask again. */
    LOST
  }
}
