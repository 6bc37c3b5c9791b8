package org.tenfour.call;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.tenfour.floor.FloorProfile;
import org.tenfour.floor.FloorRules;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.xml.McpttInfo;

/**
 * A service's say in one private call that this server controls. Each method is given what an
 * ordinary call would do. All run on the call's executor, and none may wait.
 */
public interface Conduct {
  Conduct ORDINARY = new Conduct() {};

  /** Nobody is invited before this completes. A failure refuses the call. */
  default CompletionStage<?> ready() {
    return CompletableFuture.completedFuture(null);
  }

  default FloorRules floorRules(FloorRules usual) {
    return usual;
  }

  default FloorProfile profile(boolean ofCaller, FloorProfile usual) {
    return usual;
  }

  default Invitation invitation(Invitation usual) {
    return usual;
  }

  /** What the caller is told as soon as the invitations are out. */
  default Optional<Progress> opening() {
    return Optional.empty();
  }

  /** Empty to keep it from the caller. */
  default Optional<Progress> progress(Progress usual) {
    return Optional.of(usual);
  }

  /** The called user has answered, and the caller is about to be. */
  default Admission admission(McpttId called, Admission usual) {
    return usual;
  }

  /** May refuse, by throwing, a re-INVITE that is about priority. */
  default void checkChange(boolean ofCaller, Indications indications) {}

  /** The mcptt-info of the BYE to one party. */
  default McpttInfo parting(boolean toCaller, Ending why, McpttInfo usual) {
    return usual;
  }

  /** Called once, also for a call that was never answered. */
  default void ended(Ending why) {}
}
