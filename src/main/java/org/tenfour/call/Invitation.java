package org.tenfour.call;

import org.tenfour.floor.Urgency;
import org.tenfour.media.LocalMedia;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.sdp.FloorParameters;

/**
 * The controlling role's offer to a member (TS 29.379 10.1.4.1.1).
 *
 * @param anonymous the caller asked for privacy, so the member must not be shown who calls
 * @param notice the caller's alias, and the broadcast, emergency and alert indications
 * @param manual a partner has asked that the member answer by hand, whatever its settings say
 */
public record Invitation(
    SessionId session,
    SessionType type,
    GroupId group,
    McpttId caller,
    boolean anonymous,
    LocalMedia media,
    FloorParameters floor,
    Urgency urgency,
    Notice notice,
    boolean manual) {
  /** One that leaves the way of answering to the member's settings. */
  public Invitation(
      SessionId session,
      SessionType type,
      GroupId group,
      McpttId caller,
      boolean anonymous,
      LocalMedia media,
      FloorParameters floor,
      Urgency urgency,
      Notice notice) {
    this(session, type, group, caller, anonymous, media, floor, urgency, notice, false);
  }
}
