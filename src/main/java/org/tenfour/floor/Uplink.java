package org.tenfour.floor;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.tenfour.time.Scheduler;
import org.tenfour.wire.floor.FloorField;
import org.tenfour.wire.floor.FloorIndicator;
import org.tenfour.wire.floor.FloorMessage;
import org.tenfour.wire.floor.FloorMessageType;
import org.tenfour.wire.floor.QueueInfo;
import org.tenfour.wire.floor.RejectCause;

/**
 * The non-controlling function of TS 24.380 6.5. While it is joined the {@link Arbiter} decides
 * nothing: its queue goes up the link, and its grants follow what comes down. So the floor is ready
 * at any moment to go on by itself.
 */
public final class Uplink implements FloorParty {
  /** What the media plane must know. */
  public interface Observer {
    /**
     * The participant's voice goes up the link from now on.
     *
     * @param wasTalking it has talked since before the link, and the far side missed that
     */
    void granted(FloorParticipant talker, boolean wasTalking);

    /** The link did not answer, and has left the floor. */
    void lost();
  }

  /** How long the end of a turn may go without Floor Idle or the next talker. */
  private static final Duration GAP = Duration.ofSeconds(2);

  private static final int MAX_DEFERRED = 16;

  private final Floor floor;
  private final Arbiter arbiter;
  private final Scheduler clock;
  private final FloorChannel channel;
  private final Observer observer;
  private final RemoteTalkers remote;
  private final Alarm gap;
  private final Alarm overrideEnd;
  private final Map<Integer, Petition> petitions = new LinkedHashMap<>();

  /** Talkers from before the link, on whom the controlling function has yet to decide. */
  private final List<FloorParticipant> carried = new ArrayList<>();

  /** News of other talkers. It would stop the carried ones, so it waits for that decision. */
  private final Deque<FloorMessage> deferred = new ArrayDeque<>();

  private @Nullable FloorIndicator call;
  private boolean permitsRequests = true;
  private boolean busy;
  private long heardAt;

  Uplink(Floor floor, Scheduler clock, FloorChannel channel, Observer observer) {
    this.floor = floor;
    this.clock = clock;
    this.channel = channel;
    this.observer = observer;
    arbiter = floor.arbiter();
    heardAt = clock.nanos();
    remote = new RemoteTalkers(floor, heardAt);
    gap = new Alarm(clock);
    overrideEnd = new Alarm(clock);
  }

  /** 6.5.2.3. Returns the Floor Requests of those who talk. */
  public List<FloorMessage> join() {
    floor.follow(this);
    busy = !arbiter.isIdle();
    arbiter.grants().stream().filter(Grant::revoked).forEach(arbiter::remove);
    arbiter.grants().forEach(grant -> carried.add(grant.talker()));
    arbiter.settle();
    return arbiter.talking().stream().map(one -> petition(one.from()).requestMessage(one)).toList();
  }

  /** Whether this participant's voice goes up the link. Allocates nothing. */
  public boolean carries(FloorParty talker) {
    return isJoined() && !carried.contains(talker);
  }

  @Override
  public boolean received(FloorMessage message) {
    if (!isJoined()) {
      return false;
    }
    switch (message.type()) {
      case GRANTED, DENY, REVOKE, QUEUE_POSITION_INFO, ACK -> answered(message);
      case IDLE, TAKEN, RELEASE_MULTI_TALKER -> {
        if (deferred.size() == MAX_DEFERRED) {
          deferred.remove();
        }
        deferred.add(message);
        followNews(true);
      }
      default -> {
        return false;
      }
    }
    heardAt = clock.nanos();
    if (message.ackRequired()) {
      send(message.acknowledgement(floor.ssrc(), FloorField.FROM_NON_CONTROLLING_FUNCTION));
    }
    arbiter.settle();
    return true;
  }

  @Override
  public VoiceVerdict voice(int sentSsrc) {
    if (!isJoined() || !carried.isEmpty()) {
      return VoiceVerdict.DISCARD;
    }
    FloorParticipant speaker = remote.standIns().identify(sentSsrc);
    if (speaker != null) {
      return speaker.voice(sentSsrc);
    }
    if (remote.straysPersist(clock.nanos()) && arbiter.isIdle()) {
      // Its Floor Taken was lost.
      busy = true;
      remote.show(FloorMessage.of(FloorMessageType.TAKEN, 0).with(FloorField.SSRC, sentSsrc));
      arbiter.settle();
    }
    return VoiceVerdict.FORWARD;
  }

  @Override
  public int relayedSsrc(int sentSsrc) {
    return remote.standIns().relayedSsrc(sentSsrc);
  }

  @Override
  public boolean holdsFloor() {
    return remote.standIns().holdFloor();
  }

  /** What matters is repeated until it is answered anyway. */
  @Override
  public void repeatState() {}

  /** The floor's own talkers go on, as far as its own rules have room for them. */
  @Override
  public void leave() {
    if (!isJoined()) {
      return;
    }
    petitions.values().forEach(petition -> send(petition.releaseMessage()));
    stop();
    remote.standIns().all().forEach(remote::end);
    List<Grant> grants = arbiter.grants();
    List<Grant> staying = grants.subList(0, Math.min(grants.size(), arbiter.room()));
    endTurns(grant -> !staying.contains(grant));
    floor.arbitrateAgain();
  }

  static boolean isShared(FloorMessage message) {
    FloorIndicator bits = Distant.bits(message);
    return bits.has(FloorIndicator.DUAL_FLOOR) || bits.has(FloorIndicator.MULTI_TALKER);
  }

  /** The bits of the controlling function's call, once it has shown them. */
  Optional<FloorIndicator> call() {
    return Optional.ofNullable(call);
  }

  boolean permitsRequests() {
    return permitsRequests;
  }

  /** False also between two turns, when Floor Idle would end the wait of those who are queued. */
  boolean isIdle() {
    return !busy;
  }

  /** The place in the controlling function's queue, as far as that has told. */
  Optional<QueueInfo> position(FloorParticipant waiting) {
    return petition(waiting).position();
  }

  void askPosition(FloorParticipant waiting) {
    petition(waiting).askPosition();
  }

  void heardUnderNewSsrc(FloorParticipant talker) {
    Optional.ofNullable(petitions.get(talker.reference())).ifPresent(Petition::reportVoice);
  }

  /** Passes up whatever has changed among the talkers and in the queue. */
  void settled() {
    remote.prune();
    List<FloorParticipant> wanting = new ArrayList<>();
    for (Request request : arbiter.talking()) {
      if (!remote.includes(request.from())) {
        wanting.add(request.from());
        petition(request.from()).pursue(request, true);
      }
    }
    carried.retainAll(wanting);
    for (Request request : arbiter.queue().inOrder()) {
      wanting.add(request.from());
      petition(request.from()).pursue(request, false);
    }
    petitions.values().stream()
        .filter(one -> one.request().isPresent() && !wanting.contains(one.from()))
        .forEach(Petition::release);
    petitions.values().removeIf(Petition::isOver);
    if (carried.isEmpty() && !deferred.isEmpty()) {
      followNews(false);
      settled();
    } else if (!busy || !arbiter.isIdle() || arbiter.queue().size() > 0) {
      gap.stop();
    } else if (!gap.running()) {
      gap.start(GAP, this::assumeIdle);
    }
  }

  void send(FloorMessage message) {
    if (channel.exists()) {
      channel.send(message);
    }
  }

  boolean isSilentFor(Duration time) {
    return clock.nanos() - heardAt >= time.toNanos();
  }

  void giveUp() {
    leave();
    observer.lost();
  }

  void stop() {
    petitions.values().forEach(Petition::stop);
    gap.stop();
    overrideEnd.stop();
  }

  private boolean isJoined() {
    return floor.uplink() == this;
  }

  private Petition petition(FloorParticipant from) {
    return petitions.computeIfAbsent(
        from.reference(), any -> new Petition(this, from, new Alarm(clock)));
  }

  private Optional<Petition> addressee(FloorMessage message) {
    return Distant.references(message).map(all -> petitions.get(all.get(all.size() - 1)));
  }

  private void answered(FloorMessage answer) {
    Petition petition = addressee(answer).orElse(null);
    FloorMessageType type = answer.type();
    if (petition == null || petition.request().isEmpty()) {
      answeredLate(answer, petition);
    } else if (type == FloorMessageType.GRANTED) {
      granted(petition, answer);
    } else if (type == FloorMessageType.QUEUE_POSITION_INFO) {
      answer.get(FloorField.QUEUE_INFO).ifPresent(place -> queued(petition, place));
    } else if (type != FloorMessageType.ACK) {
      RejectCause cause = answer.get(FloorField.REJECT_CAUSE).orElse(RejectCause.OTHER);
      if (type == FloorMessageType.DENY) {
        denied(petition, cause);
      } else {
        revoked(petition, cause);
      }
    }
  }

  /** The participant wants nothing any more, and the controlling function must not wait for it. */
  private void answeredLate(FloorMessage answer, @Nullable Petition releasing) {
    FloorMessageType type = answer.type();
    if (releasing != null && type == FloorMessageType.ACK) {
      releasing.stop();
    } else if (releasing == null
        && (type == FloorMessageType.GRANTED || type == FloorMessageType.REVOKE)) {
      send(
          FloorMessage.of(FloorMessageType.RELEASE, floor.ssrc())
              .with(FloorField.TRACK_INFO, answer.get(FloorField.TRACK_INFO))
              .withAckRequired());
    }
  }

  private void granted(Petition petition, FloorMessage granted) {
    FloorParticipant talker = petition.from();
    boolean repeated = petition.isGranted();
    petition.grant();
    if (repeated) {
      return;
    }
    if (!isShared(granted)) {
      deferred.clear();
      endTurns(grant -> grant.talker() != talker);
    }
    busy = true;
    call = Distant.bits(granted);
    boolean wasTalking = carried.remove(talker);
    if (!wasTalking) {
      Request request = petition.request().orElseThrow();
      boolean expected = request.message().isPresent() && petition.position().isEmpty();
      Consumer<Grant> allow =
          grant ->
              granted
                  .get(FloorField.DURATION)
                  .filter(seconds -> seconds > 0)
                  .ifPresent(seconds -> grant.allow(Duration.ofSeconds(seconds)));
      arbiter.give(
          request,
          arbiter.grants().size(),
          allow.andThen(expected ? Grant::announce : Grant::announceUntilHeard));
    }
    observer.granted(talker, wasTalking);
  }

  /** A carried talker cannot queue, so a place means that it pre-empts, and it goes on. */
  private void queued(Petition petition, QueueInfo place) {
    FloorParticipant from = petition.from();
    if (place.position() == QueueInfo.NOT_QUEUED) {
      return;
    }
    if (petition.isGranted()) {
      endTurns(grant -> grant.talker() == from && petition.isAwaited());
    } else if (petition.queue(place) && from.isQueued()) {
      from.stillWaits();
    }
  }

  private void denied(Petition petition, RejectCause cause) {
    FloorParticipant from = petition.from();
    petition.deny();
    if (arbiter.queue().remove(from)) {
      from.denied(cause);
    } else {
      // Whoever has the floor instead is about to be told, or has been.
      busy |= cause.code() == RejectCause.DENY_ANOTHER_HAS_PERMISSION.code();
      endTurns(grant -> grant.talker() == from);
    }
  }

  private void revoked(Petition petition, RejectCause cause) {
    Grant grant = arbiter.grantOf(petition.from()).orElse(null);
    if (grant == null || !petition.isGranted()) {
      if (petition.isRepeated()) {
        petition.startOver();
      }
      return;
    }
    if (!grant.lingers()) {
      grant.revoke(cause);
    }
    if (grant.lingers() || cause.code() == RejectCause.REVOKE_NO_PERMISSION.code()) {
      arbiter.remove(grant);
    }
  }

  /**
   * Acts on Floor Idle, Floor Taken and Floor Release Multi Talker.
   *
   * @param fresh false for news that is older than the grants of this floor's talkers
   */
  private void followNews(boolean fresh) {
    while (carried.isEmpty() && !deferred.isEmpty()) {
      FloorMessage news = deferred.remove();
      Predicate<Grant> mayEnd = grant -> fresh || remote.includes(grant.talker());
      switch (news.type()) {
        case IDLE -> idle(news, mayEnd);
        case TAKEN -> taken(news, mayEnd);
        default -> {
          FloorParticipant stopped = talkerOf(news, FloorField.USER_ID);
          arbiter.grants().stream()
              .filter(mayEnd.and(grant -> grant.talker() == stopped))
              .forEach(arbiter::remove);
        }
      }
    }
  }

  private void idle(FloorMessage idle, Predicate<Grant> mayEnd) {
    if (Distant.bits(idle).has(FloorIndicator.DUAL_FLOOR)) {
      // It does not say who goes on. A Floor Taken may follow that does.
      overrideEnd.start(FloorPolicy.GRACE, this::endOverride);
      return;
    }
    arbiter.grants().stream().filter(mayEnd).forEach(arbiter::remove);
    busy = !arbiter.isIdle();
    call = Distant.bits(idle);
    permitsRequests = true;
  }

  private void taken(FloorMessage taken, Predicate<Grant> mayEnd) {
    overrideEnd.stop();
    FloorParticipant talker = talkerOf(taken, FloorField.GRANTED_PARTY);
    if (!isShared(taken)) {
      endTurns(mayEnd.and(grant -> grant.talker() != talker));
    }
    busy = true;
    call = Distant.bits(taken);
    permitsRequests = taken.get(FloorField.PERMISSION_TO_REQUEST).orElse(true);
    if (taken.get(FloorField.GRANTED_USERS).isPresent()) {
      List<String> own = new ArrayList<>();
      petitions.values().stream()
          .filter(one -> one.isGranted() || !one.from().profile().anonymous())
          .forEach(
              one -> own.add(one.request().map(Request::shownName).orElse(one.from().shownName())));
      remote.showAll(taken, own::remove);
    } else if (talker == null && Distant.references(taken).isEmpty()) {
      remote.show(taken);
    }
  }

  /** Our controlling function marks our own talkers with Track Info; another may only name them. */
  private @Nullable FloorParticipant talkerOf(FloorMessage news, FloorField<String> name) {
    if (Distant.references(news).isPresent()) {
      return addressee(news).map(Petition::from).orElse(null);
    }
    return petitions.values().stream()
        .filter(Petition::isGranted)
        .map(Petition::from)
        .filter(one -> !one.profile().anonymous())
        .filter(one -> one.profile().user().equals(Distant.user(news, name)))
        .findFirst()
        .or(() -> remote.named(news, name))
        .orElse(null);
  }

  private void endTurns(Predicate<Grant> which) {
    arbiter.grants().stream().filter(which).forEach(arbiter::displace);
  }

  private void endOverride() {
    endTurns(grant -> arbiter.overrides(grant.talker()));
    arbiter.settle();
  }

  private void assumeIdle() {
    busy = false;
    arbiter.settle();
  }
}
