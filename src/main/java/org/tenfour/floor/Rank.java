package org.tenfour.floor;

/** The effective priority level of a request. Requests are compared here and nowhere else. */
record Rank(int priority, boolean preemptive) {
  boolean queuesAheadOf(Rank other) {
    return priority > other.priority;
  }

  boolean preempts(Rank other) {
    return preemptive && !other.preemptive;
  }
}
