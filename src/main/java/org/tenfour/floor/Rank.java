package org.tenfour.floor;

import java.util.Comparator;
import org.tenfour.wire.floor.FloorIndicator;

/** The effective priority level of a request. Requests are compared here and nowhere else. */
record Rank(Tier tier, int priority, boolean preemptive) {
  static final Comparator<Rank> LOWEST_FIRST =
      Comparator.comparing(Rank::tier)
          .thenComparing(Rank::preemptive)
          .thenComparingInt(Rank::priority);

  /** What urgency makes of a request, lowest first. */
  enum Tier {
    NORMAL,
    IMMINENT_PERIL_CALL,
    OWN_IMMINENT_PERIL,
    EMERGENCY_CALL,
    OWN_EMERGENCY;

    /** A client's word proves nothing, so its bits count only if the call bears them out. */
    static Tier of(Urgency own, FloorIndicator claims, Urgency call) {
      if (own == Urgency.EMERGENCY) {
        return OWN_EMERGENCY;
      }
      if (call == Urgency.EMERGENCY && claims.has(FloorIndicator.EMERGENCY)) {
        return EMERGENCY_CALL;
      }
      if (own == Urgency.IMMINENT_PERIL) {
        return OWN_IMMINENT_PERIL;
      }
      return call == Urgency.IMMINENT_PERIL && claims.has(FloorIndicator.IMMINENT_PERIL)
          ? IMMINENT_PERIL_CALL
          : NORMAL;
    }
  }

  boolean isUrgent() {
    return tier != Tier.NORMAL;
  }

  boolean isEmergency() {
    return tier.compareTo(Tier.EMERGENCY_CALL) >= 0;
  }

  boolean isOwnEmergency() {
    return tier == Tier.OWN_EMERGENCY;
  }

  boolean isMoreUrgentThan(Rank other) {
    return tier.compareTo(other.tier) > 0;
  }

  boolean queuesAheadOf(Rank other) {
    return LOWEST_FIRST.compare(this, other) > 0;
  }

  boolean preempts(Rank other) {
    return tier == other.tier ? preemptive && !other.preemptive : isMoreUrgentThan(other);
  }
}
