package org.tenfour.call;

import org.tenfour.refusal.Refusal;

/** The seat of an invitee. */
public interface OfferedSeat extends Seat {
  void accept(MediaTerms terms);

  void decline(Refusal refusal);
}
