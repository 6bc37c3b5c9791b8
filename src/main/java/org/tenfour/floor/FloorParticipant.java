package org.tenfour.floor;

import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.tenfour.floor.Arbiter.Decision;
import org.tenfour.time.Scheduler;
import org.tenfour.wire.floor.FloorMessage;
import org.tenfour.wire.floor.FloorMessageType;
import org.tenfour.wire.floor.QueueInfo;
import org.tenfour.wire.floor.RejectCause;

/** The basic floor control operation towards one floor participant (TS 24.380 6.3.5). */
public final class FloorParticipant implements FloorParty {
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
  private final TalkerSsrc ssrc = new TalkerSsrc();

  /** Stands for it in Track Info (6.5.2.2). */
  private final int reference = ThreadLocalRandom.current().nextInt();

  private FloorProfile profile;
  private State state = State.START_STOP;
  private RejectCause revokeCause = RejectCause.REVOKE_NO_PERMISSION;
  private @Nullable Grant grant;
  private @Nullable Backlog backlog;
  private long graceEnds;
  private boolean hadChannel;

  /** It pre-empts with an implicit request, and has not been told who talks. */
  private boolean untold;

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
    boolean initiates = entry.kind() == FloorEntry.Kind.INITIATES;
    floor.add(this, initiates);
    if (floor.isStanding()
        ? floor.letsTalk(profile)
        : entry.implicitRequest() && channel.exists()) {
      return implicitRequest(entry.grantInAnswer(), initiates);
    }
    if (!initiates || !floor.arbiter().isIdle()) {
      floor.tell(this);
    }
    return ImplicitOutcome.NONE;
  }

  /** The implicit request of a re-INVITE that upgrades the call. */
  public ImplicitOutcome requestImplicitly(boolean grantInAnswer) {
    if (state == State.START_STOP || !channel.exists()) {
      return ImplicitOutcome.NONE;
    }
    if (grant != null && grant.revoked() && profile.urgency() != Urgency.NORMAL) {
      // The revoked turn is about to end, so the urgent call needs a new one.
      queue().add(Request.joining(this, policy));
      floor.arbiter().cutOff(grant);
    } else if (grant == null && !isQueued()) {
      // Like an initiator it may be alone, while members are being invited to its emergency.
      return implicitRequest(grantInAnswer, profile.urgency() != Urgency.NORMAL);
    } else if (grant != null && !grantInAnswer) {
      repeatState();
    }
    return outcome();
  }

  /** Ranks follow. A turn, or a request that waits, ends if it could no longer be asked for. */
  public void update(FloorProfile negotiated) {
    profile = negotiated;
    if (state == State.START_STOP) {
      return;
    }
    boolean onlyListens = !floor.letsTalk(profile) || !(channel.exists() || floor.isStanding());
    if (onlyListens && grant != null) {
      out.revoke(RejectCause.REVOKE_NO_PERMISSION);
      floor.arbiter().cutOff(grant);
    } else if (onlyListens && isQueued()) {
      deny(RejectCause.DENY_RECEIVE_ONLY);
    } else {
      if (channel.exists() && !hadChannel) {
        repeatState();
      }
      floor.arbiter().settle();
    }
    hadChannel = channel.exists();
  }

  /** The others hear this participant through the backlog, and its turn lasts until they have. */
  public void delayBy(Backlog kept) {
    backlog = kept;
  }

  @Override
  public void leave() {
    if (state != State.START_STOP) {
      Grant held = grant;
      stop();
      floor.remove(this, held);
    }
  }

  @Override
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

  @Override
  public VoiceVerdict voice(int sentSsrc) {
    if (grant != null) {
      heardAs(sentSsrc, grant);
      if (!grant.heard()) {
        floor.endTail();
      }
      grant.voice();
      return VoiceVerdict.FORWARD;
    }
    ssrc.inVoice(sentSsrc);
    if (hasJustStopped()) {
      return floor.carriesTailOf(this) ? VoiceVerdict.FORWARD : VoiceVerdict.DISCARD;
    }
    if (state == State.NOT_PERMITTED && channel.exists()) {
      if (floor.arbiter().isIdle() && floor.letsTalk(profile)) {
        enter(State.AWAITING_REQUEST);
        t8.start(FloorPolicy.GRACE, this::sendsMedia);
      } else {
        sendsMedia();
      }
    }
    return state == State.AWAITING_REQUEST ? VoiceVerdict.HOLD : VoiceVerdict.DISCARD;
  }

  @Override
  public int relayedSsrc(int sentSsrc) {
    return ssrc.relayed(sentSsrc);
  }

  @Override
  public boolean holdsFloor() {
    return grant != null;
  }

  @Override
  public void repeatState() {
    if (state == State.PENDING_REVOKE) {
      out.revoke(revokeCause);
    } else if (grant != null) {
      grant.announce();
    } else if (state != State.START_STOP) {
      queue().of(this).ifPresent(queued -> tellPosition());
      floor.tell(this);
    }
  }

  Floor floor() {
    return floor;
  }

  FloorProfile profile() {
    return profile;
  }

  Outbox out() {
    return out;
  }

  OptionalInt ssrc() {
    return ssrc.announced();
  }

  int reference() {
    return reference;
  }

  @Nullable Grant grant() {
    return grant;
  }

  String shownName() {
    return profile.anonymous() ? Request.ANONYMOUS : profile.user().uri();
  }

  boolean hasJoined() {
    return state != State.START_STOP;
  }

  boolean hasJustStopped() {
    return clock.nanos() - graceEnds < 0;
  }

  boolean sendsAs(int sentSsrc) {
    return ssrc.isOwn(sentSsrc);
  }

  /** The far end of its trunk says that it talks under this SSRC, whatever was guessed. */
  void reportedTalking(int sentSsrc) {
    if (grant == null) {
      voice(sentSsrc);
    } else {
      heardAs(sentSsrc, grant);
    }
  }

  void expectSsrc(int announced) {
    ssrc.inFloorMessage(announced);
  }

  /**
   * A request that was passed on has to wait. An urgent one may be pre-empting, so stays untold.
   */
  void stillWaits() {
    tellPosition();
    if (profile.urgency() == Urgency.NORMAL) {
      tellIfUntold(true);
    }
  }

  void permit(Grant given) {
    grant = given;
    ssrc.avoid(floor.ssrcsBeside(this));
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
      grant = null;
      graceEnds = clock.nanos() + GRACE_NANOS;
    }
  }

  void denied(RejectCause cause) {
    out.deny(cause);
    followedPosition = null;
    tellIfUntold(true);
  }

  boolean isUntold() {
    return untold;
  }

  /** Its pre-emption has been decided. */
  void tellIfUntold(boolean othersTalk) {
    if (untold && othersTalk) {
      floor.tell(this);
    }
    untold = false;
  }

  boolean hasBacklog() {
    return backlog != null && !backlog.isEmpty();
  }

  void discardBacklog() {
    if (backlog != null) {
      backlog.discard();
    }
  }

  void queueChanged() {
    if (floor.uplink() == null
        && followedPosition != null
        && !followedPosition.equals(queue().info(this))) {
      followPosition();
    }
  }

  void stop() {
    enter(State.START_STOP);
    grant = null;
    t9.stop();
  }

  private void heardAs(int sentSsrc, Grant held) {
    if (ssrc.inVoice(sentSsrc)) {
      ssrc.avoid(floor.ssrcsBeside(this));
      floor.heardUnderNewSsrc(held);
    }
  }

  private void enter(State next) {
    t8.stop();
    state = next;
  }

  private void accept(FloorMessage message, Runnable procedure) {
    out.senderSsrc(message).ifPresent(ssrc::inFloorMessage);
    out.answering(message);
    procedure.run();
  }

  /** A pre-emptor is told nothing, as its client might take Floor Taken for a refusal. */
  private ImplicitOutcome implicitRequest(boolean grantInAnswer, boolean initiates) {
    Request request =
        floor.arbiter().isIdle()
            ? Request.of(this, Optional.empty(), policy)
            : Request.joining(this, policy);
    // A Floor Granted can overtake the SDP answer, and a client may then throw it away.
    Consumer<Grant> tell = grantInAnswer ? given -> {} : Grant::announceUntilHeard;
    Decision decision = admits(request, initiates) ? ask(request, tell) : Decision.REFUSED;
    untold = decision == Decision.PREEMPTING || decision == Decision.PASSED_ON;
    if (decision != Decision.GRANTED && !untold) {
      floor.tell(this);
    }
    return outcome();
  }

  private ImplicitOutcome outcome() {
    if (holdsFloor()) {
      return ImplicitOutcome.GRANTED;
    }
    return isQueued() ? ImplicitOutcome.QUEUED : ImplicitOutcome.NONE;
  }

  private void request(FloorMessage message) {
    Request request = Request.of(this, Optional.of(message), policy);
    if (holdsFloor()) {
      repeatState();
    } else if (queue().of(this).map(Request::rank).equals(Optional.of(request.rank()))) {
      tellPosition();
    } else if (admits(request, false) && ask(request, Grant::announce) == Decision.REFUSED) {
      deny(RejectCause.DENY_ANOTHER_HAS_PERMISSION);
    }
  }

  /** Denies a request that fails whoever talks. */
  private boolean admits(Request request, boolean initiates) {
    if (!floor.letsTalk(profile)) {
      deny(RejectCause.DENY_RECEIVE_ONLY);
    } else if (t9.running() && !request.rank().isUrgent()) {
      deny(RejectCause.DENY_RETRY_AFTER);
    } else if (floor.lacksListeners() && !initiates) {
      deny(RejectCause.DENY_ONLY_ONE_PARTICIPANT);
    } else {
      return true;
    }
    return false;
  }

  /** TS 36.579-3 6.1 has no Queue Position Info for a pre-emptor; a repeated request draws one. */
  private Decision ask(Request request, Consumer<Grant> tell) {
    Decision decision = floor.arbiter().ask(request, tell);
    if (decision == Decision.QUEUE_FULL) {
      deny(RejectCause.DENY_QUEUE_FULL);
    } else if (decision == Decision.QUEUED && followedPosition == null) {
      tellPosition();
    }
    return decision;
  }

  /** A client that is denied stops waiting, so an earlier request must not be granted later. */
  private void deny(RejectCause cause) {
    denied(cause);
    withdraw();
  }

  private void release() {
    if (grant != null) {
      floor.release(grant);
    } else {
      enter(State.NOT_PERMITTED);
      withdraw();
      floor.tell(this);
    }
  }

  private void withdraw() {
    followedPosition = null;
    if (queue().remove(this)) {
      floor.arbiter().settle();
    }
  }

  /** 6.3.5.4.7. */
  private void followPosition() {
    Uplink uplink = floor.uplink();
    if (uplink != null && isQueued()) {
      uplink.askPosition(this);
      return;
    }
    QueueInfo position = queue().info(this);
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
    Uplink uplink = floor.uplink();
    if (profile.queueing() && uplink == null) {
      out.position(queue().info(this));
    } else if (profile.queueing() && uplink != null) {
      uplink.position(this).ifPresent(out::position);
    }
  }

  boolean isQueued() {
    return queue().of(this).isPresent();
  }

  private RequestQueue queue() {
    return floor.arbiter().queue();
  }
}
