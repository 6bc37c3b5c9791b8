package org.tenfour.call.group;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.tenfour.call.Admission;
import org.tenfour.call.Caller;
import org.tenfour.call.MediaTerms;
import org.tenfour.call.Notice;
import org.tenfour.call.Party;
import org.tenfour.call.PriorityState;
import org.tenfour.call.Sequel;
import org.tenfour.call.SessionId;
import org.tenfour.call.SessionType;
import org.tenfour.directory.Member;
import org.tenfour.directory.Permission;
import org.tenfour.floor.FloorEntry;
import org.tenfour.floor.FloorProfile;
import org.tenfour.floor.Urgency;
import org.tenfour.refusal.Warning;
import org.tenfour.wire.sdp.FloorParameters;

/** Takes a call's legs into its media plane, and then answers those that are callers. */
final class Entrance {
  private final Scope scope;
  private final SessionId session;
  private final SessionType type;
  private final Roster roster;
  private final Supplier<PriorityState> priority;

  Entrance(
      Scope scope,
      SessionId session,
      SessionType type,
      Roster roster,
      Supplier<PriorityState> priority) {
    this.scope = scope;
    this.session = session;
    this.type = type;
    this.roster = roster;
    this.priority = priority;
  }

  /**
   * The initiator goes first, so the others hear Floor Taken and never Floor Idle.
   *
   * @param forInitiator the warnings for the caller who has started the call
   */
  void letIn(Party initiator, Supplier<List<Warning>> forInitiator, boolean unconfirmed) {
    List<Leg> legs = roster.all();
    // The first in a chat session joins like any other, unless members are invited to hear it.
    boolean first =
        legs.stream().noneMatch(leg -> leg.state == Leg.State.JOINED)
            && (type == SessionType.PREARRANGED || priority.get().urgency() != Urgency.NORMAL);
    List<Leg> inOrder = new ArrayList<>(legs);
    roster.of(initiator).filter(inOrder::remove).ifPresent(leg -> inOrder.add(0, leg));
    for (Leg leg : inOrder) {
      if (leg.state == Leg.State.WAITING) {
        boolean initiates = first && leg.participant.party().equals(initiator);
        List<Warning> warnings = initiates ? forInitiator.get() : List.of(Warning.SESSION_EXISTS);
        join(leg, initiates, type == SessionType.CHAT ? List.of() : warnings, unconfirmed);
        first = false;
      }
    }
  }

  private void join(Leg leg, boolean initiates, List<Warning> warnings, boolean unconfirmed) {
    MediaTerms terms = Objects.requireNonNull(leg.terms);
    FloorEntry entry =
        leg.unanswered == null
            ? FloorEntry.INVITED
            : new FloorEntry(
                initiates ? FloorEntry.Kind.INITIATES : FloorEntry.Kind.JOINS,
                terms.floor().implicitRequest(),
                terms.floor().granted());
    leg.state = Leg.State.JOINED;
    leg.media.join(
        terms.media(),
        profile(leg, terms),
        entry,
        outcome ->
            scope
                .owner()
                .execute(
                    () ->
                        admit(
                            leg,
                            FloorTerms.answer(leg.member, terms.floor(), outcome),
                            warnings,
                            unconfirmed)));
  }

  /** An emergency is on disk before it is acknowledged. If the disk fails, the call goes on. */
  @SuppressWarnings("FutureReturnValueIgnored")
  private void admit(Leg leg, FloorParameters answer, List<Warning> warnings, boolean unconfirmed) {
    Caller caller = leg.unanswered;
    if (caller == null || roster.of(caller).isEmpty()) {
      return;
    }
    if (!leg.stored.isDone()) {
      leg.stored.whenCompleteAsync(
          (done, failure) -> admit(leg, answer, warnings, unconfirmed), scope.owner());
      return;
    }
    leg.unanswered = null;
    caller.admit(
        new Admission(
            session,
            leg.media.local(),
            answer,
            warnings,
            unconfirmed,
            sequel(leg.claimed, leg.info)));
  }

  /** Only a chat group corrects Resource-Priority (TS 29.379 10.2.3.1). */
  Sequel sequel(Urgency claimed, @Nullable Notice info) {
    Urgency urgency = priority.get().urgency();
    return new Sequel(urgency, type == SessionType.CHAT && claimed != urgency, info);
  }

  /** Tells the media plane what has changed about a leg. */
  void update(Leg leg) {
    if (leg.state == Leg.State.JOINED && leg.terms != null) {
      leg.media.update(leg.terms.media(), profile(leg, leg.terms));
    }
  }

  private FloorProfile profile(Leg leg, MediaTerms terms) {
    Member member = leg.member;
    leg.aliases =
        scope.around().aliases().apply(member.id()).stream()
            .sorted(Comparator.comparing(alias -> !alias.equals(leg.alias)))
            .toList();
    return new FloorProfile(
        member.id(),
        terms.floor().queueing(),
        FloorTerms.priority(member, terms.floor()),
        member.receiveOnly(),
        terms.anonymous(),
        priority.get().urgencyOf(member.id()),
        member.mayMultiTalk(),
        leg.aliases,
        scope.around().permissionsOf(member.id()).allows(Permission.LOCATION_INFO_WHEN_TALKING));
  }
}
