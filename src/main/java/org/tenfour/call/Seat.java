package org.tenfour.call;

import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/** A participant's handle on its call. Any thread may use it, also after the call has ended. */
public interface Seat {
  /**
   * Changes the participant's media, the call's priority, or both. A refusal changes neither.
   *
   * @param terms null to keep the media as they are
   */
  CompletionStage<Renegotiated> renegotiate(@Nullable MediaTerms terms, Indications indications);

  /** Hangs up, or withdraws a request that has no answer yet. */
  void leave();
}
