package org.tenfour.call.group;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.tenfour.call.Invitee;
import org.tenfour.call.Participant;
import org.tenfour.call.Party;
import org.tenfour.call.PriorityState;
import org.tenfour.directory.Group;
import org.tenfour.directory.Member;
import org.tenfour.floor.Urgency;
import org.tenfour.media.MediaSession;
import org.tenfour.media.MediaUnavailableException;
import org.tenfour.refusal.Refusal;
import org.tenfour.wire.id.AliasId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.xml.McpttInfo;

/** The legs of one call, in the order in which they came, and their ports. */
final class Roster {
  private final MediaSession media;
  private final Map<Party, Leg> legs = new LinkedHashMap<>();

  Roster(MediaSession media) {
    this.media = media;
  }

  /** A client that calls again, after a restart or while being invited, gives up its old leg. */
  Leg add(Participant participant, Member member) throws MediaUnavailableException {
    boolean ownPorts =
        participant.needsOwnPorts() || legs.values().stream().anyMatch(Leg::learnsOnSharedPorts);
    Leg leg = new Leg(participant, member, media.addLeg(ownPorts), ownPorts);
    Leg old = legs.put(participant.party(), leg);
    if (old != null) {
      old.expel(new Refusal(487, "the same client has called again"));
    }
    return leg;
  }

  /**
   * A NAT that shows only in the SDP answer: another client behind it could be taken for this one.
   */
  void moveIfAmbiguous(Leg leg) throws MediaUnavailableException {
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
      leg.media = media.addLeg(true);
      leg.ownPorts = true;
      invitee.move(leg.media.local());
    }
  }

  Optional<Leg> of(Party party) {
    return Optional.ofNullable(legs.get(party));
  }

  /** Empty for a participant that has left, or whose client has called again since. */
  Optional<Leg> of(Participant participant) {
    return of(participant.party()).filter(leg -> leg.participant.equals(participant));
  }

  List<Leg> all() {
    return List.copyOf(legs.values());
  }

  List<Leg> of(McpttId user) {
    return legs.values().stream().filter(leg -> leg.member.id().equals(user)).toList();
  }

  int size() {
    return legs.size();
  }

  Optional<Leg> uplink() {
    return legs.values().stream().filter(leg -> leg.role == Role.UPLINK).findFirst();
  }

  /** The most legs that the call may have. The uplink takes nobody's place. */
  int limit(Group group) {
    return group.maxParticipants() + (uplink().isPresent() ? 1 : 0);
  }

  boolean isFullFor(Party party, Group group) {
    long taken =
        legs.values().stream().filter(leg -> leg.isPresent() && leg.role != Role.UPLINK).count();
    return !party.focus()
        && of(party).filter(Leg::isPresent).isEmpty()
        && taken >= group.maxParticipants();
  }

  /** A user in an emergency or peril takes the place of the lowest who is in neither. */
  Optional<Leg> displacedBy(Party party, PriorityState next, @Nullable Party spared) {
    return legs.values().stream()
        .filter(leg -> next.urgencyOf(party.user()) != Urgency.NORMAL && !leg.role.isLink())
        .filter(leg -> leg.isPresent() && next.urgencyOf(leg.member.id()) == Urgency.NORMAL)
        .filter(leg -> !leg.participant.party().equals(spared))
        .reduce((low, later) -> later.member.priority() <= low.member.priority() ? later : low);
  }

  /** How many have called or accepted. */
  int present() {
    return (int) legs.values().stream().filter(Leg::isPresent).count();
  }

  /** Those who are present, and those who were and are being invited back. */
  long staying() {
    return legs.values().stream().filter(leg -> leg.isPresent() || leg.recalled).count();
  }

  List<McpttId> users(Predicate<Leg> such) {
    return legs.values().stream().filter(such).map(leg -> leg.member.id()).distinct().toList();
  }

  Map<McpttId, AliasId> aliases() {
    return legs.values().stream()
        .filter(leg -> !leg.aliases.isEmpty())
        .collect(
            Collectors.toMap(
                leg -> leg.member.id(), leg -> leg.aliases.get(0), (one, other) -> one));
  }

  Leg remove(Leg leg) {
    legs.remove(leg.participant.party());
    return leg;
  }

  void expelAll(Refusal why, McpttInfo parting) {
    media.close(); // first, or each leg that goes would hand the floor to the next
    legs.values().forEach(leg -> leg.expel(why, parting));
    legs.clear();
  }

  static Refusal congested(MediaUnavailableException cause) {
    return Refusal.congested(cause.getMessage());
  }
}
