package org.tenfour.floor;

import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import org.tenfour.wire.floor.FieldIds;
import org.tenfour.wire.floor.FloorField;
import org.tenfour.wire.floor.FloorIndicator;
import org.tenfour.wire.floor.FloorMessage;
import org.tenfour.wire.floor.FloorMessageType;
import org.tenfour.wire.floor.QueueInfo;
import org.tenfour.wire.floor.RejectCause;
import org.tenfour.wire.floor.TrackInfo;
import org.tenfour.wire.id.AliasId;

/** Words the messages to one participant (TS 24.380 8.2). */
final class Outbox {

  private final FloorParticipant to;
  private final FloorChannel channel;
  private final int serverSsrc;
  private FieldIds ids = FieldIds.CURRENT;
  private Optional<TrackInfo> track = Optional.empty();
  private @Nullable Trunk trunk;
  private int sequence;

  Outbox(FloorParticipant to, FloorChannel channel, int serverSsrc) {
    this.to = to;
    this.channel = channel;
    this.serverSsrc = serverSsrc;
  }

  void runsThrough(Trunk shared) {
    trunk = shared;
  }

  /** The header of a message through a trunk has the SSRC of the other server. */
  Optional<Integer> senderSsrc(FloorMessage received) {
    return trunk == null ? Optional.of(received.ssrc()) : received.get(FloorField.SSRC);
  }

  /** Notes what answers must mirror, and acknowledges the message if it asks for that. */
  void answering(FloorMessage received) {
    ids = received.fieldIds().orElse(ids);
    track = received.get(FloorField.TRACK_INFO);
    if (received.ackRequired()) {
      int source =
          to.floor().uplink() == null
              ? FloorField.FROM_CONTROLLING_FUNCTION
              : FloorField.FROM_NON_CONTROLLING_FUNCTION;
      send(tracked(received.acknowledgement(serverSsrc, source)));
    }
  }

  void granted(int seconds, int priority) {
    FloorMessage granted = message(FloorMessageType.GRANTED).with(FloorField.DURATION, seconds);
    answer(withSsrc(granted, to.ssrc()).with(FloorField.PRIORITY, priority));
  }

  void taken(Request granted) {
    FloorParticipant talker = granted.from();
    FloorMessage taken = about(talker, FloorMessageType.TAKEN);
    if (!talker.profile().anonymous()) {
      taken = taken.with(FloorField.GRANTED_PARTY, granted.shownName());
    }
    taken = taken.with(FloorField.PERMISSION_TO_REQUEST, to.floor().invitesRequests(to.profile()));
    taken = withSsrc(indicated(numbered(taken), overrides(talker)), talker.ssrc());
    taken = taken.with(FloorField.FUNCTIONAL_ALIAS, granted.alias().map(AliasId::uri));
    taken = taken.with(FloorField.LOCATION, granted.location());
    Floor floor = to.floor();
    send(floor.isMultiTalker() ? TalkerLists.addTo(taken, floor.arbiter().talking()) : taken);
  }

  void idle() {
    send(indicated(numbered(message(FloorMessageType.IDLE)), false));
  }

  /** A dual floor has one talker again. */
  void overrideEnded() {
    send(indicated(numbered(message(FloorMessageType.IDLE)), true));
  }

  /** One of several talkers has stopped. */
  void released(Request talker) {
    FloorMessage released =
        about(talker.from(), FloorMessageType.RELEASE_MULTI_TALKER)
            .with(FloorField.USER_ID, talker.shownName());
    send(withSsrc(indicated(released, false), talker.from().ssrc()));
  }

  void deny(RejectCause cause) {
    answer(message(FloorMessageType.DENY).with(FloorField.REJECT_CAUSE, cause));
  }

  void revoke(RejectCause cause) {
    answer(message(FloorMessageType.REVOKE).with(FloorField.REJECT_CAUSE, cause));
  }

  void position(QueueInfo info) {
    answer(message(FloorMessageType.QUEUE_POSITION_INFO).with(FloorField.QUEUE_INFO, info));
  }

  private FloorMessage message(FloorMessageType type) {
    return FloorMessage.of(type, serverSsrc);
  }

  /** A trunk knows its own talkers by their Track Info, even the anonymous. */
  private FloorMessage about(FloorParticipant talker, FloorMessageType type) {
    boolean own = trunk != null && talker.out().trunk == trunk;
    return own ? talker.out().tracked(message(type)) : message(type);
  }

  private FloorMessage numbered(FloorMessage message) {
    sequence = (sequence + 1) & 0xFFFF;
    return message.with(FloorField.SEQUENCE_NUMBER, sequence);
  }

  private FloorMessage indicated(FloorMessage message, boolean dual) {
    FloorIndicator bits = to.floor().indicator();
    bits =
        to.profile().queueing() && to.floor().hasQueue() ? bits.and(FloorIndicator.QUEUEING) : bits;
    return message.with(FloorField.INDICATOR, dual ? bits.and(FloorIndicator.DUAL_FLOOR) : bits);
  }

  private boolean overrides(FloorParticipant talker) {
    return to.floor().arbiter().overrides(talker);
  }

  private FloorMessage tracked(FloorMessage message) {
    return message.with(FloorField.TRACK_INFO, track);
  }

  private static FloorMessage withSsrc(FloorMessage message, OptionalInt ssrc) {
    return ssrc.isPresent() ? message.with(FloorField.SSRC, ssrc.getAsInt()) : message;
  }

  private void answer(FloorMessage message) {
    send(indicated(tracked(message), overrides(to)));
  }

  private void send(FloorMessage message) {
    if (channel.exists()) {
      channel.send(message.withFieldIds(ids));
    }
  }
}
