package org.tenfour.remote;

import java.util.concurrent.CompletionStage;
import org.tenfour.registration.Binding;
import org.tenfour.wire.mime.Body;

/** Sends a client a MESSAGE whose answer is to be passed back. */
public interface ClientMessenger {
  /** Stands for a time-out, and for a message that could not be sent. */
  int UNANSWERED = 408;

  /** Gives the status of the final response. */
  CompletionStage<Integer> statusOf(Binding client, Body body);
}
