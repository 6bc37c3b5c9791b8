package org.tenfour.wire.floor;

/**
 * A place in the floor request queue.
 *
 * @param position 1 at the head; or {@link #NOT_QUEUED}; or {@link #WITHHELD}
 */
public record QueueInfo(int position, int priority) {
  public static final int NOT_QUEUED = 254;
  public static final int WITHHELD = 255;
}
