package org.tenfour.participating;

import java.util.concurrent.CompletionStage;
import org.tenfour.registration.Binding;
import org.tenfour.wire.mime.Body;

/** Sends SIP MESSAGE requests to clients (TS 24.379 6.3.2.2.11). */
public interface Messenger {
  /**
   * Returns at once. The messages to one user leave in the order of these calls.
   *
   * @return false when the client has not answered
   */
  CompletionStage<Boolean> send(Binding client, Body body);
}
