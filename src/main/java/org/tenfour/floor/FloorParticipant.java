package org.tenfour.floor;

import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import org.tenfour.time.Scheduler;
import org.tenfour.wire.floor.FloorField;
import org.tenfour.wire.floor.FloorIndicator;
import org.tenfour.wire.floor.FloorMessage;
import org.tenfour.wire.floor.FloorMessageType;
import org.tenfour.wire.floor.QueueInfo;
import org.tenfour.wire.floor.RejectCause;

/** The basic floor control operation towards one floor participant (TS 24.380 6.3.5). */
public final class FloorParticipant {
  /** The clause sets no limit on telling a participant to stop sending. */
  private static final int NO_PERMISSION_REPEATS = 2;

  private static final long GRACE_NANOS = FloorPolicy.GRACE.toNanos();

  private enum State {
    START_STOP,
    /** 'U: not permitted and Floor Idle' or 'and Floor Taken', as the floor stands. */
    NOT_PERMITTED,
    /** Voice came while the floor was idle, and its request has a moment to follow. */
    AWAITING_REQUEST,
    NOT_PERMITTED_BUT_SENDS_MEDIA,
    PERMITTED,
    PENDING_REVOKE
  }

  private final Floor floor;
  private final FloorPolicy policy;
  private final Scheduler clock;
  private final FloorChannel channel;
  private final Outbox out;
  private final Alarm t8;
  private final Alarm t9;
  private FloorProfile profile;
  private State state = State.START_STOP;
  private RejectCause revokeCause = RejectCause.REVOKE_NO_PERMISSION;
  private long graceEnds;
  private boolean hadChannel;
  private OptionalInt floorSsrc = OptionalInt.empty();
  private OptionalInt voiceSsrc = OptionalInt.empty();

  /** What it was last told, once it has asked for its position. */
  private @Nullable QueueInfo followedPosition;

  FloorParticipant(
      Floor floor,
      FloorPolicy policy,
      Scheduler clock,
      FloorProfile profile,
      FloorChannel channel,
      int serverSsrc) {
    this.floor = floor;
    this.policy = policy;
    this.clock = clock;
    this.profile = profile;
    this.channel = channel;
    out = new Outbox(this, channel, serverSsrc);
    t8 = new Alarm(clock);
    t9 = new Alarm(clock);
    graceEnds = clock.nanos();
  }

  /** 6.3.5.2.2. */
  public ImplicitOutcome join(FloorEntry entry) {
    enter(State.NOT_PERMITTED);
    hadChannel = channel.exists();
    floor.add(this);
    boolean initiates = entry.kind() == FloorEntry.Kind.INITIATES;
    boolean requests = entry.implicitRequest() && channel.exists();
    ImplicitOutcome outcome = requests ? implicitRequest(entry, initiates) : ImplicitOutcome.NONE;
    if (outcome != ImplicitOutcome.GRANTED && (requests || !initiates || floor.grant() != null)) {
      tellFloor();
    }
    return outcome;
  }

  /** A turn, or a request that waits, ends if it could no longer be asked for. */
  public void update(FloorProfile negotiated) {
    profile = negotiated;
    boolean onlyListens = profile.receiveOnly() || !channel.exists();
    if (onlyListens && holdsFloor()) {
      out.revoke(RejectCause.REVOKE_NO_PERMISSION);
      floor.cutOff();
    } else if (onlyListens && floor.queue().of(this).isPresent()) {
      deny(RejectCause.DENY_RECEIVE_ONLY);
    } else if (channel.exists() && !hadChannel) {
      repeatState();
    }
    hadChannel = channel.exists();
  }

  public void leave() {
    if (state != State.START_STOP) {
      stop();
      floor.remove(this);
    }
  }

  /** Returns false for a message that means nothing to a server, or comes outside the call. */
  public boolean received(FloorMessage message) {
    if (state == State.START_STOP) {
      return false;
    }
    switch (message.type()) {
      case REQUEST -> accept(message, () -> request(message));
      case RELEASE -> accept(message, this::release);
      case QUEUE_POSITION_REQUEST -> accept(message, this::followPosition);
      default -> {
        return message.type() == FloorMessageType.ACK;
      }
    }
    return true;
  }

  /** Judges a voice packet. Within a burst it allocates nothing. */
  public VoiceVerdict voice(int ssrc) {
    if (voiceSsrc.isEmpty() || voiceSsrc.getAsInt() != ssrc) {
      voiceSsrc = OptionalInt.of(ssrc);
    }
    if (holdsFloor()) {
      floor.talkerHeard();
      return VoiceVerdict.FORWARD;
    }
    if (clock.nanos() - graceEnds < 0) {
      return floor.carriesTailOf(this) ? VoiceVerdict.FORWARD : VoiceVerdict.DISCARD;
    }
    if (state == State.NOT_PERMITTED && channel.exists()) {
      if (floor.grant() == null && !profile.receiveOnly()) {
        enter(State.AWAITING_REQUEST);
        t8.start(FloorPolicy.GRACE, this::sendsMedia);
      } else {
        sendsMedia();
      }
    }
    return state == State.AWAITING_REQUEST ? VoiceVerdict.HOLD : VoiceVerdict.DISCARD;
  }

  public boolean holdsFloor() {
    return state == State.PERMITTED || state == State.PENDING_REVOKE;
  }

  /** Says again where the participant stands, because earlier messages went astray. */
  public void repeatState() {
    Grant grant = floor.grant();
    if (state == State.PENDING_REVOKE) {
      out.revoke(revokeCause);
    } else if (state == State.PERMITTED && grant != null) {
      grant.announce();
    } else if (state != State.START_STOP) {
      floor.queue().of(this).ifPresent(queued -> tellPosition());
      tellFloor();
    }
  }

  /** The implicit request of a re-INVITE that upgrades the call. */
  public ImplicitOutcome requestImplicitly(boolean grantInAnswer) {
    if (holdsFloor()) {
      return ImplicitOutcome.GRANTED;
    }
    return state == State.START_STOP || !channel.exists()
        ? ImplicitOutcome.NONE
        : implicitRequest(new FloorEntry(FloorEntry.Kind.JOINS, true, grantInAnswer), false);
  }

  Floor floor() {
    return floor;
  }

  private Rank.Tier tier(Optional<FloorIndicator> indicator) {
    Urgency claimed = Urgency.NORMAL;
    if (indicator.filter(bits -> bits.has(FloorIndicator.EMERGENCY)).isPresent()) {
      claimed = Urgency.EMERGENCY;
    } else if (indicator.filter(bits -> bits.has(FloorIndicator.IMMINENT_PERIL)).isPresent()) {
      claimed = Urgency.IMMINENT_PERIL;
    }
    return Rank.Tier.of(profile.urgency(), claimed, floor.urgency());
  }

  FloorProfile profile() {
    return profile;
  }

  Outbox out() {
    return out;
  }

  /** That of its voice; before any voice, that of its floor messages. */
  OptionalInt ssrc() {
    return voiceSsrc.isPresent() ? voiceSsrc : floorSsrc;
  }

  void permit() {
    enter(State.PERMITTED);
    followedPosition = null;
  }

  void revoke(RejectCause cause) {
    enter(State.PENDING_REVOKE);
    revokeCause = cause;
    out.revoke(cause);
    t8.repeat(policy.t8(), Integer.MAX_VALUE, () -> out.revoke(cause));
  }

  /** Its turn is over. */
  void forbid() {
    if (state == State.PENDING_REVOKE && revokeCause.equals(RejectCause.REVOKE_TOO_LONG)) {
      t9.start(policy.t9(), () -> {});
    }
    if (holdsFloor()) {
      enter(State.NOT_PERMITTED);
      graceEnds = clock.nanos() + GRACE_NANOS;
    }
  }

  void queueChanged() {
    if (followedPosition != null && !followedPosition.equals(floor.queue().info(this))) {
      followPosition();
    }
  }

  void stop() {
    enter(State.START_STOP);
    t9.stop();
  }

  private void enter(State next) {
    t8.stop();
    state = next;
  }

  private void accept(FloorMessage message, Runnable procedure) {
    floorSsrc = OptionalInt.of(message.ssrc());
    out.answering(message);
    procedure.run();
  }

  private ImplicitOutcome implicitRequest(FloorEntry entry, boolean initiates) {
    Grant grant = floor.grant();
    Rank.Tier tier = tier(Optional.empty());
    if (profile.receiveOnly()) {
      deny(RejectCause.DENY_RECEIVE_ONLY);
    } else if (grant != null) {
      Request request = new Request(this, policy.rankOnJoining(tier, profile));
      if (request.rank().isMoreUrgentThan(grant.rank())) {
        floor.preempt(grant, request);
        return ImplicitOutcome.QUEUED;
      }
      if (profile.queueing() && queue(request)) {
        return ImplicitOutcome.QUEUED;
      }
    } else if (floor.hasOneParticipant() && !initiates) {
      deny(RejectCause.DENY_ONLY_ONE_PARTICIPANT);
    } else {
      // A Floor Granted can overtake the SDP answer, and a client may then throw it away.
      floor.give(
          new Request(this, policy.rank(tier, profile, Optional.empty())),
          entry.grantInAnswer() ? given -> {} : Grant::announceUntilHeard);
      return ImplicitOutcome.GRANTED;
    }
    return ImplicitOutcome.NONE;
  }

  private void request(FloorMessage message) {
    Grant grant = floor.grant();
    Request request =
        new Request(
            this,
            policy.rank(
                tier(message.get(FloorField.INDICATOR)),
                profile,
                message.get(FloorField.PRIORITY)));
    if (holdsFloor()) {
      repeatState();
    } else if (profile.receiveOnly()) {
      deny(RejectCause.DENY_RECEIVE_ONLY);
    } else if (t9.running()) {
      deny(RejectCause.DENY_RETRY_AFTER);
    } else if (grant != null) {
      requestWhileTaken(grant, request, message.get(FloorField.INDICATOR));
    } else if (floor.hasOneParticipant()) {
      deny(RejectCause.DENY_ONLY_ONE_PARTICIPANT);
    } else {
      floor.give(request, Grant::announce);
    }
  }

  /** 6.3.5.4.4. */
  private void requestWhileTaken(Grant grant, Request request, Optional<FloorIndicator> indicator) {
    boolean willQueue = indicator.map(bits -> bits.has(FloorIndicator.QUEUEING)).orElse(true);
    if (request.rank().isMoreUrgentThan(grant.rank())) {
      floor.preempt(grant, request);
    } else if (!profile.queueing() && profile.maxPriority().isEmpty()) {
      deny(RejectCause.DENY_ANOTHER_HAS_PERMISSION);
    } else if (floor.queue().of(this).equals(Optional.of(request))) {
      tellPosition();
    } else if (request.rank().preempts(grant.rank()) && floor.queue().yieldsTo(request)) {
      // TS 36.579-3 6.1 has no Queue Position Info here; a repeated request draws one.
      floor.preempt(grant, request);
    } else if (profile.queueing() && willQueue) {
      queue(request);
    } else {
      deny(RejectCause.DENY_ANOTHER_HAS_PERMISSION);
    }
  }

  private boolean queue(Request request) {
    if (floor.queue().of(this).isEmpty() && floor.queue().size() >= policy.queueSize()) {
      deny(RejectCause.DENY_QUEUE_FULL);
      return false;
    }
    floor.enqueue(request);
    if (followedPosition == null) {
      tellPosition();
    }
    return true;
  }

  /** A client that is denied stops waiting, so an earlier request must not be granted later. */
  private void deny(RejectCause cause) {
    out.deny(cause);
    withdraw();
  }

  private void release() {
    if (holdsFloor()) {
      floor.releasedBy(this);
    } else {
      enter(State.NOT_PERMITTED);
      withdraw();
      tellFloor();
    }
  }

  private void withdraw() {
    followedPosition = null;
    floor.dequeue(this);
  }

  /** 6.3.5.4.7. */
  private void followPosition() {
    QueueInfo position = floor.queue().info(this);
    followedPosition = position.position() == QueueInfo.NOT_QUEUED ? null : position;
    out.position(position);
  }

  /** 6.3.5.7. Voice that comes after the last Floor Revoke starts it over. */
  private void sendsMedia() {
    enter(State.NOT_PERMITTED_BUT_SENDS_MEDIA);
    revokeUntilQuiet(NO_PERMISSION_REPEATS);
  }

  private void revokeUntilQuiet(int repeats) {
    out.revoke(RejectCause.REVOKE_NO_PERMISSION);
    t8.start(
        policy.t8(),
        repeats > 0 ? () -> revokeUntilQuiet(repeats - 1) : () -> enter(State.NOT_PERMITTED));
  }

  private void tellPosition() {
    if (profile.queueing()) {
      out.position(floor.queue().info(this));
    }
  }

  private void tellFloor() {
    Grant grant = floor.grant();
    if (grant == null) {
      out.idle();
    } else {
      out.taken(grant.talker());
    }
  }
}
