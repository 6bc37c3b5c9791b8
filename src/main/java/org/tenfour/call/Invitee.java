package org.tenfour.call;

import org.tenfour.media.LocalMedia;

/** A participant that a call asks in. */
public interface Invitee extends Participant {
  /** The invitee answers through the seat. */
  void invite(Invitation invitation, OfferedSeat seat);

  /** Its answer has shown that it needs ports of its own after all. */
  void move(LocalMedia ports);
}
