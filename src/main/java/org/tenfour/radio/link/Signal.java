package org.tenfour.radio.link;

import java.util.List;
import java.util.Optional;
import org.tenfour.floor.Urgency;
import org.tenfour.wire.id.Talkgroup;
import org.tenfour.wire.radio.InterSdMessage;
import org.tenfour.wire.xml.LocationPoint;

/** What the interworking function tells a gateway besides speech. */
public sealed interface Signal
    permits Signal.Granted,
        Signal.Denied,
        Signal.InCall,
        Signal.Priority,
        Signal.Alert,
        Signal.Roster,
        Signal.SecurityData,
        PrivateSignal {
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

  /**
   * Who is in the talkgroup's call. It is empty when that is no longer known.
   *
   * @param count includes those who are not named
   */
  record Roster(Talkgroup talkgroup, List<Talker> users, int count) implements Signal {}

  /** Interworking Security Data for a radio, or for the link's own user. */
  record SecurityData(Talker to, Optional<Talker> from, InterSdMessage message) implements Signal {}
}
