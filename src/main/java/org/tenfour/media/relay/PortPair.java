package org.tenfour.media.relay;

/**
 * The two sockets of a leg.
 *
 * @param shared they serve every leg of the call that has none of its own
 */
record PortPair(Port voice, Port floor, boolean shared) {
  /** Counts the legs that are reserved here and have not joined. Any thread may call it. */
  void expect(int more) {
    voice.expect(more);
    floor.expect(more);
  }

  void close() {
    voice.close();
    floor.close();
  }
}
