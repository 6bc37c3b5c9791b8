package org.tenfour.call;

import java.util.Optional;
import java.util.concurrent.CompletionStage;
import org.tenfour.refusal.Refusal;

/** A private call on its way to one of this server's users. Any thread may use it. */
public interface Delivery {
  /** The moments at which a call may be diverted. */
  enum Moment {
    /** The user may be called, and no client has been invited yet. */
    ARRIVAL,
    UNREACHABLE,
    BUSY,
    NO_ANSWER
  }

  /** Tells the caller how things stand. */
  void progress(Progress progress);

  /** Ends the attempt. Harmless when it is over. */
  void refuse(Refusal refusal);

  /** Completes when the attempt, or the call that came of it, is over. */
  CompletionStage<Void> ended();

  /** The client that has answered. */
  Optional<Party> answerer();
}
