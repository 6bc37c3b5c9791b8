package org.tenfour.call;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.tenfour.floor.Urgency;
import org.tenfour.wire.xml.McpttInfo;

/**
 * One party's leg, as the controlling role sees it. No method blocks or calls back before it
 * returns, and calls take effect in order.
 */
public interface Participant {
  Party party();

  /** True when the source address of its media may not tell it apart from other legs. */
  boolean needsOwnPorts();

  /** Tells the party, within the call, that the call's urgency has changed. */
  void announce(Notice notice, Urgency urgency);

  /** The party has changed the urgency itself, so what it has yet to be told is out of date. */
  void knows(Urgency urgency);

  /** Tells the party something that changes nothing in its session, once it has been answered. */
  void inform(Notice notice);

  /** Completes when all that the party has been informed of is answered, which may be never. */
  default CompletionStage<Void> informed() {
    return CompletableFuture.completedFuture(null);
  }

  /** Ends the leg in whatever state it is. The call expects no answer. */
  void release();

  /** As {@link #release()}, passing on what the party whose leaving ends the call has said. */
  default void release(McpttInfo parting) {
    release();
  }

  /** True from when the party calls or accepts. An invitation that is still open does not count. */
  boolean engaged();

  /** Completes as soon as either side has ended the leg. */
  CompletionStage<Void> ended();

  /** Announces a transfer, and gives the party's replaces-header-value (TS 24.379 11.1.8.2.3). */
  default CompletionStage<Optional<String>> nameDialog() {
    return CompletableFuture.completedFuture(Optional.empty());
  }
}
