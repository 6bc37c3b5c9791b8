package org.tenfour.media;

import org.tenfour.floor.FloorStatus;

/** What the media plane tells call control. Neither method may block. */
public interface MediaListener {
  /** T4 (Inactivity) has expired. */
  void inactive();

  /** The talker or the queue has changed. */
  void floorChanged(FloorStatus status);
}
