package org.tenfour.call.group;

import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import org.tenfour.call.Party;
import org.tenfour.directory.DirectoryView;
import org.tenfour.directory.Partner;
import org.tenfour.refusal.Refusal;
import org.tenfour.refusal.Warning;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.xml.ResourceLists;

/** Links one call to those of the groups that its own is patched with. */
final class Linker {
  /** Trying at every burst would ring the other groups' members again and again. */
  private static final Duration PAUSE = Duration.ofSeconds(30);

  private static final int MAX_GUESTS = 20_000;

  private final Scope scope;
  private final Patch patch;
  private final Roster roster;
  private final Inviter inviter;
  private final Set<GroupId> known = new HashSet<>();
  private Instant pauseEnds = Instant.MIN;

  Linker(Scope scope, Patch patch, Roster roster, Inviter inviter) {
    this.scope = scope;
    this.patch = patch;
    this.roster = roster;
    this.inviter = inviter;
  }

  void meet(Party focus) {
    if (patch.joins(focus.group())) {
      known.add(focus.group());
    }
  }

  /** Invites the groups that this call has not met yet, or all that are missing. */
  void link(boolean again) {
    temporaryGroup().filter(patch::joins).ifPresent(known::add);
    for (GroupId constituent : patch.constituents()) {
      invite(constituent, Role.TRUNK, again);
    }
    if (roster.uplink().isEmpty()) {
      patch.temporaryGroup().ifPresent(temporary -> invite(temporary, Role.UPLINK, again));
    }
  }

  private void invite(GroupId other, Role role, boolean again) {
    if ((known.add(other) || again) && roster.of(Party.focusOf(other)).isEmpty()) {
      inviter.invite(new Link(scope, other), role);
    }
  }

  /** The temporary group that the call is part of, or is asking to be. */
  Optional<GroupId> temporaryGroup() {
    return roster.uplink().map(leg -> leg.participant.party().group());
  }

  void dropUplink() {
    roster
        .uplink()
        .filter(Leg::isPresent)
        .ifPresent(leg -> roster.remove(leg).expel(GroupCall.ENDED));
  }

  /** Somebody talks in a constituent, so a temporary call that has ended is wanted again. */
  void onBurst() {
    if (patch.temporaryGroup().isPresent()
        && roster.uplink().isEmpty()
        && !scope.timers().now().isBefore(pauseEnds)) {
      link(true);
    }
  }

  /** A constituent may name its members in place of serving them (TS 29.379 10.1.4.1.2). */
  void declined(Leg leg, Refusal refusal, int limit) {
    if (leg.role == Role.UPLINK) {
      pauseEnds = scope.timers().now().plus(PAUSE);
    } else if (leg.role == Role.TRUNK
        && Warning.in(refusal.warning()).equals(Optional.of(Warning.FOCUS_ALREADY_ASSIGNED))) {
      DirectoryView view = scope.around().directory().view();
      Optional<Partner> home = view.homeOf(leg.participant.party().group());
      refusal.body().part(ResourceLists.MEDIA_TYPE).stream()
          .flatMap(part -> ResourceLists.read(part.bytes()).users().stream())
          .filter(user -> view.homeOf(user).equals(home))
          .limit(MAX_GUESTS)
          .forEach(user -> inviter.inviteGuest(user, limit));
    }
  }

  /** Ends the links that the patch no longer has. One that it never had is another maker's. */
  void review() {
    for (Leg leg : roster.all()) {
      GroupId other = leg.participant.party().group();
      if (leg.role.isLink()
          && !patch.joins(other)
          && (leg.role == Role.TRUNK || known.contains(other))) {
        roster.remove(leg).expel(GroupCall.ENDED);
      }
    }
    known.removeIf(other -> !patch.joins(other));
    link(false);
  }
}
