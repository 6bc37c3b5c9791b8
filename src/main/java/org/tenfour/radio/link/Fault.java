package org.tenfour.radio.link;

import java.util.Locale;

/** What is counted for each link. */
public enum Fault {
  /** A packet or a connection from another than the configured peer. */
  STRANGER,
  MALFORMED,
  UNKNOWN_UNIT,
  UNKNOWN_TALKGROUP,
  /** A transmission ended by silence, on a link that should have marked its end. */
  LOST_END,
  /** A frame from a second radio while the first was talking. */
  DOUBLED,
  /** A frame or a transmission for which the buffer had no room. */
  OVERRUN,
  STUCK,
  SQUELCH_TAIL,
  /** A transmission that was left out because two gateways kept keying each other. */
  LOOP,
  /** The call or the floor was refused. */
  DENIED,
  REVOKED,
  /** Speech for the radios while the link's one path carried another talkgroup. */
  PATH_BUSY;

  /** As in the API and the metrics. */
  public String text() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
