package org.tenfour.call;

import java.util.List;
import org.tenfour.media.LocalMedia;
import org.tenfour.refusal.Warning;
import org.tenfour.wire.sdp.FloorParameters;
import org.tenfour.wire.xml.McpttInfo;

/**
 * The controlling role's yes to a caller.
 *
 * @param unconfirmed no member has answered yet, and the caller's speech is kept until one does
 * @param info what goes with the SDP answer
 */
public record Admission(
    SessionId session,
    LocalMedia media,
    FloorParameters floor,
    List<Warning> warnings,
    boolean unconfirmed,
    Sequel sequel,
    McpttInfo info,
    Enclosures enclosures) {
  public Admission(
      SessionId session,
      LocalMedia media,
      FloorParameters floor,
      List<Warning> warnings,
      boolean unconfirmed,
      Sequel sequel,
      McpttInfo info) {
    this(session, media, floor, warnings, unconfirmed, sequel, info, Enclosures.NONE);
  }

  public Admission with(Sequel other) {
    return new Admission(session, media, floor, warnings, unconfirmed, other, info, enclosures);
  }

  public Admission with(Enclosures others) {
    return new Admission(session, media, floor, warnings, unconfirmed, sequel, info, others);
  }
}
