package org.tenfour.call;

/** A participant that a call asks in. */
public interface Invitee extends Participant {
  /** The invitee answers through the seat. */
  void invite(Invitation invitation, OfferedSeat seat);
}
