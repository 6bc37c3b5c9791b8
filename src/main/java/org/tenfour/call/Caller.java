package org.tenfour.call;

import java.util.Map;
import org.tenfour.refusal.Refusal;

/** A participant that asked for a call. It is admitted or refused, once. */
public interface Caller extends Participant {
  /**
   * A service that held the request back for its own checks has passed it on.
   *
   * @param headers for a response that does not wait for the call's answer
   */
  default void cleared(Map<String, String> headers) {}

  /** Comes before the answer, and only in a private call. */
  default void progress(SessionId session, Progress progress) {}

  void admit(Admission admission);

  void refuse(Refusal refusal);

  /** Tells another group, ahead of the answer, that this one waits for required members. */
  default void awaitsRequired(SessionId session) {}
}
