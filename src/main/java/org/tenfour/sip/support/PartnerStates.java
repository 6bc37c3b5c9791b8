package org.tenfour.sip.support;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.enterprise.event.Event;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.tenfour.time.Scheduler;
import org.tenfour.time.Workers;

/** Whether each partner answers, as its requests and the probes have shown. */
@Singleton
public final class PartnerStates {
  private static final Logger LOG = LoggerFactory.getLogger(PartnerStates.class);

  /** What is known of a partner. */
  public enum State {
    UNKNOWN,
    UP,
    DOWN
  }

  /**
   * A state, and since when it holds.
   *
   * @param cause why the partner is down
   */
  public record Status(State state, Instant since, @Nullable String cause) {}

  private static final class Entry {
    volatile Status status;
    final AtomicLong signs = new AtomicLong();
    @Nullable String start;

    Entry(Instant now) {
      status = new Status(State.UNKNOWN, now, null);
    }
  }

  private final Scheduler clock;
  private final MeterRegistry meters;
  private final Event<PartnerUp> arrivals;
  private final Executor announcer;
  private final Map<String, Entry> entries = new ConcurrentHashMap<>();

  @Inject
  PartnerStates(Scheduler clock, MeterRegistry meters, Event<PartnerUp> arrivals, Workers workers) {
    this.clock = clock;
    this.meters = meters;
    this.arrivals = arrivals;
    announcer = workers.serial();
  }

  /** Whether the last probe failed, and the partner has sent nothing since. */
  public boolean isDown(String domain) {
    return of(domain).state() == State.DOWN;
  }

  public Status of(String domain) {
    Entry entry = entries.get(domain);
    return entry != null ? entry.status : new Status(State.UNKNOWN, clock.now(), null);
  }

  /** Starts afresh with a partner that is new, or has moved. */
  void watch(String domain) {
    if (entries.put(domain, new Entry(clock.now())) != null) {
      return;
    }
    Gauge.builder("tenfour.partner.up", () -> of(domain).state() == State.UP ? 1 : 0)
        .description("1 while the partner answers")
        .tag("partner", domain)
        .register(meters);
  }

  void forget(String domain) {
    entries.remove(domain);
    meters.find("tenfour.partner.up").tag("partner", domain).meters().forEach(meters::remove);
  }

  void heard(String domain) {
    heard(domain, Optional.empty());
  }

  /** The token, which only probes and their answers carry, is new at each start of the partner. */
  void heard(String domain, Optional<String> start) {
    Entry entry = entries.get(domain);
    if (entry == null) {
      return;
    }
    synchronized (entry) {
      entry.signs.incrementAndGet();
      boolean restarted =
          entry.start != null && start.isPresent() && !start.get().equals(entry.start);
      entry.start = start.orElse(entry.start);
      if (restarted || entry.status.state() != State.UP) {
        LOG.info("Partner {} {}", domain, restarted ? "has restarted" : "is up");
        entry.status = new Status(State.UP, clock.now(), null);
        announcer.execute(() -> arrivals.fire(new PartnerUp(domain, restarted)));
      }
    }
  }

  /** What to call with the cause if the probe that starts now fails. A later sign of life wins. */
  Consumer<String> onFailure(String domain) {
    Entry entry = entries.getOrDefault(domain, new Entry(clock.now()));
    long signs = entry.signs.get();
    return cause -> {
      synchronized (entry) {
        if (entry.signs.get() != signs) {
          return;
        }
        boolean was = entry.status.state() == State.DOWN;
        entry.status = new Status(State.DOWN, was ? entry.status.since() : clock.now(), cause);
        if (!was) {
          LOG.warn("Partner {} is down: {}", domain, cause);
        }
      }
    };
  }
}
