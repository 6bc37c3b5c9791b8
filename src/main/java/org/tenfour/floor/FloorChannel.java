package org.tenfour.floor;

import org.tenfour.wire.floor.FloorMessage;

/** The way to one participant. */
public interface FloorChannel {
  /** False for a participant that negotiated no floor control, and so only listens. */
  boolean exists();

  void send(FloorMessage message);
}
