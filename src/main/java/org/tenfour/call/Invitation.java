package org.tenfour.call;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.tenfour.floor.Urgency;
import org.tenfour.media.LocalMedia;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.sdp.FloorParameters;

/**
 * The controlling role's offer to a user (TS 29.379 10.1.4.1.1 and 11.1.3.1).
 *
 * @param callingGroup null in a call between two users
 * @param anonymous the caller asked for privacy, so the user must not be shown who calls
 * @param notice the caller's alias, the broadcast, emergency and alert indications, and a private
 *     call's {@link PrivateRequest#particulars}
 * @param floorControl false for full duplex
 */
public record Invitation(
    SessionId session,
    SessionType type,
    @Nullable GroupId callingGroup,
    McpttId caller,
    boolean anonymous,
    LocalMedia media,
    FloorParameters floor,
    Urgency urgency,
    Notice notice,
    Commencement commencement,
    boolean floorControl,
    Enclosures enclosures) {

  /**
   * To a group's call.
   *
   * @param manual a partner has asked that the member answer by hand, whatever its settings say
   */
  public Invitation(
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
    this(
        session,
        type,
        group,
        caller,
        anonymous,
        media,
        floor,
        urgency,
        notice,
        manual ? Commencement.MANUAL : Commencement.UNSTATED,
        true,
        Enclosures.NONE);
  }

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

  /** Of a call that has one. */
  public GroupId group() {
    return Objects.requireNonNull(callingGroup);
  }

  public boolean manual() {
    return commencement.isManual();
  }

  public Invitation with(Notice other) {
    return new Invitation(
        session,
        type,
        callingGroup,
        caller,
        anonymous,
        media,
        floor,
        urgency,
        other,
        commencement,
        floorControl,
        enclosures);
  }

  public Invitation with(FloorParameters others) {
    return new Invitation(
        session,
        type,
        callingGroup,
        caller,
        anonymous,
        media,
        others,
        urgency,
        notice,
        commencement,
        floorControl,
        enclosures);
  }

  public Invitation with(Commencement other) {
    return new Invitation(
        session,
        type,
        callingGroup,
        caller,
        anonymous,
        media,
        floor,
        urgency,
        notice,
        other,
        floorControl,
        enclosures);
  }

  public Invitation with(Enclosures others) {
    return new Invitation(
        session,
        type,
        callingGroup,
        caller,
        anonymous,
        media,
        floor,
        urgency,
        notice,
        commencement,
        floorControl,
        others);
  }
}
