package org.tenfour.media;

import org.tenfour.floor.FloorStatus;

/** What the media plane tells call control. No method may block. */
public interface MediaListener {
  /** T4 (Inactivity) has expired. */
  void inactive();

  /** The talker or the queue has changed. */
  void floorChanged(FloorStatus status);

  /** The uplink has stopped answering. The floor arbitrates again, and the leg is to be closed. */
  default void uplinkLost() {}
}
