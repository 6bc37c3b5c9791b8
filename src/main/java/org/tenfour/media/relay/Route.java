package org.tenfour.media.relay;

import org.jspecify.annotations.Nullable;
import org.tenfour.media.socket.Endpoint;

/** Where one channel of a leg, voice or floor, has its far end. {@link Routes} decides that. */
final class Route {
  /** Stands for the SSRC of a packet that has none. A real one is an int. */
  static final long NO_SSRC = Long.MAX_VALUE;

  final FarEnd end;

  /** From the SDP; null when there is no such channel. */
  @Nullable Endpoint stated;

  @Nullable Endpoint learnFrom;

  /** Null while the stated address is another leg's. */
  @Nullable Endpoint address;

  boolean learnt;

  /** The address is not the stated one, and no packet from it has had an SSRC. */
  boolean provisional;

  /** When the address was last heard, once it is learnt. */
  long heardAt;

  long ssrc = NO_SSRC;

  Route(FarEnd end) {
    this.end = end;
  }
}
