package org.tenfour.media.relay;

/** Why a packet went no further: the reasons of the counter tenfour.media.dropped. */
enum Drop {
  /** From an address that is no leg's. */
  STRANGER,
  MALFORMED,
  /** Sound but neither voice nor floor control: keep-alives, RTCP, other payload types. */
  IGNORED,
  /** Voice from a leg that does not hold the floor. */
  NOT_PERMITTED,
  /** Voice beyond what is kept for members who have yet to answer. */
  OVERFLOW,
  /** A floor message over the leg's limit. */
  RATE,
  /** For an address that is another leg's, the server's own, or nobody's. */
  UNROUTABLE,
  /** The system would not send it. */
  UNSENT
}
