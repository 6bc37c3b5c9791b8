package org.tenfour.client;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.xml.McpttInfo;

/**
 * A call between two users. Without floor control both talk at once, and {@link #say} simply sends.
 * It has no group, no imminent peril and no list of participants. Its emergency and its alert end
 * with it.
 */
public interface PrivateCall extends Call {
  /**
   * The other user. Absent for a caller who is not named, and until a call to a functional alias or
   * to the first to answer has found somebody.
   */
  Optional<McpttId> peer();

  boolean isFirstToAnswer();

  /** Whether it is an ambient listening call, which has no hold and no emergency. */
  default boolean isAmbient() {
    return false;
  }

  /** What was offered, and once the call is established what was agreed. */
  boolean hasFloorControl();

  /** The mcptt-info of the invitation. Empty for a call that the user made. */
  McpttInfo invitation();

  /** The call that is established in the end: this one, or the one to which it is forwarded. */
  CompletableFuture<PrivateCall> connected();

  /** Stops speech in both directions. Completes when the other side has agreed. */
  CompletableFuture<Void> hold();

  CompletableFuture<Void> resume();
}
