package org.tenfour.floor;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import org.tenfour.wire.floor.FloorField;
import org.tenfour.wire.floor.FloorIndicator;
import org.tenfour.wire.floor.FloorMessage;
import org.tenfour.wire.floor.FloorMessageType;
import org.tenfour.wire.floor.QueueInfo;
import org.tenfour.wire.floor.TrackInfo;
import org.tenfour.wire.id.AliasId;

/**
 * One participant's request as it stands at the controlling function, from the Floor Request to the
 * acknowledged Floor Release. The link may lose either, so each is repeated until it is answered.
 */
final class Petition {
  static final Duration REPEAT = Duration.ofMillis(375);
  static final int REPEATS = 3;

  /** A queued request is made again this often, which shows a dead link or a lost answer. */
  static final Duration REFRESH = Duration.ofSeconds(2);

  /**
   * Over a link that is alive, a release is tried so many times, or its request would stay queued.
   */
  private static final int RELEASE_TRIES = 20;

  private static final String PARTICIPANT_TYPE = "unknown";

  private final Uplink uplink;
  private final FloorParticipant from;
  private final Alarm alarm;
  private @Nullable Request standing;
  private Urgency urgency = Urgency.NORMAL;
  private boolean granted;
  private boolean awaited;
  private int repeats;
  private int transmissions;
  private @Nullable QueueInfo position;

  Petition(Uplink uplink, FloorParticipant from, Alarm alarm) {
    this.uplink = uplink;
    this.from = from;
    this.alarm = alarm;
  }

  FloorParticipant from() {
    return from;
  }

  /** Empty once it has been released or denied. */
  Optional<Request> request() {
    return Optional.ofNullable(standing);
  }

  Optional<QueueInfo> position() {
    return Optional.ofNullable(position);
  }

  boolean isGranted() {
    return granted;
  }

  boolean isAwaited() {
    return awaited;
  }

  boolean isRepeated() {
    return awaited && repeats > 0;
  }

  boolean isOver() {
    return standing == null && !awaited;
  }

  /** Asks, unless the controlling function has been told just this. */
  void pursue(Request request, boolean talks) {
    if (granted && !talks) {
      release();
    }
    boolean news =
        standing == null
            || standing.priority() != request.priority()
            || urgency != from.profile().urgency();
    standing = request;
    urgency = from.profile().urgency();
    if (news) {
      position = null;
      ask();
    }
  }

  void release() {
    standing = null;
    granted = false;
    ask();
  }

  /** Ends a turn that the controlling function still counts, and asks for a new one. */
  void startOver() {
    uplink.send(releaseMessage());
    ask();
  }

  void askPosition() {
    position = null;
    uplink.send(message(FloorMessageType.QUEUE_POSITION_REQUEST));
  }

  void grant() {
    granted = true;
    stop();
    alarm.repeat(REFRESH, Integer.MAX_VALUE, this::reportVoice);
  }

  /**
   * RTP has no Track Info, so this says whose voice an SSRC is, and draws Floor Revoke if the end
   * of the turn was lost. Unlike a Floor Request it cannot win the floor again.
   */
  void reportVoice() {
    if (granted) {
      from.ssrc()
          .ifPresent(
              ssrc ->
                  uplink.send(
                      message(FloorMessageType.QUEUE_POSITION_REQUEST)
                          .with(FloorField.SSRC, ssrc)));
    }
  }

  /** True if the place is news. */
  boolean queue(QueueInfo place) {
    boolean news = !place.equals(position);
    position = place;
    stop();
    alarm.start(REFRESH, this::ask);
    return news;
  }

  /** A later copy of the request may have been queued after all. */
  void deny() {
    standing = null;
    granted = false;
    if (transmissions > 1) {
      ask();
    } else {
      stop();
    }
  }

  void stop() {
    awaited = false;
    alarm.stop();
  }

  /** Claims no more than the participant may. A talker wants to go on, and not to be queued. */
  FloorMessage requestMessage(Request request) {
    FloorProfile profile = from.profile();
    FloorIndicator bits = profile.urgency().indicator();
    bits = mayQueue() ? bits.and(FloorIndicator.QUEUEING) : bits;
    bits = profile.multiTalker() ? bits.and(FloorIndicator.MULTI_TALKER) : bits;
    FloorMessage asked =
        message(FloorMessageType.REQUEST)
            .with(FloorField.PRIORITY, request.priorityToPassOn())
            .with(FloorField.USER_ID, request.shownName())
            .with(FloorField.INDICATOR, bits)
            .with(FloorField.FUNCTIONAL_ALIAS, request.alias().map(AliasId::uri))
            .with(FloorField.LOCATION, request.location());
    OptionalInt ssrc = from.ssrc();
    return ssrc.isPresent() ? asked.with(FloorField.SSRC, ssrc.getAsInt()) : asked;
  }

  FloorMessage releaseMessage() {
    return message(FloorMessageType.RELEASE).withAckRequired();
  }

  private boolean mayQueue() {
    return standing == null ? from.profile().queueing() : standing.mayQueue() && from.isQueued();
  }

  private void ask() {
    awaited = true;
    repeats = 0;
    transmit();
  }

  private void transmit() {
    transmissions++;
    uplink.send(standing == null ? releaseMessage() : requestMessage(standing));
    // Other servers say nothing to a pre-emptor that cannot queue, unless it asks for its place.
    if (standing != null && repeats == REPEATS) {
      uplink.send(message(FloorMessageType.QUEUE_POSITION_REQUEST));
    }
    alarm.start(REPEAT, this::unanswered);
  }

  private void unanswered() {
    repeats++;
    if (repeats > REPEATS
        && (standing != null || uplink.isSilentFor(REPEAT.multipliedBy(REPEATS + 1)))) {
      uplink.giveUp();
    } else if (repeats < RELEASE_TRIES) {
      transmit();
    } else {
      stop();
    }
  }

  private FloorMessage message(FloorMessageType type) {
    TrackInfo track = new TrackInfo(mayQueue(), PARTICIPANT_TYPE, List.of(from.reference()));
    return FloorMessage.of(type, from.floor().ssrc()).with(FloorField.TRACK_INFO, track);
  }
}
