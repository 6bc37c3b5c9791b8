package org.tenfour.call;

import java.util.List;
import org.tenfour.refusal.Refusal;
import org.tenfour.refusal.Warning;

/** The seat of an invitee. */
public interface OfferedSeat extends Seat {
  /** The invitee answers automatically, and has not done so yet (RFC 4964). */
  void willAccept();

  /** Only a private call passes it on to its caller. */
  default void progress(Progress progress) {}

  void accept(MediaTerms terms);

  void decline(Refusal refusal);

  /** The invitee is another group, which waits for required members (TS 29.379 10.1.4.2). */
  default void awaitsRequired() {}

  /** The warnings in a response of the invitee's, ahead of what the response says. */
  default void warned(List<Warning> warnings) {}
}
