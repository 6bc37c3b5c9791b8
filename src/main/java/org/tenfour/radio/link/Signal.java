package org.tenfour.radio.link;

import java.util.Optional;
import org.tenfour.floor.Urgency;
import org.tenfour.wire.id.Talkgroup;
import org.tenfour.wire.xml.LocationPoint;

/** What the interworking function tells a gateway besides speech. */
public sealed interface Signal {
  /** The radio is heard from now on. */
  record Granted(Origin origin) implements Signal {}

  /** The radio is not heard, or no longer. The rest of its transmission is ignored. */
  record Denied(Origin origin, String cause) implements Signal {}

  /** The link has entered the talkgroup's call, or is out of it. */
  record InCall(Talkgroup talkgroup, boolean entered) implements Signal {}

  /** The group's emergency or imminent peril has begun or ended. */
  record Priority(Talkgroup talkgroup, Urgency urgency, Optional<Talker> by) implements Signal {}

  /** A user's emergency alert was raised or cancelled. */
  record Alert(Talkgroup talkgroup, Talker of, boolean raised, Optional<LocationPoint> position)
      implements Signal {}
}
