package org.tenfour.call.group;

import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.tenfour.call.Party;
import org.tenfour.directory.DirectoryView;
import org.tenfour.directory.Partner;
import org.tenfour.media.MediaSession;
import org.tenfour.refusal.Refusal;
import org.tenfour.refusal.Warning;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;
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
  private final MediaSession media;
  private final Set<GroupId> known = new HashSet<>();

  /** The constituent that has named each guest. */
  private final Map<McpttId, GroupId> hosts = new HashMap<>();

  private boolean paused;

  Linker(Scope scope, Patch patch, Roster roster, Inviter inviter, MediaSession media) {
    this.scope = scope;
    this.patch = patch;
    this.roster = roster;
    this.inviter = inviter;
    this.media = media;
    pause(false);
  }

  /** One who is alone in a chat group may talk as long as a burst would call the other groups. */
  private void pause(boolean on) {
    paused = on;
    media.expectListeners(!paused && patch.temporaryGroup().isPresent());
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

  /** Invites one group of the patch, unless it is in the call or has been asked. */
  void relink(GroupId other) {
    if (patch.constituents().contains(other)) {
      invite(other, Role.TRUNK, true);
    } else if (roster.uplink().isEmpty()) {
      link(true);
    }
  }

  /** Asks to be invited if the other groups have a call, without starting one. */
  void knock() {
    patch.knock(null);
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

  /** The calls of our own constituents end with the temporary group's TNG3. */
  void expire() {
    for (Leg leg : roster.all()) {
      if (leg.role == Role.TRUNK && !scope.isAtPartner(leg.participant.party().group())) {
        roster.remove(leg).expel(GroupCall.ENDED, CallTimer.EXPIRY);
      }
    }
  }

  /** Somebody talks in a constituent, so a temporary call that has ended is wanted again. */
  void onBurst() {
    if (patch.temporaryGroup().isPresent() && roster.uplink().isEmpty() && !paused) {
      link(true);
    }
  }

  /** A constituent may name its members in place of serving them (TS 29.379 10.1.4.1.2). */
  void declined(Leg leg, Refusal refusal, int limit) {
    if (leg.role == Role.UPLINK && !paused) {
      pause(true);
      scope.timers().after(PAUSE, () -> pause(false));
    } else if (leg.role == Role.TRUNK
        && Warning.in(refusal.warning()).equals(Optional.of(Warning.FOCUS_ALREADY_ASSIGNED))) {
      DirectoryView view = scope.around().directory().view();
      GroupId host = leg.participant.party().group();
      Optional<Partner> home = view.homeOf(host);
      refusal.body().part(ResourceLists.MEDIA_TYPE).stream()
          .flatMap(part -> ResourceLists.read(part.bytes()).users().stream())
          .filter(user -> view.homeOf(user).equals(home))
          .limit(MAX_GUESTS)
          .forEach(
              user -> {
                hosts.putIfAbsent(user, host);
                inviter.inviteGuest(user, limit);
              });
    }
  }

  /** Ends the links that the patch no longer has. One that it never had is another maker's. */
  void review() {
    for (Leg leg : roster.all()) {
      if (hasParted(leg)) {
        roster.remove(leg).expel(GroupCall.ENDED);
      }
    }
    known.removeIf(other -> !patch.joins(other));
    hosts.values().removeIf(host -> !patch.joins(host));
    pause(paused);
    link(false);
  }

  private boolean hasParted(Leg leg) {
    Party party = leg.participant.party();
    return switch (leg.role) {
      case MEMBER -> false;
      case GUEST -> !patch.constituents().contains(hosts.get(party.user()));
      case TRUNK -> !patch.joins(party.group());
      case UPLINK -> !patch.joins(party.group()) && known.contains(party.group());
    };
  }
}
