package org.tenfour.call.group;

import java.util.OptionalInt;
import org.tenfour.directory.Member;
import org.tenfour.floor.ImplicitOutcome;
import org.tenfour.wire.sdp.FloorParameters;

/** Negotiates a member's floor parameters (TS 24.380 14.2 and 14.3). */
final class FloorTerms {
  private FloorTerms() {}

  static FloorParameters offer(Member member) {
    return new FloorParameters(true, OptionalInt.of(member.priority()), false, false);
  }

  static FloorParameters answer(Member member, FloorParameters offer, ImplicitOutcome outcome) {
    return new FloorParameters(
        offer.queueing(),
        priority(member, offer),
        outcome != ImplicitOutcome.NONE,
        outcome == ImplicitOutcome.GRANTED && offer.granted());
  }

  static OptionalInt priority(Member member, FloorParameters wanted) {
    return wanted.priority().stream()
        .map(priority -> Math.min(priority, member.priority()))
        .findFirst();
  }
}
