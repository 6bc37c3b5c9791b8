package org.tenfour.wire.sdp;

import java.util.Locale;

/** Which way a stream flows, as seen by the writer of the description (RFC 3264 5.1). */
public enum Direction {
  SENDRECV,
  SENDONLY,
  RECVONLY,
  INACTIVE;

  public boolean receives() {
    return this == SENDRECV || this == RECVONLY;
  }

  /** The same stream as seen from its other end. */
  public Direction mirrored() {
    return switch (this) {
      case SENDONLY -> RECVONLY;
      case RECVONLY -> SENDONLY;
      case SENDRECV, INACTIVE -> this;
    };
  }

  String attribute() {
    return name().toLowerCase(Locale.ROOT);
  }
}
