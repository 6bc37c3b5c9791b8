package org.tenfour.floor;

import org.tenfour.wire.floor.FloorIndicator;

/** How urgent a call or a participant is, lowest first. */
public enum Urgency {
  NORMAL,
  IMMINENT_PERIL,
  EMERGENCY;

  FloorIndicator indicator() {
    return switch (this) {
      case NORMAL -> FloorIndicator.NORMAL;
      case IMMINENT_PERIL -> FloorIndicator.IMMINENT_PERIL;
      case EMERGENCY -> FloorIndicator.EMERGENCY;
    };
  }
}
