package org.tenfour.floor;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import org.tenfour.wire.MalformedException;
import org.tenfour.wire.floor.FloorField;
import org.tenfour.wire.floor.FloorIndicator;
import org.tenfour.wire.floor.FloorMessage;
import org.tenfour.wire.id.McpttId;

/** The participants beyond one link. They are known only by what its messages say. */
final class Distant {
  static final McpttId NOBODY = new McpttId(Request.ANONYMOUS);

  private static final int ANY_PRIORITY = 255;

  private final List<FloorParticipant> all = new ArrayList<>();
  private @Nullable FloorParticipant speaker;

  /** The user that the field names; one without a usable name is anonymous. */
  static McpttId user(FloorMessage message, FloorField<String> field) {
    try {
      return message.get(field).map(McpttId::new).orElse(NOBODY);
    } catch (MalformedException e) {
      return NOBODY;
    }
  }

  static FloorIndicator bits(FloorMessage message) {
    return message.get(FloorField.INDICATOR).orElse(FloorIndicator.NORMAL);
  }

  static Urgency urgency(FloorIndicator bits) {
    if (bits.has(FloorIndicator.EMERGENCY)) {
      return Urgency.EMERGENCY;
    }
    return bits.has(FloorIndicator.IMMINENT_PERIL) ? Urgency.IMMINENT_PERIL : Urgency.NORMAL;
  }

  /** The other floor has checked what the message claims, so this profile allows all of it. */
  static FloorProfile profile(FloorMessage message, FloorField<String> name) {
    McpttId user = user(message, name);
    return new FloorProfile(
        user,
        true,
        OptionalInt.of(ANY_PRIORITY),
        false,
        user.equals(NOBODY),
        urgency(bits(message)),
        bits(message).has(FloorIndicator.MULTI_TALKER),
        message.get(FloorField.FUNCTIONAL_ALIAS).flatMap(Request::parseAlias).stream().toList(),
        true);
  }

  static Optional<List<Integer>> references(FloorMessage message) {
    return message.get(FloorField.TRACK_INFO).map(track -> track.references());
  }

  /** Oldest first. */
  List<FloorParticipant> all() {
    return List.copyOf(all);
  }

  void add(FloorParticipant participant) {
    all.add(participant);
  }

  void remove(FloorParticipant participant) {
    all.remove(participant);
  }

  boolean holdFloor() {
    for (int i = 0; i < all.size(); i++) {
      if (all.get(i).holdsFloor()) {
        return true;
      }
    }
    return false;
  }

  /**
   * Whose voice this is, without allocating. RTP has no Track Info, and a talker's SSRC may not
   * have been announced, so a strange one goes to the talker that it suits best.
   */
  @Nullable FloorParticipant identify(int ssrc) {
    FloorParticipant unheard = null;
    FloorParticipant former = null;
    FloorParticipant talker = null;
    for (int i = 0; i < all.size(); i++) {
      FloorParticipant one = all.get(i);
      Grant grant = one.grant();
      if (grant == null) {
        former = one.sendsAs(ssrc) ? one : former;
      } else if (one.sendsAs(ssrc)) {
        speaker = one;
        return one;
      } else {
        talker = one;
        unheard = unheard == null && !grant.heard() ? one : unheard;
      }
    }
    if (former != null && (unheard == null || former.hasJustStopped())) {
      speaker = former;
    } else {
      speaker = unheard == null ? talker : unheard;
    }
    return speaker;
  }

  /** For the packet that was last identified. */
  int relayedSsrc(int sentSsrc) {
    return speaker == null ? sentSsrc : speaker.relayedSsrc(sentSsrc);
  }
}
