package org.tenfour.floor;

import java.util.OptionalInt;
import java.util.Set;

/**
 * The SSRC under which listeners hear a participant: its own, unless another talker has that too,
 * when their streams would run together (RFC 3550 8.2).
 */
final class TalkerSsrc {
  private OptionalInt ofFloor = OptionalInt.empty();
  private OptionalInt ofVoice = OptionalInt.empty();
  private int shift;

  void inFloorMessage(int ssrc) {
    ofFloor = OptionalInt.of(ssrc);
  }

  /** True if it differs from what was known. Allocates only then, or for the first packet. */
  boolean inVoice(int ssrc) {
    if (ofVoice.isPresent() && ofVoice.getAsInt() == ssrc) {
      return false;
    }
    boolean differs = !own().equals(OptionalInt.of(ssrc));
    ofVoice = OptionalInt.of(ssrc);
    return differs;
  }

  boolean isOwn(int ssrc) {
    return own().isPresent() && own().getAsInt() == ssrc;
  }

  void avoid(Set<Integer> taken) {
    shift = 0;
    while (own().isPresent() && taken.contains(relayed(own().getAsInt()))) {
      shift++;
    }
  }

  int relayed(int sent) {
    return sent + shift;
  }

  /** From its voice; before any voice, from its floor messages. */
  OptionalInt announced() {
    return own().isPresent() ? OptionalInt.of(relayed(own().getAsInt())) : OptionalInt.empty();
  }

  private OptionalInt own() {
    return ofVoice.isPresent() ? ofVoice : ofFloor;
  }
}
