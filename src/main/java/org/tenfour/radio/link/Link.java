package org.tenfour.radio.link;

import org.tenfour.floor.Urgency;
import org.tenfour.wire.id.Talkgroup;

/**
 * One open link to a gateway. It is called on the link's event loop alone. Speech is linear at 8
 * kHz, and is handed over in frames of 160 samples, one every 20 ms.
 */
public interface Link {
  /** Whether all talkgroups share one audio path, so that one is transmitted at a time. */
  boolean hasOnePath();

  void begin(Talkgroup talkgroup, Talker talker, Urgency urgency);

  void speech(Talkgroup talkgroup, short[] frame);

  void end(Talkgroup talkgroup);

  /** A link drops what its protocol cannot carry. */
  default void signal(Signal signal) {}

  /** Frees its sockets and timers, and calls its listener no more. */
  void close();
}
