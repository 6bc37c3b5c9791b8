package org.tenfour.call.group;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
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
import org.tenfour.call.priority.News;
import org.tenfour.directory.DirectoryView;
import org.tenfour.directory.Group;
import org.tenfour.directory.Member;
import org.tenfour.directory.Partner;
import org.tenfour.directory.Permission;
import org.tenfour.floor.FloorEntry;
import org.tenfour.floor.FloorProfile;
import org.tenfour.floor.Urgency;
import org.tenfour.refusal.Warning;
import org.tenfour.wire.floor.FloorField;
import org.tenfour.wire.floor.FloorMessage;
import org.tenfour.wire.id.ClientId;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.mime.Part;
import org.tenfour.wire.sdp.FloorParameters;
import org.tenfour.wire.xml.FloorRequestInfo;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/**
 * Takes a call's legs into its media plane, answers those that are callers, and keeps them
 * informed.
 */
final class Entrance {
  private final Scope scope;
  private final Patch patch;
  private final SessionId session;
  private final SessionType type;
  private final Roster roster;
  private final Supplier<PriorityState> priority;

  Entrance(
      Scope scope,
      Patch patch,
      SessionId session,
      SessionType type,
      Roster roster,
      Supplier<PriorityState> priority) {
    this.scope = scope;
    this.patch = patch;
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
        if (leg.role.isLink()) {
          link(leg, warnings);
        } else {
          join(leg, initiates, type == SessionType.CHAT ? List.of() : warnings, unconfirmed);
        }
        first = false;
      }
    }
  }

  private void link(Leg leg, List<Warning> warnings) {
    MediaTerms terms = Objects.requireNonNull(leg.terms);
    FloorParameters floor = terms.floor().withoutRequest();
    leg.state = Leg.State.JOINED;
    if (leg.role == Role.TRUNK) {
      leg.media.joinAsTrunk(terms.media());
      leg.passOnRequests();
      admit(leg, floor, warnings, false);
      return;
    }
    leg.media.joinAsUplink(
        terms.media(),
        talkers ->
            scope
                .owner()
                .execute(
                    () -> {
                      handOver(leg, talkers);
                      admit(leg, floor, warnings, false);
                    }));
  }

  /**
   * TS 29.379 6.6.4.2.2.2 and 6.6.4.1.3. The talkers' requests go by floor control too, which is
   * all that a patch needs, so the INFO is for a partner that is answered, or that has no patch.
   */
  private void handOver(Leg leg, List<FloorMessage> talkers) {
    GroupId temporary = leg.participant.party().group();
    leg.answer =
        McpttInfo.EMPTY
            .with(McpttParam.CALLED_PARTY_ID, new McpttId(scope.id().uri()))
            .with(McpttParam.FLOOR_STATE, talkers.isEmpty() ? "floor-idle" : "floor-taken");
    boolean promised = leg.unanswered != null && scope.isAtPartner(temporary);
    if (!talkers.isEmpty() && (promised || !patch.joins(temporary))) {
      Notice notice =
          Notice.EMPTY
              .with(McpttParam.REQUEST_URI, temporary.uri())
              .with(McpttParam.CALLING_GROUP_ID, scope.id());
      for (int i = 0; i < talkers.size(); i++) {
        notice = notice.with(FloorRequestInfo.write(talkers.get(i), i > 0));
      }
      leg.participant.inform(locationOf(talkers.get(0)).map(notice::with).orElse(notice));
    }
  }

  /** A talker who has asked for privacy is not named, and so has none. */
  private Optional<Part> locationOf(FloorMessage talker) {
    return talker
        .get(FloorField.USER_ID)
        .map(McpttId::new)
        .filter(
            user ->
                scope.around().permissionsOf(user).allows(Permission.LOCATION_INFO_WHEN_TALKING))
        .flatMap(scope.around().locations());
  }

  /** Tells the legs of a new priority state, and gives those who are there to hear of it. */
  Set<Party> announce(PriorityState before, Optional<News> news, @Nullable Party sender) {
    PriorityState next = priority.get();
    Set<Party> told = new HashSet<>();
    for (Leg leg : roster.all()) {
      Party party = leg.participant.party();
      if (before.urgencyOf(party.user()) != next.urgencyOf(party.user())) {
        update(leg);
      }
      // A patch carries the change up by itself.
      if (before.urgency() == next.urgency()
          || (leg.role == Role.UPLINK && patch.joins(party.group()))) {
        continue;
      }
      if (party.equals(sender)) {
        leg.participant.knows(next.urgency());
      } else if (news.isPresent()) {
        leg.participant.announce(
            news.get().notice().with(McpttParam.CALLING_GROUP_ID, scope.id()), next.urgency());
        if (leg.isPresent()) {
          told.add(party);
        }
      }
    }
    return told;
  }

  /** Keeps a member's leg in line with the group, or ends it. */
  void review(Leg leg, Group group) {
    if (leg.role != Role.MEMBER) {
      return;
    }
    Party party = leg.participant.party();
    Set<ClientId> clients = scope.clientsOf(party.user());
    Member member = group.members().get(party.user());
    boolean affiliated = clients.contains(party.client());
    if (member == null || (clients.isEmpty() && !leg.excused) || (leg.affiliated && !affiliated)) {
      roster.remove(leg).expel(Warning.NOT_AFFILIATED.refusal());
    } else {
      leg.affiliated = affiliated;
      leg.excused &= clients.isEmpty();
      leg.member = member;
      update(leg);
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
            sequel(leg.role.isLink() ? priority.get().urgency() : leg.claimed, leg.info),
            leg.answer));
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
    // A partner has checked its own user's alias.
    boolean vouchedFor =
        leg.alias != null && scope.around().directory().view().homeOf(member.id()).isPresent();
    leg.aliases =
        (vouchedFor
                ? Stream.ofNullable(leg.alias)
                : scope.around().aliases().apply(member.id()).stream())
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
        scope.around().permissionsOf(member.id()).allows(Permission.LOCATION_INFO_WHEN_TALKING),
        standsFor(member.id(), terms));
  }

  /** Our own IWF names its radios, and a partner may name any user of its own. */
  private Predicate<McpttId> standsFor(McpttId user, MediaTerms terms) {
    DirectoryView view = scope.around().directory().view();
    Optional<Partner> partner = view.homeOf(user);
    return other ->
        partner.isPresent()
            ? view.homeOf(other).equals(partner)
            : terms.media().internal() && !view.linksOf(other).isEmpty();
  }
}
