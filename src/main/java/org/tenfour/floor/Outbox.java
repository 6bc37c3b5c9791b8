package org.tenfour.floor;

import java.util.Optional;
import java.util.OptionalInt;
import org.tenfour.wire.floor.FieldIds;
import org.tenfour.wire.floor.FloorField;
import org.tenfour.wire.floor.FloorIndicator;
import org.tenfour.wire.floor.FloorMessage;
import org.tenfour.wire.floor.FloorMessageType;
import org.tenfour.wire.floor.QueueInfo;
import org.tenfour.wire.floor.RejectCause;
import org.tenfour.wire.floor.TrackInfo;

/** Words the messages to one participant (TS 24.380 8.2). */
final class Outbox {
  private final FloorParticipant to;
  private final FloorChannel channel;
  private final int serverSsrc;
  private FieldIds ids = FieldIds.CURRENT;
  private Optional<TrackInfo> track = Optional.empty();
  private int sequence;

  Outbox(FloorParticipant to, FloorChannel channel, int serverSsrc) {
    this.to = to;
    this.channel = channel;
    this.serverSsrc = serverSsrc;
  }

  /** Notes what answers must mirror, and acknowledges the message if it asks for that. */
  void answering(FloorMessage received) {
    ids = received.fieldIds().orElse(ids);
    track = received.get(FloorField.TRACK_INFO);
    if (received.ackRequired()) {
      send(tracked(received.acknowledgement(serverSsrc, FloorField.FROM_CONTROLLING_FUNCTION)));
    }
  }

  void granted(int seconds, int priority) {
    FloorMessage granted = message(FloorMessageType.GRANTED).with(FloorField.DURATION, seconds);
    answer(withSsrc(granted, to.ssrc()).with(FloorField.PRIORITY, priority));
  }

  void taken(FloorParticipant talker) {
    FloorMessage taken = message(FloorMessageType.TAKEN);
    if (!talker.profile().anonymous()) {
      taken = taken.with(FloorField.GRANTED_PARTY, talker.profile().user().uri());
    }
    taken = taken.with(FloorField.PERMISSION_TO_REQUEST, !to.profile().receiveOnly());
    send(withSsrc(indicated(numbered(taken)), talker.ssrc()));
  }

  void idle() {
    send(indicated(numbered(message(FloorMessageType.IDLE))));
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

  private FloorMessage numbered(FloorMessage message) {
    sequence = (sequence + 1) & 0xFFFF;
    return message.with(FloorField.SEQUENCE_NUMBER, sequence);
  }

  private FloorMessage indicated(FloorMessage message) {
    FloorIndicator call = to.floor().indicator();
    return message.with(
        FloorField.INDICATOR, to.profile().queueing() ? call.and(FloorIndicator.QUEUEING) : call);
  }

  private FloorMessage tracked(FloorMessage message) {
    return track.map(info -> message.with(FloorField.TRACK_INFO, info)).orElse(message);
  }

  private static FloorMessage withSsrc(FloorMessage message, OptionalInt ssrc) {
    return ssrc.isPresent() ? message.with(FloorField.SSRC, ssrc.getAsInt()) : message;
  }

  private void answer(FloorMessage message) {
    send(indicated(tracked(message)));
  }

  private void send(FloorMessage message) {
    if (channel.exists()) {
      channel.send(message.withFieldIds(ids));
    }
  }
}
