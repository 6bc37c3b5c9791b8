package org.tenfour.call.group;

import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.tenfour.refusal.Refusal;

/** Sums up why nobody accepted, as the one answer that the caller gets. */
final class Declines {
  /** Other statuses would be read as being about the caller's own request. */
  private static final Set<Integer> PASSED_ON = Set.of(480, 486, 488, 500, 600, 603);

  private @Nullable Refusal best;

  void add(Refusal refusal) {
    Refusal passed = PASSED_ON.contains(refusal.status()) ? refusal : unavailable();
    if (best == null || weight(passed) > weight(best)) {
      best = passed;
    }
  }

  Refusal summary() {
    return best == null ? unavailable() : best;
  }

  /** A reason from the table of warnings says most, and a bare 480 least. */
  private static int weight(Refusal refusal) {
    return (refusal.warning().matches("\\d{3} .*") ? 2 : 0) + (refusal.status() == 480 ? 0 : 1);
  }

  private static Refusal unavailable() {
    return new Refusal(480, "no other affiliated member of the group can be reached");
  }
}
