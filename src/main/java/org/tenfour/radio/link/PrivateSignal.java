package org.tenfour.radio.link;

import java.util.Optional;
import org.tenfour.floor.Urgency;
import org.tenfour.refusal.Refusal;
import org.tenfour.wire.id.UnitId;
import org.tenfour.wire.xml.LocationPoint;

/** What a gateway is told of a radio's private call. */
public sealed interface PrivateSignal extends Signal {
  UnitId radio();

  /** How far a call has come. */
  enum Stage {
    /** The radio is to ring, and to answer or decline. */
    INCOMING,
    /** The called party's end rings. */
    RINGING,
    ACTIVE
  }

  /** The call has come further, or its emergency has begun or ended. */
  record Progress(UnitId radio, Stage stage, Talker peer, boolean duplex, Urgency urgency)
      implements PrivateSignal {}

  /** The call is over, or has failed for this cause. */
  record Ended(UnitId radio, Optional<Refusal> cause) implements PrivateSignal {}

  record Heard(UnitId radio) implements PrivateSignal {}

  /** The rest of the radio's transmission is ignored. */
  record Unheard(UnitId radio, String cause) implements PrivateSignal {}

  /** The emergency alert that goes with the call was raised or cancelled. */
  record Alerted(UnitId radio, Talker of, boolean raised, Optional<LocationPoint> position)
      implements PrivateSignal {}
}
