package org.tenfour.floor;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.tenfour.time.Scheduler;
import org.tenfour.wire.floor.FloorIndicator;
import org.tenfour.wire.floor.RejectCause;
import org.tenfour.wire.id.McpttId;

/**
 * The general floor control operation of one call (TS 24.380 6.3.4): it tells everyone what the
 * {@link Arbiter} decides. One thread calls it and its participants, and runs its timers.
 */
public final class Floor implements AutoCloseable {
  private final FloorPolicy policy;
  private final FloorRules rules;
  private final Scheduler clock;
  private final int ssrc;
  private final Consumer<FloorStatus> changed;
  private final Runnable inactive;
  private final List<FloorParticipant> participants = new ArrayList<>();
  private final Arbiter arbiter;
  private final Alarm t4;
  private final Alarm t7;
  private Urgency urgency = Urgency.NORMAL;
  private @Nullable McpttId initiator;
  private boolean hadCompany;
  private boolean listenersExpected;
  private int trunks;
  private @Nullable Uplink uplink;

  /** The participants were last told of a talker, and not that the floor is idle. */
  private boolean shownTaken;

  /** Who released the floor last, until a new talker is heard. */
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
    arbiter = new Arbiter(this, policy, rules, clock);
  }

  /** A participant that knows nothing of the call until it {@link FloorParticipant#join}s. */
  public FloorParticipant participant(FloorProfile profile, FloorChannel channel) {
    return new FloorParticipant(this, policy, clock, profile, channel, ssrc);
  }

  /** A link to a constituent group's floor. It knows nothing until it {@link Trunk#join}s. */
  public Trunk trunk(FloorChannel channel) {
    return new Trunk(this, channel);
  }

  /** A link to a temporary group's floor. It changes nothing until it {@link Uplink#join}s. */
  public Uplink uplink(FloorChannel channel, Uplink.Observer observer) {
    return new Uplink(this, clock, channel, observer);
  }

  @Nullable Uplink uplink() {
    return uplink;
  }

  /** The urgency of the call. Ranks follow at once, and participants see it in the next message. */
  public void setUrgency(Urgency changedTo) {
    urgency = changedTo;
    if (!participants.isEmpty()) {
      arbiter.settle();
    }
  }

  /** Whether a burst would bring listeners by an uplink, so that a lone participant may talk. */
  public void expectListeners(boolean expected) {
    boolean withdrawn = listenersExpected && !expected;
    listenersExpected = expected;
    if (withdrawn) {
      revokeIfAlone();
    }
  }

  /** The {@link Backlog} has been heard to its end. */
  public void backlogPlayed() {
    arbiter.grants().stream().filter(Grant::lingers).forEach(arbiter::cutOff);
    revokeIfAlone();
  }

  /** Stops every timer and sends nothing more. */
  @Override
  public void close() {
    participants.forEach(FloorParticipant::stop);
    participants.clear();
    t4.stop();
    t7.stop();
    arbiter.close();
    if (uplink != null) {
      uplink.stop();
      uplink = null;
    }
  }

  FloorPolicy policy() {
    return policy;
  }

  int ssrc() {
    return ssrc;
  }

  void countTrunks(int more) {
    trunks += more;
  }

  void follow(Uplink link) {
    if (uplink != null) {
      uplink.leave();
    }
    uplink = link;
  }

  /** The floor's own rules hold again, also for those who talk or wait. */
  void arbitrateAgain() {
    uplink = null;
    arbiter.queue().inOrder().stream()
        .map(Request::from)
        .filter(one -> !letsTalk(one.profile()))
        .forEach(
            one -> {
              arbiter.queue().remove(one);
              one.denied(RejectCause.DENY_RECEIVE_ONLY);
            });
    arbiter.grants().stream()
        .filter(grant -> !letsTalk(grant.talker().profile()))
        .forEach(arbiter::displace);
    arbiter.settle();
    arbiter.queue().inOrder().forEach(request -> request.from().stillWaits());
    revokeIfAlone();
  }

  /** Under an uplink, a second talker without bit I can only be an override. */
  FloorMode mode() {
    return callAbove()
        .map(
            bits -> bits.has(FloorIndicator.MULTI_TALKER) ? FloorMode.MULTI_TALKER : FloorMode.DUAL)
        .orElse(rules.mode());
  }

  Arbiter arbiter() {
    return arbiter;
  }

  Urgency urgency() {
    return urgency;
  }

  /** The bits that every message of the call has. */
  FloorIndicator indicator() {
    Urgency above = callAbove().map(Distant::urgency).orElse(Urgency.NORMAL);
    FloorIndicator call = (above.compareTo(urgency) > 0 ? above : urgency).indicator();
    if (callAbove().map(bits -> bits.has(FloorIndicator.BROADCAST)).orElse(rules.broadcast())) {
      call = call.without(FloorIndicator.NORMAL).and(FloorIndicator.BROADCAST);
    }
    if (uplink != null || trunks > 0) {
      call = call.and(FloorIndicator.TEMPORARY_GROUP);
    }
    return isMultiTalker() ? call.and(FloorIndicator.MULTI_TALKER) : call;
  }

  boolean isMultiTalker() {
    return mode() == FloorMode.MULTI_TALKER;
  }

  /** Ambient listening. */
  boolean isStanding() {
    return rules.control() == FloorRules.Control.STANDING;
  }

  boolean hasQueue() {
    return mode() != FloorMode.AUDIO_CUT_IN;
  }

  Set<Integer> ssrcsBeside(FloorParticipant participant) {
    return arbiter.grants().stream()
        .map(Grant::talker)
        .filter(talker -> talker != participant)
        .flatMap(talker -> talker.ssrc().stream().boxed())
        .collect(Collectors.toSet());
  }

  boolean letsTalk(FloorProfile profile) {
    return !profile.receiveOnly()
        && (!rules.broadcast()
            || uplink != null
            || profile.user().equals(initiator)
            || profile.urgency() == Urgency.EMERGENCY);
  }

  /** What Floor Taken says about asking for the floor. */
  boolean invitesRequests(FloorProfile profile) {
    return letsTalk(profile)
        && (uplink == null || uplink.permitsRequests() || profile.urgency() == Urgency.EMERGENCY);
  }

  /** Speech that is being kept for members who have yet to answer does have listeners. */
  boolean lacksListeners() {
    return uplink == null
        && !listenersExpected
        && !isStanding()
        && participants.size() == 1
        && (hadCompany || !rules.buffered());
  }

  void add(FloorParticipant participant, boolean initiates) {
    if (initiates && initiator == null) {
      initiator = participant.profile().user();
    }
    participants.add(participant);
    hadCompany |= participants.size() > 1;
    if (arbiter.isIdle() && !t4.running()) {
      startT4();
    }
  }

  void remove(FloorParticipant participant, @Nullable Grant held) {
    participants.remove(participant);
    arbiter.queue().remove(participant);
    if (held == null) {
      arbiter.settle();
    } else {
      arbiter.finish(held);
    }
    revokeIfAlone();
  }

  void release(Grant grant) {
    tail = grant.talker();
    arbiter.finish(grant);
  }

  void endTail() {
    tail = null;
  }

  boolean carriesTailOf(FloorParticipant participant) {
    return tail == participant;
  }

  /** Tells one that does not hold the floor how it stands. */
  void tell(FloorParticipant participant) {
    if (!participants.contains(participant)) {
      return;
    }
    List<Grant> others = arbiter.grants().stream().filter(g -> g.talker() != participant).toList();
    if (others.isEmpty()) {
      participant.out().idle();
    } else if (isMultiTalker()) {
      participant.out().taken(others.get(others.size() - 1).request());
    } else {
      others.forEach(grant -> participant.out().taken(grant.request()));
    }
  }

  /** Enters 'G: Floor Taken'. */
  void began(Grant grant) {
    shownTaken = true;
    t4.stop();
    t7.stop();
    if (tail == grant.talker()) {
      endTail();
    }
    // An overridden talker that resumes behind its backlog: without bit G, this would stop the
    // other.
    boolean overridden =
        arbiter.talking().stream()
            .anyMatch(other -> other.from() != grant.talker() && arbiter.overrides(other.from()));
    if (!overridden) {
      announceTaken(grant, participants);
    }
    grant.talker().tellIfUntold(isMultiTalker() && arbiter.grants().size() > 1);
  }

  /** Listeners tell talkers apart by SSRC, so a wrong guess is put right, once in a turn. */
  void heardUnderNewSsrc(Grant grant) {
    if (uplink != null) {
      uplink.heardUnderNewSsrc(grant.talker());
    }
    if (!grant.heard()
        && !grant.revoked()
        && (isMultiTalker() || arbiter.overrides(grant.talker()))) {
      announceTaken(grant, participants.stream().filter(one -> !one.isUntold()).toList());
    }
  }

  /** Tells of a turn that ends while another goes on. The last is followed by Floor Idle. */
  void ended(Grant grant) {
    if (arbiter.isIdle()) {
      return;
    }
    for (FloorParticipant participant : participants) {
      if (!isMultiTalker()) {
        endDualFloor(participant);
      } else if (participant == grant.talker()) {
        tell(participant);
      } else {
        participant.out().released(grant.request());
      }
    }
  }

  /** Tells those who follow the queue, and call control, what has changed. */
  void settled() {
    if (uplink != null) {
      uplink.settled();
    }
    if (arbiter.isIdle() && shownTaken && (uplink == null || uplink.isIdle())) {
      shownTaken = false;
      announceIdle();
      t7.repeat(policy.t7(), policy.c7() - 1, this::announceIdle);
      startT4();
    }
    List<Request> waiting = arbiter.queue().inOrder();
    waiting.forEach(request -> request.from().queueChanged());
    FloorStatus status =
        new FloorStatus(
            arbiter.grants().stream().map(grant -> grant.request().talker()).toList(),
            waiting.stream().map(request -> request.from().profile().user()).toList());
    if (!status.equals(published)) {
      published = status;
      changed.accept(status);
    }
  }

  private Optional<FloorIndicator> callAbove() {
    return uplink == null ? Optional.empty() : uplink.call();
  }

  /** Floor Idle is kept from the queued, whose clients would take it as the end of their wait. */
  private void endDualFloor(FloorParticipant participant) {
    if (arbiter.queue().of(participant).isEmpty()) {
      participant.out().overrideEnded();
    }
    if (!participant.holdsFloor()) {
      tell(participant);
    }
  }

  private void revokeIfAlone() {
    if (lacksListeners()) {
      arbiter.grants().stream()
          .filter(grant -> !grant.lingers())
          .forEach(grant -> grant.revoke(RejectCause.REVOKE_ONLY_ONE_CLIENT));
    }
  }

  private static void announceTaken(Grant grant, List<FloorParticipant> to) {
    for (FloorParticipant participant : to) {
      if (participant != grant.talker()) {
        participant.out().taken(grant.request());
      }
    }
  }

  private void announceIdle() {
    participants.forEach(participant -> participant.out().idle());
  }

  private void startT4() {
    t4.repeat(rules.hangTime().orElse(policy.t4()), Integer.MAX_VALUE, inactive);
  }
}
