package org.tenfour.radio.link;

import java.util.Optional;
import org.tenfour.wire.id.Talkgroup;
import org.tenfour.wire.id.UnitId;

/**
 * Where a transmission or a request comes from.
 *
 * @param unit empty when the gateway does not say
 */
public record Origin(Talkgroup talkgroup, Optional<UnitId> unit) {
  public static final Origin UNKNOWN = new Origin(Talkgroup.UNNAMED, Optional.empty());
}
