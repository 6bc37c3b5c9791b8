package org.tenfour.location;

import io.micrometer.core.instrument.MeterRegistry;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.tenfour.directory.DirectoryChanged;
import org.tenfour.directory.User;
import org.tenfour.refusal.Refusal;
import org.tenfour.refusal.RefusedException;
import org.tenfour.time.Scheduler;
import org.tenfour.wire.MalformedException;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.mime.Body;
import org.tenfour.wire.mime.Part;
import org.tenfour.wire.xml.LocationInfo;
import org.tenfour.wire.xml.LocationPoint;
import org.tenfour.wire.xml.LocationReport;
import org.tenfour.wire.xml.LocationReport.Place;

/** The last known position of each user, in memory. */
@Singleton
public final class Locations {
  private static final int REPORTS_PER_SECOND = 5;
  private static final int BURST = 30;
  private static final long SPACING = Duration.ofSeconds(1).toNanos() / REPORTS_PER_SECOND;

  private final Map<McpttId, Position> positions = new ConcurrentHashMap<>();

  /** What has come with each user's latest alert or emergency, which may yet be refused. */
  private final Map<McpttId, Position> claimed = new ConcurrentHashMap<>();

  /** When each user's reports so far would have ended, had they come at the allowed rate. */
  private final Map<McpttId, AtomicLong> paidUntil = new ConcurrentHashMap<>();

  private final Scheduler clock;
  private final MeterRegistry meters;

  @Inject
  public Locations(Scheduler clock, MeterRegistry meters) {
    this.clock = clock;
    this.meters = meters;
  }

  /**
   * Notes the report in a MESSAGE (TS 24.379 13.2.4), and gives its coordinates if it has any.
   *
   * @throws RefusedException for too many reports, a malformed document, or one without a report
   */
  public Optional<LocationPoint> report(McpttId user, Body body) {
    if (!withinRate(user)) {
      Refusal busy =
          new Refusal(486, "more than " + REPORTS_PER_SECOND + " location reports a second");
      throw refuse("too-frequent", busy.with("Retry-After", "1"));
    }
    LocationReport report;
    try {
      report =
          reportIn(body)
              .orElseThrow(
                  () ->
                      refuse("no-report", Refusal.notAllowed("a location-info without a Report")));
    } catch (MalformedException e) {
      throw refuse("malformed", new Refusal(400, String.valueOf(e.getMessage())));
    }
    meters.counter("tenfour.location.reports").increment();
    note(user, report.place(), report.emergency());
    return report.place().point();
  }

  /**
   * Keeps the report in an alert or an emergency INVITE for {@link #confirm}, and gives the
   * location-info to pass on: that report, else the last known position with its time, else an
   * empty report. A bad report counts as none, since an alert must get through.
   */
  public Part withAlert(McpttId user, Body body) {
    Place place = Place.UNKNOWN;
    try {
      place = reportIn(body).map(LocationReport::place).orElse(place);
    } catch (MalformedException e) {
      meters.counter("tenfour.location.malformed").increment();
    }
    if (place.point().isEmpty()) {
      claimed.remove(user);
      place = of(user).map(Locations::dated).orElse(place);
    } else {
      claimed.put(user, new Position(user, place, true, clock.now()));
    }
    return LocationInfo.of(new LocationReport(true, place)).toPart();
  }

  /** Notes the report that {@link #withAlert} has kept, unless a later one has come since. */
  public void confirm(McpttId user) {
    Position position = claimed.remove(user);
    if (position != null) {
      positions.merge(
          user,
          position,
          (known, kept) -> known.received().isAfter(kept.received()) ? known : kept);
    }
  }

  public Optional<Position> of(McpttId user) {
    return Optional.ofNullable(positions.get(user));
  }

  /** The last known position with its time, as a location-info to pass on. */
  public Optional<Part> lastReport(McpttId user) {
    return of(user).map(known -> LocationInfo.of(new LocationReport(false, dated(known))).toPart());
  }

  public List<Position> all() {
    return List.copyOf(positions.values());
  }

  void onUserChanged(@Observes DirectoryChanged.UserChanged change) {
    User before = change.before();
    User after = change.after();
    if (before != null && (after == null || !after.id().equals(before.id()))) {
      positions.remove(before.id());
      claimed.remove(before.id());
      paidUntil.remove(before.id());
    }
  }

  private void note(McpttId user, Place place, boolean emergency) {
    place
        .point()
        .ifPresent(point -> positions.put(user, new Position(user, place, emergency, clock.now())));
  }

  private boolean withinRate(McpttId user) {
    long now = clock.nanos();
    long most = (BURST - 1) * SPACING;
    long before =
        paidUntil
            .computeIfAbsent(user, first -> new AtomicLong(now))
            .getAndUpdate(until -> until - now > most ? until : Math.max(until, now) + SPACING);
    return before - now <= most;
  }

  private RefusedException refuse(String what, Refusal refusal) {
    meters.counter("tenfour.location." + what).increment();
    return refusal.exception();
  }

  private static Optional<LocationReport> reportIn(Body body) {
    return LocationInfo.in(body).flatMap(LocationInfo::report);
  }

  private static Place dated(Position position) {
    return position.place().at(position.place().time().orElse(position.received()));
  }
}
