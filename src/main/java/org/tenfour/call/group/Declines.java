package org.tenfour.call.group;

import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.tenfour.directory.Member;
import org.tenfour.refusal.Refusal;
import org.tenfour.refusal.Warning;

/** Sums up why nobody accepted, as the one answer that the caller gets. */
final class Declines {
  /** Other statuses would be read as being about the caller's own request. */
  private static final Set<Integer> PASSED_ON = Set.of(480, 486, 488, 500, 600, 603);

  private @Nullable Refusal best;

  private int statusOfRequired = 480;

  void add(Member member, Refusal refusal) {
    Refusal passed = PASSED_ON.contains(refusal.status()) ? refusal : unavailable();
    if (member.required()) {
      statusOfRequired = passed.status();
    }
    if (best == null || weight(passed) > weight(best)) {
      best = passed;
    }
  }

  /**
   * The answer when some could still accept, but fewer than the group demands, or when none can.
   */
  Refusal summary(boolean someAreLeft) {
    if (someAreLeft) {
      return new Refusal(480, "fewer members can be reached than the group needs to start a call");
    }
    return best == null ? unavailable() : best;
  }

  /** A required member's own status is passed on (TS 29.379 6.6.3.3). */
  Refusal ofRequired() {
    return new Refusal(statusOfRequired, Warning.ABANDONED_WITHOUT_REQUIRED.text());
  }

  /** A reason from the table of warnings says most, and a bare 480 least. */
  private static int weight(Refusal refusal) {
    return (refusal.warning().matches("\\d{3} .*") ? 2 : 0) + (refusal.status() == 480 ? 0 : 1);
  }

  private static Refusal unavailable() {
    return new Refusal(480, "no other affiliated member of the group can be reached");
  }
}
