package org.tenfour.call.group;

import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.tenfour.call.CallRequest;
import org.tenfour.call.CallSummary;
import org.tenfour.call.Caller;
import org.tenfour.call.Invitation;
import org.tenfour.call.MediaTerms;
import org.tenfour.call.Participant;
import org.tenfour.call.Party;
import org.tenfour.call.PriorityState;
import org.tenfour.call.SessionId;
import org.tenfour.call.SessionType;
import org.tenfour.call.priority.News;
import org.tenfour.directory.CallPolicy;
import org.tenfour.directory.Group;
import org.tenfour.directory.Member;
import org.tenfour.floor.FloorRules;
import org.tenfour.floor.FloorStatus;
import org.tenfour.floor.Urgency;
import org.tenfour.media.MediaSession;
import org.tenfour.media.MediaUnavailableException;
import org.tenfour.refusal.Refusal;
import org.tenfour.refusal.RefusedException;
import org.tenfour.refusal.Warning;
import org.tenfour.wire.id.ClientId;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.xml.McpttInfo;

/** One group session (TS 29.379 10.1.4.2 and 10.2.3.1.1), from its request to its release. */
final class GroupCall {
  static final Refusal ENDED = new Refusal(480, "the call has ended");

  private enum Phase {
    SETTING_UP,
    /** The initiator has been answered before any member. */
    UNCONFIRMED,
    ESTABLISHED,
    RELEASED
  }

  final SessionId id = SessionId.random();
  final Entrance entrance;

  private final Scope scope;
  private final SessionType type;
  private final boolean broadcast;
  private final boolean buffered;
  private final Instant started;

  private final MediaSession media;
  private final Roster roster;
  private final Inviter inviter;
  private final Linker linker;
  private final Invitations invitations;
  private final CallTimer tng3;
  private final Caveats caveats = new Caveats();
  private @Nullable Quorum quorum;
  private Party initiator;

  private Group group;
  private PriorityState priority;
  private Phase phase = Phase.SETTING_UP;
  private FloorStatus floor = FloorStatus.IDLE;

  /** A chat group invites its members only to an emergency or an imminent peril. */
  private boolean inviting;

  private boolean opened;

  GroupCall(
      Scope scope,
      Patch patch,
      Group group,
      CallRequest request,
      Party initiator,
      MediaTerms terms,
      PriorityState priority)
      throws MediaUnavailableException {
    this.scope = scope;
    this.group = group;
    this.initiator = initiator;
    this.priority = priority;
    type = SessionType.of(group);
    broadcast = request.broadcast();
    Summoner summoner = Summoner.of(request.indications(), initiator, terms);
    started = scope.timers().now();
    CallPolicy policy = group.policy();
    buffered = policy.answerEarly() && type == SessionType.PREARRANGED && !initiator.focus();
    media =
        scope
            .around()
            .media()
            .open(
                new FloorRules(policy.floorMode(), policy.maxTalkers(), broadcast, buffered),
                new MediaEvents(scope, this::onInactive, this::onFloor, this::onUplinkLost));
    roster = new Roster(media);
    entrance = new Entrance(scope, patch, id, type, roster, () -> this.priority);
    invitations = new Invitations(scope, id, type, broadcast, roster, summoner);
    invitations.manual = initiator.focus() && request.passage().manual();
    inviter = new Inviter(scope, roster, this::invitation);
    linker = new Linker(scope, patch, roster, inviter, media);
    tng3 = new CallTimer(scope.timers(), this::onTng3);
    if (initiator.focus()) {
      inviter.leaveOut(summoner.user());
    }
  }

  Group group() {
    return group;
  }

  Optional<Leg> legOf(Participant participant) {
    return roster.of(participant);
  }

  Optional<Leg> legOf(Party party) {
    return roster.of(party);
  }

  Optional<Leg> uplink() {
    return roster.uplink();
  }

  boolean hasRoomFor(Party party, PriorityState next) {
    return !roster.isFullFor(party, group) || displacedBy(party, next).isPresent();
  }

  private Optional<Leg> displacedBy(Party party, PriorityState next) {
    return roster.isFullFor(party, group)
        ? roster.displacedBy(party, next, endsWithInitiator() ? initiator : null)
        : Optional.empty();
  }

  /**
   * Gives a caller its leg. It is answered in the course of the {@link #follow} that comes next.
   */
  Leg seat(Caller caller, Member member, MediaTerms terms, PriorityState next)
      throws MediaUnavailableException {
    Party party = caller.party();
    Optional<Leg> displaced = displacedBy(party, next);
    Leg leg;
    try {
      leg = roster.add(caller, member);
    } catch (MediaUnavailableException e) {
      if (!opened) {
        release(ENDED);
      }
      throw e;
    }
    displaced.ifPresent(low -> roster.remove(low).expel(Warning.TOO_MANY_PARTICIPANTS.refusal()));
    inviter.meet(party);
    linker.meet(party);
    leg.affiliated = scope.clientsOf(party.user()).contains(party.client());
    leg.unanswered = caller;

    leg.waitWith(terms);
    return leg;
  }

  /**
   * Brings the call in line with the group's priority state, after a request or a change.
   *
   * @return those who hear the news through the call
   */
  Set<Party> follow(
      PriorityState next,
      Optional<News> news,
      @Nullable Party sender,
      @Nullable Summoner declarer) {
    PriorityState before = priority;
    priority = next;
    boolean opens = !opened;
    opened = true;
    boolean changes = before.urgency() != next.urgency();
    if (opens || changes) {
      media.setUrgency(next.urgency());
    }

    Set<Leg> old = new HashSet<>(roster.all());
    Set<Party> told = entrance.announce(before, news, sender);
    Optional.ofNullable(declarer).ifPresent(invitations::inTheNameOf);
    summon(
        opens,
        opens ? next.urgencyOf(invitations.user()) != Urgency.NORMAL : declarer != null && changes);
    proceed();
    roster.all().stream()
        .filter(leg -> !old.contains(leg))
        .forEach(leg -> told.add(leg.participant.party()));
    return told;
  }

  private void summon(boolean opens, boolean declared) {
    if (type == SessionType.PREARRANGED ? opens : declared) {
      inviting = true;
      inviter.addAll(group);
    } else if (type == SessionType.CHAT && priority.urgency() == Urgency.NORMAL) {
      inviting = false;
      inviter.stop();
    }
    if (declared || (opens && inviting)) {
      linker.link(declared);
    } else if (opens && !initiator.focus()) {
      linker.knock();
    }
    if (opens && type == SessionType.PREARRANGED) {
      quorum = new Quorum(scope, group, roster, inviter::isServedElsewhere, this::proceed);
      quorum.requireLinks(invitations.user());
    }
  }

  private Invitation invitation(Leg leg) {
    return invitations.to(leg, group, priority, linker.temporaryGroup());
  }

  void willAccept(Participant participant) {
    if (buffered
        && phase == Phase.SETTING_UP
        && legOf(participant).isPresent()
        && quorum != null
        && quorum.allowsEarlyAnswer()) {
      phase = Phase.UNCONFIRMED;
      proceed();
    }
  }

  void awaitsRequired(Participant participant) {
    if (phase == Phase.SETTING_UP && quorum != null) {
      legOf(participant).ifPresent(quorum::require);
      proceed();
    }
  }

  void warned(Participant participant, List<Warning> warnings) {
    legOf(participant).ifPresent(leg -> caveats.add(leg, warnings));
  }

  void accepted(Participant participant, MediaTerms terms) {
    Leg leg = legOf(participant).filter(one -> !one.isPresent()).orElse(null);
    if (leg == null) {
      return;
    }
    if (roster.isFullFor(participant.party(), group)) {
      roster.remove(leg).expel(ENDED);
    } else {
      leg.waitWith(terms);
      try {
        roster.moveIfAmbiguous(leg);
      } catch (MediaUnavailableException e) {
        inviter.declines.add(leg.member, Roster.congested(e));
        roster.remove(leg).expel(ENDED);
      }
    }
    proceed();
  }

  void declined(Participant participant, Refusal refusal) {
    legOf(participant)
        .ifPresent(
            leg -> {
              inviter.declines.add(leg.member, refusal);
              roster.remove(leg).free();
              linker.declined(leg, refusal, group.maxParticipants());
              proceed();
            });
  }

  /** A group that this one is patched with has somebody new to hear the call. */
  void knocked(GroupId other) {
    // A chat session is open all day, which is no reason to ring anybody.
    if (type == SessionType.PREARRANGED || !floor.talkers().isEmpty()) {
      linker.relink(other);
    }
  }

  /** What a BYE has said goes to those whose call ends with it (TS 29.379 6.6.3.2.1). */
  void left(Participant participant, McpttInfo parting) {
    Leg leg = legOf(participant).orElse(null);
    if (leg != null) {
      roster.remove(leg).free();
      passOnInitiative();
      boolean expiry = parting.equals(CallTimer.EXPIRY);
      if (expiry && leg.role == Role.UPLINK) {
        onInactive();
      }
      proceed(expiry ? McpttInfo.EMPTY : parting);
    }
  }

  /** Replaces the legs that a restart has lost (TS 29.379 10.1.4.6). */
  void lost(Predicate<Leg> such) {
    for (Leg leg : roster.all().stream().filter(such).toList()) {
      roster.remove(leg).expel(ENDED);
      passOnInitiative();
      boolean ends = endsWithInitiator() && roster.of(initiator).isEmpty();
      if (inviting && leg.role == Role.MEMBER && !ends) {
        inviter.recall(leg, group);
      }
    }
    proceed();
  }

  /** A second caller who waits for the call to start does not lose it with the first. */
  private void passOnInitiative() {
    if (phase == Phase.SETTING_UP && !broadcast && roster.of(initiator).isEmpty()) {
      roster.all().stream()
          .filter(leg -> leg.unanswered != null)
          .findFirst()
          .ifPresent(leg -> initiator = leg.participant.party());
    }
  }

  /** Follows a change of the group's document. */
  void review(boolean gone) {
    try {
      group = scope.usableGroup();
    } catch (RefusedException e) {
      release(e.refusal());
      return;
    }
    if (gone || group.policy().preconfiguredOnly() || SessionType.of(group) != type) {
      release(ENDED);
      return;
    }
    roster.all().forEach(leg -> entrance.review(leg, group));
    linker.review();
    inviter.reconsider();
    proceedUnlessTooFew();
  }

  /**
   * Follows a change in one user's affiliations, settings, aliases or registration.
   *
   * @param calling clients that are about to come in by themselves
   */
  void review(McpttId user, boolean anew, List<Party> calling) {
    roster.of(user).forEach(leg -> entrance.review(leg, group));
    Set<ClientId> clients = scope.clientsOf(user);
    inviter.forget(user, client -> anew || !clients.contains(client));
    if (anew) {
      inviter.letBackIn(user);
    }
    calling.forEach(inviter::meet);
    // A leg under a stand-in client ID may be that of the very client which has now named itself.
    if (inviting
        && !clients.isEmpty()
        && roster.of(user).stream().allMatch(leg -> leg.affiliated)) {
      inviter.add(user);
    }
    proceedUnlessTooFew();
  }

  private void proceedUnlessTooFew() {
    int minimum = type == SessionType.PREARRANGED ? group.policy().minimumAffiliated() : 0;
    if (minimum > 0
        && priority.urgency() == Urgency.NORMAL
        && scope.affiliated().size() < minimum) {
      release(Warning.ABANDONED_WITHOUT_REQUIRED.refusal());
    }
    proceed();
  }

  /** TS 29.379 6.6.3.1.2. */
  private void release(Refusal why) {
    release(why, McpttInfo.EMPTY);
  }

  private void release(Refusal why, McpttInfo parting) {
    if (phase != Phase.RELEASED) {
      enter(Phase.RELEASED);
      tng3.stop();
      roster.expelAll(why, parting);
    }
  }

  boolean isReleased() {
    return phase == Phase.RELEASED;
  }

  private void enter(Phase next) {
    phase = next;
    if (quorum != null) {
      quorum.stop();
    }
  }

  private void proceed() {
    proceed(McpttInfo.EMPTY);
  }

  /** Takes whatever step the latest event has made possible. */
  private void proceed(McpttInfo parting) {
    if (phase == Phase.RELEASED || (mustRelease() && !isPlayingOut())) {
      release(ENDED, parting);
      return;
    }
    inviter.inviteWhileThereIsRoom(group);
    if (phase != Phase.ESTABLISHED) {
      switch (verdict()) {
        case WAIT -> {}
        case START -> enter(Phase.ESTABLISHED);
        case START_WITHOUT_REQUIRED -> {
          caveats.proceededWithoutRequired();
          enter(Phase.ESTABLISHED);
        }
        case ABANDON -> release(inviter.declines.ofRequired());
        case FAIL -> release(inviter.declines.summary(roster.size() > 1));
      }
    }
    if (phase != Phase.SETTING_UP) {
      entrance.letIn(initiator, () -> caveats.to(initiator, inviter), phase == Phase.UNCONFIRMED);
    }
    if (phase != Phase.RELEASED) {
      tng3.follow(group, priority.urgency(), uplink().filter(Leg::isPresent).isPresent());
    }
  }

  private Quorum.Verdict verdict() {
    if (isPlayingOut()) {
      return roster.present() > 0 ? Quorum.Verdict.START : Quorum.Verdict.WAIT;
    }
    return quorum == null ? Quorum.Verdict.START : quorum.verdict(id);
  }

  /** The initiator has gone, and somebody may yet hear the words that were kept of it. */
  private boolean isPlayingOut() {
    return buffered
        && roster.of(initiator).isEmpty()
        && roster.size() > 0
        && floor.talkers().contains(initiator.user());
  }

  /** The release policy of TS 29.379 6.6.7.1, but for its timers. One may wait in a chat group. */
  private boolean mustRelease() {
    if (type == SessionType.CHAT) {
      return roster.staying() == 0 || roster.size() == roster.uplink().stream().count();
    }
    return (roster.of(initiator).isEmpty() && endsWithInitiator())
        || (phase == Phase.ESTABLISHED && roster.staying() < 2);
  }

  private boolean endsWithInitiator() {
    return type == SessionType.PREARRANGED
        && (phase != Phase.ESTABLISHED
            || (broadcast && priority.urgency() != Urgency.EMERGENCY)
            || (group.releaseWhenInitiatorLeaves() && !initiator.focus()));
  }

  CallSummary summary() {
    return new CallSummary(
        id,
        type,
        scope.id(),
        initiator.user(),
        started,
        priority.urgency(),
        broadcast,
        roster.users(leg -> leg.isPresent() && leg.role != Role.UPLINK),
        roster.users(leg -> !leg.isPresent() && leg.role != Role.UPLINK),
        roster.users(leg -> leg.terms != null && leg.terms.anonymous()),
        roster.aliases(),
        floor,
        linker.temporaryGroup().orElse(null));
  }

  private void onTng3() {
    linker.expire();
    release(ENDED);
  }

  private void onInactive() {
    if (type == SessionType.PREARRANGED) {
      release(ENDED);
    }
  }

  private void onFloor(FloorStatus status) {
    boolean newTalker = !floor.talkers().containsAll(status.talkers());
    floor = status;
    if (newTalker && phase != Phase.RELEASED) {
      linker.onBurst();
    }
    if (buffered) {
      proceed();
    }
  }

  private void onUplinkLost() {
    linker.dropUplink();
    proceed();
  }
}
