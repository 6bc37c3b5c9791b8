package org.tenfour.call.privatecall;

import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import org.tenfour.call.MediaTerms;
import org.tenfour.call.Participant;
import org.tenfour.directory.Permission;
import org.tenfour.directory.User;
import org.tenfour.floor.FloorProfile;
import org.tenfour.floor.ImplicitOutcome;
import org.tenfour.floor.Urgency;
import org.tenfour.media.MediaLeg;
import org.tenfour.wire.id.AliasId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.sdp.FloorParameters;

/** What a private call keeps about one party. */
final class Side {
  final Participant participant;
  final MediaLeg media;
  final boolean calling;
  private final User.Standing standing;
  private final @Nullable AliasId alias;
  private @Nullable MediaTerms terms;

  Side(
      Participant participant,
      MediaLeg media,
      boolean calling,
      User.Standing standing,
      @Nullable AliasId alias) {
    this.participant = participant;
    this.media = media;
    this.calling = calling;
    this.standing = standing;
    this.alias = alias;
  }

  McpttId user() {
    return participant.party().user();
  }

  Optional<AliasId> alias() {
    return Optional.ofNullable(alias);
  }

  /** Of a party that has called or answered. */
  MediaTerms terms() {
    return Objects.requireNonNull(terms);
  }

  void agree(MediaTerms agreed) {
    terms = agreed;
  }

  boolean isAnonymous() {
    return terms != null && terms.anonymous();
  }

  /** TS 24.380 14.2. */
  FloorParameters offer() {
    return new FloorParameters(true, OptionalInt.of(standing.calls().priority()), false, false);
  }

  /** TS 24.380 14.3. */
  FloorParameters answer(ImplicitOutcome outcome) {
    FloorParameters offer = terms().floor();
    return new FloorParameters(
        offer.queueing(),
        priority(),
        outcome != ImplicitOutcome.NONE,
        outcome == ImplicitOutcome.GRANTED && offer.granted());
  }

  FloorProfile profile(Urgency urgency) {
    return new FloorProfile(
        user(),
        terms().floor().queueing(),
        priority(),
        false,
        isAnonymous(),
        urgency,
        false,
        alias().stream().toList(),
        standing.permissions().allows(Permission.LOCATION_INFO_WHEN_TALKING));
  }

  private OptionalInt priority() {
    return terms().floor().priority().stream()
        .map(wanted -> Math.min(wanted, standing.calls().priority()))
        .findFirst();
  }
}
