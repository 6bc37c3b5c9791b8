package org.tenfour.floor;

import org.tenfour.wire.floor.FloorMessage;

/** What a floor keeps for one leg: a participant, or a link to another floor. */
public sealed interface FloorParty permits FloorParticipant, Duplex.Party, Trunk, Uplink {
  /** Returns false for a message that means nothing here, or comes outside the call. */
  boolean received(FloorMessage message);

  /** Judges a voice packet. Within a burst it allocates nothing. */
  VoiceVerdict voice(int sentSsrc);

  /** What the packet that was last judged must carry, if it is forwarded. */
  int relayedSsrc(int sentSsrc);

  /** True while voice is expected from this leg. */
  boolean holdsFloor();

  /** Says again where the leg stands, because earlier messages went astray. */
  void repeatState();

  /** Harmless when repeated. */
  void leave();
}
