package org.tenfour.floor;

import java.util.List;
import java.util.Optional;
import org.tenfour.wire.MalformedException;
import org.tenfour.wire.floor.FloorField;
import org.tenfour.wire.floor.FloorIndicator;
import org.tenfour.wire.floor.FloorLocation;
import org.tenfour.wire.floor.FloorMessage;
import org.tenfour.wire.id.AliasId;
import org.tenfour.wire.id.McpttId;

/**
 * A wish for the floor. What it is worth, and what may be told of it, follow the profile and the
 * call as they stand now.
 *
 * @param message the Floor Request, unless the request is implicit
 */
record Request(
    FloorParticipant from, int priority, boolean preemptive, Optional<FloorMessage> message) {

  /** RFC 3323 4.1.1.3. */
  static final String ANONYMOUS = "sip:anonymous@anonymous.invalid";

  static Request of(FloorParticipant from, Optional<FloorMessage> message, FloorPolicy policy) {
    FloorProfile profile = from.profile();
    int priority = policy.priority(profile, message.flatMap(m -> m.get(FloorField.PRIORITY)));
    boolean negotiated = profile.queueing() || profile.maxPriority().isPresent();
    return new Request(
        from, priority, negotiated && priority >= policy.preemptivePriority(), message);
  }

  /** An implicit request that finds the floor taken. Its priority alone never pre-empts. */
  static Request joining(FloorParticipant from, FloorPolicy policy) {
    int highest = from.profile().maxPriority().orElse(policy.defaultPriority());
    return new Request(
        from, Math.min(highest, policy.preemptivePriority() - 1), false, Optional.empty());
  }

  Rank rank() {
    FloorIndicator claims = field(FloorField.INDICATOR).orElse(FloorIndicator.NORMAL);
    Rank.Tier tier = Rank.Tier.of(from.profile().urgency(), claims, from.floor().urgency());
    return new Rank(tier, priority, preemptive);
  }

  boolean mayQueue() {
    return from.profile().queueing()
        && field(FloorField.INDICATOR).map(bits -> bits.has(FloorIndicator.QUEUEING)).orElse(true);
  }

  /** The radio that an IWF names, or else the participant's own user. */
  McpttId talker() {
    FloorProfile profile = from.profile();
    try {
      return field(FloorField.USER_ID)
          .map(McpttId::new)
          .filter(profile.standsFor())
          .orElse(profile.user());
    } catch (MalformedException e) {
      return profile.user();
    }
  }

  String shownName() {
    return from.profile().anonymous() ? ANONYMOUS : talker().uri();
  }

  /** A controlling function goes by the number alone, which must not pre-empt if this does not. */
  int priorityToPassOn() {
    return preemptive
        ? priority
        : Math.max(0, Math.min(priority, from.floor().policy().preemptivePriority() - 1));
  }

  /** The one that it names, if the user has that; otherwise the user's first. */
  Optional<AliasId> alias() {
    List<AliasId> active = from.profile().aliases();
    return field(FloorField.FUNCTIONAL_ALIAS)
        .flatMap(Request::parseAlias)
        .filter(active::contains)
        .or(() -> active.stream().findFirst())
        .filter(alias -> !from.profile().anonymous());
  }

  Optional<FloorLocation> location() {
    FloorProfile profile = from.profile();
    return field(FloorField.LOCATION)
        .filter(location -> profile.sharesLocation() && !profile.anonymous());
  }

  private <T> Optional<T> field(FloorField<T> field) {
    return message.flatMap(request -> request.get(field));
  }

  static Optional<AliasId> parseAlias(String text) {
    try {
      return Optional.of(new AliasId(text));
    } catch (MalformedException e) {
      return Optional.empty();
    }
  }
}
