package org.tenfour.participating;

import java.util.List;
import java.util.concurrent.Executor;
import org.tenfour.call.SessionId;
import org.tenfour.refusal.Refusal;
import org.tenfour.wire.id.McpttId;

/** The conference event package, for a user who has no SIP client (TS 29.379 10.3.2). */
public interface Rosters {
  /** Called on the follower's executor. */
  interface Listener {
    /** The count includes those who are not named. */
    void attending(List<McpttId> users, int count);

    /** The call is over or out of sight, or the user may not look. Nothing follows. */
    void ended(Refusal why);
  }

  /**
   * Follows a call in which the user takes part, here or at a partner. Changes that come while the
   * executor waits are told as one.
   *
   * @return ends it; to be run on the executor's thread, like this method
   */
  Runnable follow(McpttId user, SessionId call, Executor executor, Listener listener);
}
