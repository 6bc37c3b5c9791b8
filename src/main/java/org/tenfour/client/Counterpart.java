package org.tenfour.client;

import java.util.List;
import java.util.Optional;
import org.tenfour.floor.Urgency;
import org.tenfour.wire.mime.Part;
import org.tenfour.wire.sip.SipMessage;
import org.tenfour.wire.xml.LocationPoint;
import org.tenfour.wire.xml.McpttInfo;

/** The other end of a call, a group or a user: all in which the two kinds of signalling differ. */
interface Counterpart {
  /** For messages to the user. */
  String name();

  /** Any thread may call this. */
  Urgency urgency();

  /** The mcptt-info of any INVITE with these indications. */
  McpttInfo addressing(McpttInfo indications);

  /** Adds what only the first INVITE says. */
  default McpttInfo opening(McpttInfo info) {
    return info;
  }

  /** Gives the first INVITE its body, and any headers and parts of its own. */
  default SipMessage opening(SipMessage invite, List<Part> parts) {
    return Line.with(invite, parts);
  }

  /** Whom a REFER would name; empty for a call that needs an INVITE. */
  Optional<String> referTo();

  default boolean offersFloorControl() {
    return true;
  }

  /** Whether the first INVITE, in either direction, asks for the floor for this client. */
  default boolean beginsWithFloor(boolean pressed) {
    return pressed;
  }

  /** Whether a refusal names another target, to which the next INVITE then goes. */
  default boolean redirect(SipMessage refusal) {
    return false;
  }

  /** The first INVITE has been accepted. */
  default void answered(SipMessage ok) {}

  /** Whether an invitation waits for the user, who may have chosen manual answer. */
  default boolean rings(SipMessage invite, boolean manualAnswer) {
    return manualAnswer || Line.says(invite, "Answer-Mode", "Manual");
  }

  /** The server has told of somebody's emergency, alert or cancellation. */
  void notified(McpttInfo info, Optional<LocationPoint> location);

  /** The server has accepted a request of the user's. Returns the refused parts, in words. */
  List<String> accepted(McpttInfo asked, McpttInfo verdict, Optional<LocationPoint> location);

  /** The state has come to light, with no word of who caused it. */
  void learn(Urgency urgency);

  /** What a BYE from the server means. */
  default String farewell() {
    return "ended by the server";
  }

  default void ended() {}
}
