package org.tenfour.call;

import java.util.concurrent.CompletionStage;
import org.tenfour.wire.sdp.FloorParameters;

/** A participant's handle on its call. Any thread may use it, also after the call has ended. */
public interface Seat {
  /** Changes the participant's media, and gives the floor parameters now in force. */
  CompletionStage<FloorParameters> renegotiate(MediaTerms terms);

  /** Hangs up, or withdraws a request that has no answer yet. */
  void leave();
}
