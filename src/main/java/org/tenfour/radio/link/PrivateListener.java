package org.tenfour.radio.link;

import java.util.Optional;
import java.util.concurrent.CompletionStage;
import org.tenfour.floor.Urgency;
import org.tenfour.wire.id.UnitId;

/** A link's private calls, as a {@link UnitLink} sees them. A radio has one at a time. */
public interface PrivateListener {
  /** How many a link has at once. */
  int MAX_CALLS = 64;

  void keyed(UnitId radio, Urgency urgency);

  /** As {@link LinkListener#speech}, in the call that the radio is in. */
  void speech(UnitId radio, short[] samples);

  /**
   * For a gateway that does not signal: speech for a number, which calls it if need be.
   *
   * @param to empty for whomever the radio is in a call with
   */
  void speech(UnitId radio, Optional<UnitId> to, short[] samples);

  void unkeyed(UnitId radio);

  /** Completes on the link's event loop, or fails with a RefusedException. */
  CompletionStage<Void> asked(UnitId radio, UnitRequest request);
}
