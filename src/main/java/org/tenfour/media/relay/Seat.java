package org.tenfour.media.relay;

import org.jspecify.annotations.Nullable;

/** A place in a call, from its reservation on. It has a leg once its participant has joined. */
final class Seat {
  final PortPair ports;
  @Nullable Leg<?> leg;

  Seat(PortPair ports) {
    this.ports = ports;
  }
}
