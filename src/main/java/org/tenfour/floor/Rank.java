package org.tenfour.floor;

/** The effective priority level of a request. Requests are compared here and nowhere else. */
record Rank(Tier tier, int priority, boolean preemptive) {
  /** What urgency makes of a request, lowest first. */
  enum Tier {
    NORMAL,
    IMMINENT_PERIL_CALL,
    OWN_IMMINENT_PERIL,
    EMERGENCY_CALL,
    OWN_EMERGENCY;

    /** A client's word proves nothing, so its claim counts only if the call bears it out. */
    static Tier of(Urgency own, Urgency claimed, Urgency call) {
      if (own == Urgency.EMERGENCY) {
        return OWN_EMERGENCY;
      }
      if (claimed == Urgency.EMERGENCY && call == claimed) {
        return EMERGENCY_CALL;
      }
      if (own == Urgency.IMMINENT_PERIL) {
        return OWN_IMMINENT_PERIL;
      }
      return claimed == Urgency.IMMINENT_PERIL && call == claimed ? IMMINENT_PERIL_CALL : NORMAL;
    }
  }

  boolean isMoreUrgentThan(Rank other) {
    return tier.compareTo(other.tier) > 0;
  }

  boolean queuesAheadOf(Rank other) {
    return tier == other.tier ? priority > other.priority : isMoreUrgentThan(other);
  }

  boolean preempts(Rank other) {
    return tier == other.tier ? preemptive && !other.preemptive : isMoreUrgentThan(other);
  }
}
