package org.tenfour.client;

/** The sound that a client sends while it is listened to. */
@FunctionalInterface
public interface Microphone {
  /**
   * Fills the next 20 ms, as 16 kHz mono. It runs on the client's thread, and must not block.
   *
   * @param frame silence at first
   */
  void read(short[] frame);
}
