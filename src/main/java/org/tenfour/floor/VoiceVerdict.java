package org.tenfour.floor;

/** What to do with a participant's voice packet. */
public enum VoiceVerdict {
  FORWARD,
  /** Its Floor Request may be just behind it: keep it for {@link FloorPolicy#GRACE}. */
  HOLD,
  DISCARD
}
