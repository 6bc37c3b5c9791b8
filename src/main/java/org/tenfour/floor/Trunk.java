package org.tenfour.floor;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.tenfour.wire.floor.FloorField;
import org.tenfour.wire.floor.FloorIndicator;
import org.tenfour.wire.floor.FloorMessage;
import org.tenfour.wire.floor.FloorMessageType;
import org.tenfour.wire.floor.RejectCause;
import org.tenfour.wire.floor.TrackInfo;

/**
 * A non-controlling function as the controlling one sees it (TS 24.380 6.3.5, 6.5): one listener,
 * and behind it participants that are told apart by Track Info and are sent only their answers.
 */
public final class Trunk implements FloorParty {
  /** How many are remembered. One that neither talks nor waits makes room for another. */
  static final int MAX_PARTICIPANTS = 256;

  private final Floor floor;
  private final FloorChannel channel;
  private final FloorParticipant listener;
  private final Map<List<Integer>, FloorParticipant> byTrack = new LinkedHashMap<>();
  private final Distant behind = new Distant();

  Trunk(Floor floor, FloorChannel channel) {
    this.floor = floor;
    this.channel = channel;
    listener = participant(FloorMessage.of(FloorMessageType.REQUEST, 0), channel);
  }

  public void join() {
    floor.countTrunks(1);
    listener.join(FloorEntry.INVITED);
  }

  @Override
  public boolean received(FloorMessage message) {
    FloorMessageType type = message.type();
    if (!listener.hasJoined()) {
      return false;
    }
    if (type != FloorMessageType.REQUEST
        && type != FloorMessageType.RELEASE
        && type != FloorMessageType.QUEUE_POSITION_REQUEST) {
      return type == FloorMessageType.ACK;
    }
    sender(message).ifPresentOrElse(sender -> pass(message, sender), () -> refuse(message));
    return true;
  }

  @Override
  public VoiceVerdict voice(int sentSsrc) {
    FloorParticipant speaker = behind.identify(sentSsrc);
    return speaker == null ? VoiceVerdict.DISCARD : speaker.voice(sentSsrc);
  }

  @Override
  public int relayedSsrc(int sentSsrc) {
    return behind.relayedSsrc(sentSsrc);
  }

  @Override
  public boolean holdsFloor() {
    return behind.holdFloor();
  }

  @Override
  public void repeatState() {
    behind.all().forEach(FloorParticipant::repeatState);
    listener.repeatState();
  }

  /** Talkers go last, or the floor would pass to others who are about to leave. */
  @Override
  public void leave() {
    if (listener.hasJoined()) {
      behind.all().forEach(floor.arbiter().queue()::remove);
      listener.leave();
      behind.all().stream().filter(one -> !one.holdsFloor()).forEach(FloorParticipant::leave);
      behind.all().forEach(FloorParticipant::leave);
      floor.countTrunks(-1);
    }
  }

  private void pass(FloorMessage message, FloorParticipant sender) {
    if (message.type() == FloorMessageType.REQUEST) {
      FloorProfile claimed = Distant.profile(message, FloorField.USER_ID);
      if (!claimed.equals(sender.profile())) {
        sender.update(claimed);
      }
      sender.received(withQueueing(message));
      return;
    }
    Optional<Integer> voice = message.get(FloorField.SSRC);
    if (message.type() == FloorMessageType.QUEUE_POSITION_REQUEST && voice.isPresent()) {
      sender.out().answering(message);
      sender.reportedTalking(voice.get());
      return;
    }
    boolean unanswered =
        message.type() == FloorMessageType.RELEASE
            && !message.ackRequired()
            && !sender.holdsFloor();
    sender.received(message);
    if (unanswered) {
      listener.repeatState();
    }
  }

  /** Track Info says whether this participant can queue, and so overrules bit F. */
  private static FloorMessage withQueueing(FloorMessage request) {
    return request.get(FloorField.TRACK_INFO).map(TrackInfo::queueing).orElse(true)
        ? request
        : request.with(
            FloorField.INDICATOR, Distant.bits(request).without(FloorIndicator.QUEUEING));
  }

  private Optional<FloorParticipant> sender(FloorMessage message) {
    List<Integer> track = Distant.references(message).orElse(List.of());
    FloorParticipant known = byTrack.get(track);
    if (known != null || !makeRoom()) {
      return Optional.ofNullable(known);
    }
    FloorParticipant newcomer = participant(message, new Answers());
    byTrack.put(track, newcomer);
    behind.add(newcomer);
    // A broadcast that no participant of this floor started belongs to the first who asks.
    boolean asks = message.type() == FloorMessageType.REQUEST;
    newcomer.join(
        new FloorEntry(asks ? FloorEntry.Kind.INITIATES : FloorEntry.Kind.JOINS, false, false));
    return Optional.of(newcomer);
  }

  private boolean makeRoom() {
    if (byTrack.size() == MAX_PARTICIPANTS) {
      byTrack.values().stream()
          .filter(one -> !one.holdsFloor() && !one.isQueued())
          .findFirst()
          .ifPresent(this::forget);
    }
    return byTrack.size() < MAX_PARTICIPANTS;
  }

  private void forget(FloorParticipant idle) {
    byTrack.values().remove(idle);
    behind.remove(idle);
    idle.leave();
  }

  private void refuse(FloorMessage message) {
    Outbox out = participant(message, channel).out();
    out.answering(message);
    if (message.type() == FloorMessageType.REQUEST) {
      out.deny(RejectCause.DENY_QUEUE_FULL);
    }
  }

  private FloorParticipant participant(FloorMessage message, FloorChannel way) {
    FloorParticipant made = floor.participant(Distant.profile(message, FloorField.USER_ID), way);
    made.out().runsThrough(this);
    return made;
  }

  /** Leaves out what the listener is told for all, and what a trunk draws by leaving. */
  private final class Answers implements FloorChannel {
    @Override
    public boolean exists() {
      return listener.hasJoined() && channel.exists();
    }

    @Override
    public void send(FloorMessage message) {
      switch (message.type()) {
        case IDLE, TAKEN, RELEASE_MULTI_TALKER -> {}
        default -> channel.send(message);
      }
    }
  }
}
