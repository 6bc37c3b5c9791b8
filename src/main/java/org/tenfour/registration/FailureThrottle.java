package org.tenfour.registration;

import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.tenfour.time.Scheduler;

/** Makes a source wait out the minute in which it has failed to authenticate too often. */
final class FailureThrottle {
  static final int MAX_FAILURES = 10;
  static final Duration WINDOW = Duration.ofMinutes(1);

  private static final int STRIPES = 64;
  private static final int SOURCES_PER_STRIPE = 512;

  /** Where a request came from; behind a proxy, with a hash of where the proxy got it. */
  record Source(InetSocketAddress address, int origin) {}

  private record Failures(long until, int count) {}

  private final List<Map<Source, Failures>> stripes =
      Stream.<Map<Source, Failures>>generate(LinkedHashMap::new).limit(STRIPES).toList();
  private final Scheduler scheduler;

  FailureThrottle(Scheduler scheduler) {
    this.scheduler = scheduler;
  }

  /** In whole seconds; 0 when the source may try now. */
  long secondsToWait(Source source) {
    Map<Source, Failures> stripe = stripeOf(source);
    synchronized (stripe) {
      Failures failures = stripe.get(source);
      if (failures == null || failures.count() < MAX_FAILURES) {
        return 0;
      }
      Duration left = Duration.ofNanos(failures.until() - scheduler.nanos());
      return Math.max(0, left.plusSeconds(1).minusNanos(1).toSeconds());
    }
  }

  void failed(Source source) {
    Map<Source, Failures> stripe = stripeOf(source);
    long now = scheduler.nanos();
    synchronized (stripe) {
      Failures earlier = stripe.remove(source);
      stripe.put(
          source,
          earlier == null || earlier.until() - now <= 0
              ? new Failures(now + WINDOW.toNanos(), 1)
              : new Failures(earlier.until(), earlier.count() + 1));
      if (stripe.size() > SOURCES_PER_STRIPE) {
        stripe.remove(stripe.keySet().iterator().next());
      }
    }
  }

  private Map<Source, Failures> stripeOf(Source source) {
    return stripes.get(Math.floorMod(source.hashCode(), STRIPES));
  }
}
