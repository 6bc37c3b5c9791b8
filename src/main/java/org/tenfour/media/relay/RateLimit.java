package org.tenfour.media.relay;

import java.util.concurrent.TimeUnit;

/** Lets events through at a steady rate, after a first burst. */
final class RateLimit {
  private final long interval;
  private final long tolerance;
  private long due;

  RateLimit(int perSecond, int burst, long now) {
    interval = TimeUnit.SECONDS.toNanos(1) / perSecond;
    tolerance = interval * burst;
    due = now;
  }

  boolean admits(long now) {
    long ahead = Math.max(0, due - now);
    if (ahead >= tolerance) {
      return false;
    }
    due = now + ahead + interval;
    return true;
  }
}
