package org.tenfour.radio.link;

import java.util.Optional;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.id.UnitId;

/** What a gateway that signals may ask about a radio's private call. */
public sealed interface UnitRequest {
  /** How the called party is asked to answer (TS 29.379 11.1.1.1.1, steps 9 and 10). */
  enum Answering {
    AUTO,
    MANUAL,
    FORCED
  }

  /**
   * Calls a number, or else a user. It is done when the call is answered.
   *
   * @param duplex without floor control
   */
  record Dial(
      Optional<UnitId> number,
      Optional<McpttId> user,
      Answering answering,
      boolean duplex,
      boolean emergency,
      boolean alert)
      implements UnitRequest {}

  record Answer() implements UnitRequest {}

  /** Declines a call that rings, withdraws one that has no answer yet, or ends one. */
  record HangUp() implements UnitRequest {}

  /** Makes the call an emergency. */
  record Upgrade(boolean alert) implements UnitRequest {}

  /** Ends the emergency, and with it the alert if asked. */
  record Cancel(boolean alert) implements UnitRequest {}
}
