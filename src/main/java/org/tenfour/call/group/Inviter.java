package org.tenfour.call.group;

import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.tenfour.call.Invitation;
import org.tenfour.call.Invitee;
import org.tenfour.call.OfferedSeat;
import org.tenfour.call.Party;
import org.tenfour.call.SessionType;
import org.tenfour.directory.DirectoryView;
import org.tenfour.directory.Group;
import org.tenfour.directory.Member;
import org.tenfour.media.MediaUnavailableException;
import org.tenfour.refusal.Refusal;
import org.tenfour.refusal.RefusedException;
import org.tenfour.wire.id.ClientId;
import org.tenfour.wire.id.McpttId;

/** Invites a call's affiliated members, as far as there is room (TS 29.379 6.6.5.3). */
final class Inviter {
  final Declines declines = new Declines();

  private final Scope scope;
  private final Roster roster;
  private final Function<Leg, Invitation> invitations;

  /** Affiliated members for whom there has been no room so far. */
  private final Set<McpttId> waiting = new LinkedHashSet<>();

  /** Nobody is invited twice, or back into a call that they have left. */
  private final Set<Party> known = new HashSet<>();

  /** Those who were not invited because they hear the call through another constituent. */
  private final Set<McpttId> passedOver = new LinkedHashSet<>();

  private @Nullable McpttId elsewhere;

  Inviter(Scope scope, Roster roster, Function<Leg, Invitation> invitations) {
    this.scope = scope;
    this.roster = roster;
    this.invitations = invitations;
  }

  void meet(Party party) {
    known.add(party);
  }

  /** Everyone who is not in the call, whether or not they have left it. Required members first. */
  void addAll(Group group) {
    known.removeIf(party -> roster.of(party).isEmpty());
    Set<McpttId> affiliated = scope.affiliated().keySet();
    group.members().values().stream()
        .sorted(Comparator.comparing(member -> !member.required()))
        .map(Member::id)
        .filter(affiliated::contains)
        .forEach(waiting::add);
  }

  /** Late entry (TS 29.379 10.1.4.6). */
  void add(McpttId user) {
    waiting.add(user);
  }

  /** Lets these clients of a user be invited once more. */
  void forget(McpttId user, Predicate<ClientId> such) {
    known.removeIf(
        party ->
            party.user().equals(user) && such.test(party.client()) && roster.of(party).isEmpty());
  }

  /**
   * Invites a member in place of a leg that its client or partner has lost, ahead of any who wait.
   */
  void recall(Leg lost, Group group) {
    Party party = lost.participant.party();
    known.remove(party);
    List<Leg> others = roster.all();
    invite(lost.member, Role.MEMBER, scope.clientsOf(party.user()), roster.limit(group));
    roster.of(party.user()).stream()
        .filter(leg -> !others.contains(leg))
        .forEach(leg -> leg.recalled = lost.isPresent() || lost.recalled);
  }

  void stop() {
    waiting.clear();
    passedOver.clear();
  }

  boolean hasLeftSomeOut() {
    return !new HashSet<>(roster.users(Leg::isPresent)).containsAll(waiting);
  }

  void inviteWhileThereIsRoom(Group group) {
    int limit = waiting.isEmpty() ? 0 : roster.limit(group);
    while (!waiting.isEmpty() && roster.size() < limit) {
      McpttId user = waiting.iterator().next();
      waiting.remove(user);
      Set<ClientId> clients = scope.clientsOf(user);
      if (clients.stream().allMatch(client -> known.contains(new Party(user, client)))) {
        continue;
      }
      if (isServedElsewhere(user)) {
        passedOver.add(user);
      } else {
        group.member(user).ifPresent(member -> invite(member, Role.MEMBER, clients, limit));
      }
    }
  }

  /** The caller of a temporary group is in the call already, through its own constituent. */
  void leaveOut(McpttId user) {
    elsewhere = user;
  }

  void letBackIn(McpttId user) {
    if (user.equals(elsewhere)) {
      elsewhere = null;
    }
  }

  /** The patch may have changed, and with it who hears the call in another way. */
  void reconsider() {
    if (roster.uplink().isEmpty()) {
      elsewhere = null;
    }
    waiting.addAll(passedOver);
    passedOver.clear();
  }

  /** A member of several constituents of one of our temporary groups hears it through the first. */
  boolean isServedElsewhere(McpttId user) {
    DirectoryView view = scope.around().directory().view();
    return user.equals(elsewhere)
        || view.temporaryGroupOf(scope.id()).stream()
            .filter(temporary -> !temporary.disabled())
            .flatMap(
                temporary ->
                    temporary.constituents().stream().takeWhile(id -> !id.equals(scope.id())))
            .filter(id -> view.homeOf(id).isEmpty())
            .flatMap(id -> view.group(id).stream())
            .filter(other -> SessionType.of(other) == SessionType.PREARRANGED && !other.disabled())
            .anyMatch(other -> !scope.around().membership().clientsOf(user, other.id()).isEmpty());
  }

  void inviteGuest(McpttId user, int limit) {
    if (roster.size() < limit) {
      invite(Role.GUEST.standIn(user), Role.GUEST, Set.of(Party.ANY_CLIENT), limit);
    }
  }

  void invite(Link link, Role role) {
    invite(role.standIn(link.party().user()), role, link, Set.of());
  }

  private void invite(Member member, Role role, Set<ClientId> clients, int limit) {
    try {
      for (Invitee invitee : scope.around().home().reach(member.id(), clients, scope.id())) {
        if (roster.size() < limit && known.add(invitee.party())) {
          invite(member, role, invitee, clients);
        } else {
          invitee.release();
        }
      }
    } catch (RefusedException e) {
      if (roster.of(member.id()).isEmpty()) {
        declines.add(member, e.refusal());
      }
    }
  }

  private void invite(Member member, Role role, Invitee invitee, Set<ClientId> clients) {
    Leg leg;
    try {
      leg = roster.add(invitee, member);
    } catch (MediaUnavailableException e) {
      declines.add(member, Roster.congested(e));
      invitee.release();
      return;
    }
    leg.role = role;

    leg.affiliated = clients.contains(invitee.party().client());
    OfferedSeat seat = scope.seats().apply(invitee);
    leg.noAnswer =
        scope
            .timers()
            .after(
                scope.around().answerTimeout(),
                () -> {
                  seat.decline(new Refusal(480, "no member answered in time"));
                  invitee.release();
                });
    invitee.invite(invitations.apply(leg), seat);
  }
}
