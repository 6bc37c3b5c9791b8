package org.tenfour.call.group;

import java.util.EnumSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.tenfour.call.Party;
import org.tenfour.refusal.Warning;

/** The warnings in the 200 to the caller who has started a call. */
final class Caveats {
  /** These are about the hop on which they came. */
  private static final Set<Warning> NOT_PASSED_ON =
      Set.of(Warning.SESSION_EXISTS, Warning.INFO_PENDING);

  private final Set<Warning> ofMembers = EnumSet.noneOf(Warning.class);
  private boolean withoutRequired;

  /** Only another group can say that required members are missing. */
  void add(Leg from, List<Warning> warnings) {
    for (Warning warning : warnings) {
      if (warning == Warning.PROCEEDED_WITHOUT_REQUIRED) {
        withoutRequired |= from.role.isLink();
      } else if (!from.role.isLink() && !NOT_PASSED_ON.contains(warning)) {
        ofMembers.add(warning);
      }
    }
  }

  void proceededWithoutRequired() {
    withoutRequired = true;
  }

  /** A temporary group also gets those of the members' responses (TS 29.379 6.6.4.2.2.2). */
  List<Warning> to(Party initiator, Inviter inviter) {
    Set<Warning> all = new LinkedHashSet<>();
    if (withoutRequired) {
      all.add(Warning.PROCEEDED_WITHOUT_REQUIRED);
    }
    if (inviter.hasLeftSomeOut()) {
      all.add(Warning.TOO_MANY_PARTICIPANTS);
    }
    if (initiator.focus()) {
      all.addAll(ofMembers);
    }
    return List.copyOf(all);
  }
}
