package org.tenfour.radio.link;

import org.tenfour.floor.Urgency;
import org.tenfour.wire.id.UnitId;

/** A link that can address one radio, which private calls need. */
public interface UnitLink extends Link {
  /** False while its gateway might let others hear a private call, or would ignore it. */
  boolean carriesPrivateCalls();

  void begin(UnitId radio, Talker talker, Urgency urgency);

  void speech(UnitId radio, short[] frame);

  void end(UnitId radio);
}
