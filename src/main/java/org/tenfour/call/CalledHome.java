package org.tenfour.call;

import org.tenfour.wire.id.McpttId;

/** Where the called users of private calls are homed: here, on a radio link or at a partner. */
public interface CalledHome {
  /**
   * One invitee for all of the user's clients, which must be invited or released. It declines when
   * the user may not be called, cannot be reached or does not answer in time.
   */
  Invitee reach(McpttId user);
}
