package org.tenfour.radio.link;

import java.util.Optional;
import org.tenfour.floor.Urgency;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.radio.InterSdMessage;
import org.tenfour.wire.xml.LocationPoint;

/**
 * What a gateway that signals may ask for a radio. One that names no listed unit asks as the link.
 */
public sealed interface Request {
  Origin origin();

  /** Joins the talkgroup, or leaves it. */
  record Affiliate(Origin origin, boolean joins) implements Request {}

  /** Makes an emergency or imminent peril call, or upgrades the call to one. */
  record Declare(Origin origin, Urgency urgency, boolean alert) implements Request {}

  /** Raises an emergency alert, with the last position that is known. */
  record Alert(Origin origin) implements Request {}

  /**
   * Cancels the group's emergency or imminent peril, an alert, or both.
   *
   * @param of whose they are, if not the radio's own
   */
  record Cancel(Origin origin, boolean urgency, boolean alert, Optional<McpttId> of)
      implements Request {}

  /** Reports a position. The talkgroup does not matter. */
  record Locate(Origin origin, LocationPoint point) implements Request {}

  /**
   * Asks for {@link Signal.Roster} in the talkgroup's calls until the link goes down, or no more.
   */
  record Follow(Origin origin, boolean follows) implements Request {}

  /** Sends a handset Interworking Security Data. The talkgroup does not matter. */
  record SecurityData(Origin origin, McpttId to, InterSdMessage message) implements Request {}
}
