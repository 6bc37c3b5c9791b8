package org.tenfour.floor;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.tenfour.time.Scheduler;
import org.tenfour.wire.floor.FloorIndicator;
import org.tenfour.wire.floor.RejectCause;

/**
 * The general floor control operation of one call (TS 24.380 6.3.4). It is in 'G: Floor Idle' while
 * there is no {@link Grant}. One thread calls it and its participants, and runs its timers.
 */
public final class Floor implements AutoCloseable {
  private final FloorPolicy policy;
  private final FloorRules rules;
  private Urgency urgency = Urgency.NORMAL;
  private final Scheduler clock;
  private final int ssrc;
  private final Consumer<FloorStatus> changed;
  private final Runnable inactive;
  private final List<FloorParticipant> participants = new ArrayList<>();
  private final RequestQueue queue = new RequestQueue();
  private final Alarm t4;
  private final Alarm t7;
  private @Nullable Grant grant;

  /** Who released the floor last, until another talker is heard. */
  private @Nullable FloorParticipant tail;

  private FloorStatus published = FloorStatus.IDLE;

  /**
   * A floor without participants.
   *
   * @param ssrc the server's own, for the header of its messages
   * @param inactive runs each time that T4 expires
   */
  public Floor(
      FloorPolicy policy,
      FloorRules rules,
      Scheduler clock,
      int ssrc,
      Consumer<FloorStatus> changed,
      Runnable inactive) {
    this.policy = policy;
    this.rules = rules;
    this.clock = clock;
    this.ssrc = ssrc;
    this.changed = changed;
    this.inactive = inactive;
    t4 = new Alarm(clock);
    t7 = new Alarm(clock);
  }

  /** A participant that knows nothing of the call until it {@link FloorParticipant#join}s. */
  public FloorParticipant participant(FloorProfile profile, FloorChannel channel) {
    return new FloorParticipant(this, policy, clock, profile, channel, ssrc);
  }

  /** The urgency of the call. */
  public void setUrgency(Urgency changedTo) {
    urgency = changedTo;
  }

  Urgency urgency() {
    return urgency;
  }

  FloorIndicator indicator() {
    FloorIndicator kind = rules.broadcast() ? FloorIndicator.BROADCAST : new FloorIndicator(0);
    return switch (urgency) {
      case EMERGENCY -> kind.and(FloorIndicator.EMERGENCY);
      case IMMINENT_PERIL -> kind.and(FloorIndicator.IMMINENT_PERIL);
      case NORMAL -> rules.broadcast() ? kind : FloorIndicator.NORMAL;
    };
  }

  /** Stops every timer and sends nothing more. */
  @Override
  public void close() {
    participants.forEach(FloorParticipant::stop);
    participants.clear();
    t4.stop();
    t7.stop();
    if (grant != null) {
      grant.stop();
      grant = null;
    }
  }

  @Nullable Grant grant() {
    return grant;
  }

  RequestQueue queue() {
    return queue;
  }

  boolean hasOneParticipant() {
    return participants.size() == 1;
  }

  void add(FloorParticipant participant) {
    participants.add(participant);
    if (grant == null && !t4.running()) {
      startT4();
    }
  }

  void remove(FloorParticipant participant) {
    participants.remove(participant);
    queue.remove(participant);
    if (grant != null && grant.talker() == participant) {
      endGrant();
    }
    if (grant != null && hasOneParticipant()) {
      grant.revoke(RejectCause.REVOKE_ONLY_ONE_CLIENT);
    }
    publish();
  }

  /**
   * Enters 'G: Floor Taken'.
   *
   * @param tellTalker how the winner hears of it
   */
  void give(Request request, Consumer<Grant> tellTalker) {
    t4.stop();
    t7.stop();
    Grant given = new Grant(request, policy, clock, this::endGrant);
    grant = given;
    request.from().permit();
    tellTalker.accept(given);
    for (FloorParticipant participant : participants) {
      if (participant != request.from()) {
        participant.out().taken(request.from());
      }
    }
    publish();
  }

  /** 6.3.4.4.7. The request waits at the head of the queue, however full that is. */
  void preempt(Grant current, Request request) {
    current.revoke(RejectCause.REVOKE_PREEMPTED);
    enqueue(request);
  }

  void enqueue(Request request) {
    queue.add(request);
    publish();
  }

  void dequeue(FloorParticipant participant) {
    if (queue.remove(participant)) {
      publish();
    }
  }

  void releasedBy(FloorParticipant talker) {
    tail = talker;
    endGrant();
  }

  /** Ends the turn at once, without T3 and without a tail. */
  void cutOff() {
    tail = null;
    endGrant();
  }

  void talkerHeard() {
    tail = null;
    if (grant != null) {
      grant.voice();
    }
  }

  boolean carriesTailOf(FloorParticipant participant) {
    return tail == participant;
  }

  /** Enters 'G: Floor Idle' (6.3.4.3.2), and leaves it at once if somebody waits. */
  private void endGrant() {
    if (grant != null) {
      grant.stop();
      grant.talker().forbid();
      grant = null;
    }
    Optional<Request> next = queue.takeHead();
    if (next.isPresent()) {
      give(next.get(), Grant::announceUntilHeard);
      return;
    }
    announceIdle();
    t7.repeat(policy.t7(), policy.c7() - 1, this::announceIdle);
    startT4();
    publish();
  }

  private void announceIdle() {
    participants.forEach(participant -> participant.out().idle());
  }

  private void startT4() {
    t4.repeat(policy.t4(), Integer.MAX_VALUE, inactive);
  }

  /** Tells those who follow the queue, and call control, what has changed. */
  private void publish() {
    List<Request> waiting = queue.inOrder();
    waiting.forEach(request -> request.from().queueChanged());
    FloorStatus status =
        new FloorStatus(
            grant == null ? List.of() : List.of(grant.talker().profile().user()),
            waiting.stream().map(request -> request.from().profile().user()).toList());
    if (!status.equals(published)) {
      published = status;
      changed.accept(status);
    }
  }
}
