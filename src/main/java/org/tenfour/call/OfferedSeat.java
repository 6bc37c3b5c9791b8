package org.tenfour.call;

import org.tenfour.refusal.Refusal;

/** The seat of an invitee. */
public interface OfferedSeat extends Seat {
  /** The invitee answers automatically, and has not done so yet (RFC 4964). */
  void willAccept();

  /** Only a private call passes it on to its caller. */
  default void progress(Progress progress) {}

  void accept(MediaTerms terms);

  void decline(Refusal refusal);
}
