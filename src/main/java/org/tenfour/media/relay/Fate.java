package org.tenfour.media.relay;

/** What a port is to do with a datagram after its reader has seen it. */
enum Fate {
  /** It has been forwarded, acted on, or dropped and counted. */
  SETTLED,
  /** It is from no leg, though perhaps from one that is about to join. */
  UNCLAIMED,
  /** It is voice whose Floor Request may be about to come. */
  EARLY
}
