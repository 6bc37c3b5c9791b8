package org.tenfour.call;

import org.tenfour.refusal.Refusal;

/** A participant that asked for a call. It is admitted or refused, once. */
public interface Caller extends Participant {
  void admit(Admission admission);

  void refuse(Refusal refusal);
}
