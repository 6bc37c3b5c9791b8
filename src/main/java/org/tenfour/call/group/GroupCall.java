package org.tenfour.call.group;

import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.tenfour.call.Admission;
import org.tenfour.call.CallSummary;
import org.tenfour.call.Caller;
import org.tenfour.call.Invitation;
import org.tenfour.call.Invitee;
import org.tenfour.call.MediaTerms;
import org.tenfour.call.OfferedSeat;
import org.tenfour.call.Participant;
import org.tenfour.call.Party;
import org.tenfour.call.SessionId;
import org.tenfour.call.SessionType;
import org.tenfour.directory.Group;
import org.tenfour.directory.Member;
import org.tenfour.floor.FloorEntry;
import org.tenfour.floor.FloorRules;
import org.tenfour.floor.FloorStatus;
import org.tenfour.floor.ImplicitOutcome;
import org.tenfour.floor.Urgency;
import org.tenfour.media.MediaListener;
import org.tenfour.media.MediaSession;
import org.tenfour.media.MediaUnavailableException;
import org.tenfour.refusal.Refusal;
import org.tenfour.refusal.RefusedException;
import org.tenfour.refusal.Warning;
import org.tenfour.time.Scheduler;
import org.tenfour.wire.id.ClientId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.sdp.FloorParameters;

/** One prearranged group session (TS 24.379 10.1.1.4.2), from its request to its release. */
final class GroupCall {
  static final Refusal ENDED = new Refusal(480, "the call has ended");

  private enum Phase {
    SETTING_UP,
    ESTABLISHED,
    RELEASED
  }

  private final SessionId id = SessionId.random();
  private final Surroundings around;
  private final Executor owner;
  private final Scheduler timers;
  private final Function<Participant, OfferedSeat> seats;
  private final MediaSession media;
  private final Instant started;
  private final Party initiator;
  private final boolean anonymous;
  private final Map<Party, Leg> legs = new LinkedHashMap<>();

  /** Affiliated members for whom there has been no room so far. */
  private final Deque<McpttId> uninvited = new ArrayDeque<>();

  /** Nobody is invited twice, or back into a call that they have left. */
  private final Set<Party> known = new HashSet<>();

  private final Declines declines = new Declines();
  private Group group;
  private Phase phase = Phase.SETTING_UP;
  private FloorStatus floor = FloorStatus.IDLE;

  GroupCall(
      Surroundings around,
      Executor owner,
      Scheduler timers,
      Function<Participant, OfferedSeat> seats,
      Group group,
      Party initiator,
      boolean anonymous)
      throws MediaUnavailableException {
    this.around = around;
    this.owner = owner;
    this.timers = timers;
    this.seats = seats;
    this.group = group;
    this.initiator = initiator;
    this.anonymous = anonymous;
    started = timers.now();
    media = around.media().open(FloorRules.NORMAL, new MediaEvents());
  }

  void start(Caller caller, Member member, MediaTerms terms) {
    try {
      legs.put(initiator, callerLeg(caller, member, terms));
    } catch (MediaUnavailableException e) {
      caller.refuse(congested(e));
      release(ENDED);
      return;
    }
    Set<McpttId> affiliated = around.affiliated().apply(group.id()).keySet();
    group.members().keySet().stream().filter(affiliated::contains).forEach(uninvited::add);
    proceed();
  }

  /** A client that calls again, after a restart or while being invited, gives up its old leg. */
  void join(Caller caller, Member member, MediaTerms terms) throws MediaUnavailableException {
    Leg old = legs.get(caller.party());
    if ((old == null || old.state == Leg.State.INVITED) && isFull()) {
      throw Warning.TOO_MANY_PARTICIPANTS.refusal().exception();
    }
    Leg leg = callerLeg(caller, member, terms);
    if (old != null) {
      old.expel(new Refusal(487, "the same client has called again"));
    }
    legs.put(caller.party(), leg);
    proceed();
  }

  void accepted(Participant participant, MediaTerms terms) {
    Leg leg = legOf(participant);
    if (leg == null || leg.state != Leg.State.INVITED) {
      return;
    }
    if (isFull()) {
      remove(leg).expel(ENDED);
    } else {
      leg.waitWith(terms);
      moveIfAmbiguous(leg);
    }
    proceed();
  }

  /**
   * A NAT that shows only in the SDP answer: another client behind it could be taken for this one.
   */
  private void moveIfAmbiguous(Leg leg) {
    boolean ambiguous =
        leg.learnsOnSharedPorts()
            && legs.values().stream()
                .anyMatch(
                    other ->
                        !other.equals(leg)
                            && !other.ownPorts
                            && (other.terms == null || other.learnsOnSharedPorts()));
    if (ambiguous && leg.participant instanceof Invitee invitee) {
      leg.media.close();
      try {
        leg.media = media.addLeg(true);
        leg.ownPorts = true;
        invitee.move(leg.media.local());
      } catch (MediaUnavailableException e) {
        declines.add(congested(e));
        remove(leg).expel(ENDED);
      }
    }
  }

  void declined(Participant participant, Refusal refusal) {
    declines.add(refusal);
    left(participant);
  }

  void left(Participant participant) {
    Leg leg = legOf(participant);
    if (leg != null) {
      remove(leg).free();
      proceed();
    }
  }

  FloorParameters renegotiate(Participant participant, MediaTerms terms) {
    Leg leg = legOf(participant);
    if (leg == null) {
      throw ENDED.exception();
    }
    leg.terms = terms;
    updateMedia(leg);
    return FloorTerms.answer(leg.member, terms.floor(), ImplicitOutcome.NONE);
  }

  /** Follows a change of the group or its affiliations. */
  void review(Group changed) {
    group = changed;
    Map<McpttId, Set<ClientId>> affiliated = around.affiliated().apply(group.id());
    for (Leg leg : List.copyOf(legs.values())) {
      Member member = group.members().get(leg.member.id());
      if (member == null || !affiliated.containsKey(member.id())) {
        remove(leg).expel(Warning.NOT_AFFILIATED.refusal());
      } else if (!member.equals(leg.member)) {
        leg.member = member;
        updateMedia(leg);
      }
    }
    proceed();
  }

  /** TS 29.379 6.6.3.1.2. */
  void release(Refusal why) {
    if (phase != Phase.RELEASED) {
      phase = Phase.RELEASED;
      media.close(); // first, or each leg that goes would hand the floor to the next
      legs.values().forEach(leg -> leg.expel(why));
      legs.clear();
    }
  }

  boolean isReleased() {
    return phase == Phase.RELEASED;
  }

  /** Takes whatever step the latest event has made possible. */
  private void proceed() {
    if (phase == Phase.RELEASED) {
      return;
    }
    if (mustRelease()) {
      release(ENDED);
      return;
    }
    inviteWhileThereIsRoom();
    if (phase == Phase.SETTING_UP && present() >= 2) {
      phase = Phase.ESTABLISHED;
    }
    if (phase == Phase.ESTABLISHED) {
      // The initiator's leg is the first, so the others hear Floor Taken and never Floor Idle.
      legs.values().stream()
          .filter(leg -> leg.state == Leg.State.WAITING)
          .forEach(this::enterMediaPlane);
    } else if (legs.size() == 1) {
      release(declines.summary());
    }
  }

  /** The release policy of TS 29.379 6.6.7.1, but for its timers. */
  private boolean mustRelease() {
    boolean initiatorLeft = !legs.containsKey(initiator);
    return phase == Phase.SETTING_UP
        ? initiatorLeft
        : present() < 2 || (initiatorLeft && group.releaseWhenInitiatorLeaves());
  }

  private void inviteWhileThereIsRoom() {
    if (uninvited.isEmpty()) {
      return;
    }
    Map<McpttId, Set<ClientId>> affiliated = around.affiliated().apply(group.id());
    while (!uninvited.isEmpty() && legs.size() < group.maxParticipants()) {
      Member member = group.members().get(uninvited.remove());
      Set<ClientId> clients = member == null ? null : affiliated.get(member.id());
      if (member != null && clients != null) {
        invite(member, clients);
      }
    }
  }

  private void invite(Member member, Set<ClientId> clients) {
    try {
      for (Invitee invitee : around.home().reach(member.id(), clients, group.id())) {
        if (known.contains(invitee.party()) || legs.size() >= group.maxParticipants()) {
          invitee.release();
        } else {
          invite(member, invitee);
        }
      }
    } catch (RefusedException e) {
      if (!member.id().equals(initiator.user())) {
        declines.add(e.refusal());
      }
    }
  }

  private void invite(Member member, Invitee invitee) {
    Leg leg;
    try {
      leg = newLeg(invitee, member);
    } catch (MediaUnavailableException e) {
      declines.add(congested(e));
      invitee.release();
      return;
    }
    legs.put(invitee.party(), leg);
    leg.noAnswer =
        timers.after(
            around.answerTimeout(),
            () -> {
              invitee.release();
              declined(invitee, new Refusal(480, "no member answered in time"));
            });
    invitee.invite(
        new Invitation(
            id,
            SessionType.PREARRANGED,
            group.id(),
            initiator.user(),
            anonymous,
            leg.media.local(),
            FloorTerms.offer(member)),
        seats.apply(invitee));
  }

  private void enterMediaPlane(Leg leg) {
    MediaTerms terms = Objects.requireNonNull(leg.terms);
    boolean initiates =
        leg.participant.party().equals(initiator)
            && legs.values().stream().noneMatch(other -> other.state == Leg.State.JOINED);
    FloorEntry entry =
        leg.unanswered == null
            ? FloorEntry.INVITED
            : new FloorEntry(
                initiates ? FloorEntry.Kind.INITIATES : FloorEntry.Kind.JOINS,
                terms.floor().implicitRequest(),
                terms.floor().granted());
    List<Warning> warnings = new ArrayList<>();
    if (!initiates) {
      warnings.add(Warning.SESSION_EXISTS);
    } else if (!new HashSet<>(users(false)).containsAll(uninvited)) {
      warnings.add(Warning.TOO_MANY_PARTICIPANTS);
    }
    leg.state = Leg.State.JOINED;
    leg.media.join(
        terms.media(),
        FloorTerms.profile(leg.member, terms),
        entry,
        outcome ->
            owner.execute(
                () -> admit(leg, FloorTerms.answer(leg.member, terms.floor(), outcome), warnings)));
  }

  private void admit(Leg leg, FloorParameters answer, List<Warning> warnings) {
    Caller caller = leg.unanswered;
    if (caller != null && legOf(caller) != null) {
      leg.unanswered = null;
      caller.admit(new Admission(id, leg.media.local(), answer, warnings));
    }
  }

  private static void updateMedia(Leg leg) {
    if (leg.state == Leg.State.JOINED && leg.terms != null) {
      leg.media.update(leg.terms.media(), FloorTerms.profile(leg.member, leg.terms));
    }
  }

  private Leg newLeg(Participant participant, Member member) throws MediaUnavailableException {
    boolean ownPorts =
        participant.needsOwnPorts() || legs.values().stream().anyMatch(Leg::learnsOnSharedPorts);
    Leg leg = new Leg(participant, member, media.addLeg(ownPorts), ownPorts);
    known.add(participant.party());
    return leg;
  }

  private Leg callerLeg(Caller caller, Member member, MediaTerms terms)
      throws MediaUnavailableException {
    Leg leg = newLeg(caller, member);
    leg.unanswered = caller;
    leg.waitWith(terms);
    return leg;
  }

  /** Null for a participant that has left, or whose client has called again since. */
  private @Nullable Leg legOf(Participant participant) {
    Leg leg = legs.get(participant.party());
    return leg != null && leg.participant.equals(participant) ? leg : null;
  }

  private Leg remove(Leg leg) {
    legs.remove(leg.participant.party());
    return leg;
  }

  private long present() {
    return legs.values().stream().filter(leg -> leg.state != Leg.State.INVITED).count();
  }

  private boolean isFull() {
    return present() >= group.maxParticipants();
  }

  static Refusal congested(MediaUnavailableException cause) {
    return new Refusal(500, "out of media resources: " + cause.getMessage())
        .with("Retry-After", "2");
  }

  CallSummary summary() {
    return new CallSummary(
        id,
        SessionType.PREARRANGED,
        group.id(),
        initiator.user(),
        started,
        Urgency.NORMAL,
        false,
        users(false),
        users(true),
        legs.values().stream()
            .filter(leg -> leg.terms != null && leg.terms.anonymous())
            .map(leg -> leg.member.id())
            .distinct()
            .toList(),
        Map.of(),
        floor);
  }

  private List<McpttId> users(boolean invited) {
    return legs.values().stream()
        .filter(leg -> (leg.state == Leg.State.INVITED) == invited)
        .map(leg -> leg.member.id())
        .distinct()
        .toList();
  }

  private final class MediaEvents implements MediaListener {
    @Override
    public void inactive() {
      owner.execute(() -> release(ENDED));
    }

    @Override
    public void floorChanged(FloorStatus status) {
      owner.execute(() -> floor = status);
    }
  }
}
