package org.tenfour.floor;

/** Speech of one participant that the others have yet to hear (TS 24.380 6.3.2.2). */
public interface Backlog {
  boolean isEmpty();

  /** Its talker has lost the floor, so it is not to be heard. */
  void discard();
}
