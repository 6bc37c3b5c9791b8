package org.tenfour.cli.bench;

import java.io.IOException;

/** An end at which speech goes in. */
interface Mouth {
  /**
   * Times by System.nanoTime.
   *
   * @param speaking when the first frame was due; a handset waits for the floor, and a radio cannot
   */
  record Spoken(long pressed, long speaking) {}

  /** Starts a call unless one is up, says the marks in real time, and lets go of the button. */
  Spoken say(Marks marks) throws IOException, InterruptedException;
}
