package org.tenfour.client;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.tenfour.time.Timer;
import org.tenfour.wire.MalformedException;
import org.tenfour.wire.mime.Body;
import org.tenfour.wire.xml.LocationConfiguration;
import org.tenfour.wire.xml.LocationInfo;
import org.tenfour.wire.xml.LocationPoint;
import org.tenfour.wire.xml.LocationReport;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/** Reports the user's position as the server has configured, or when it asks (TS 24.379 13.3). */
final class LocationReporter {
  private static final double EARTH_RADIUS_METRES = 6_371_008.8;

  private final Line line;
  private final Speaker speaker;
  private final BooleanSupplier inEmergency;
  private LocationConfiguration configuration = LocationConfiguration.OFF;
  private Optional<Duration> period = Optional.empty();
  private Timer periodic = Timer.STOPPED;
  private Timer pause = Timer.STOPPED;
  private @Nullable LocationPoint reported;
  private boolean stopped;

  LocationReporter(Line line, Speaker speaker, BooleanSupplier inEmergency) {
    this.line = line;
    this.speaker = speaker;
    this.inEmergency = inEmergency;
  }

  /** The place that comes with an alert. A broken one must not cost the user the alert itself. */
  static Optional<LocationPoint> pointIn(Body body) {
    try {
      return LocationInfo.in(body)
          .flatMap(LocationInfo::report)
          .flatMap(report -> report.place().point());
    } catch (MalformedException e) {
      return Optional.empty();
    }
  }

  void receive(LocationInfo info) {
    if (info.requestId().isPresent()) {
      report(info.requestId(), List.of());
    }
    if (info.configuration().isPresent()) {
      configuration = info.configuration().get();
      reported = null;
      emergencyChanged();
      moved();
    }
  }

  /** A move that comes too soon after a report is looked at when the pause is over. */
  void moved() {
    Optional<LocationPoint> here = speaker.position().get();
    Optional<Integer> distance = configuration.distance();
    if (pause == Timer.STOPPED
        && here.isPresent()
        && distance.isPresent()
        && (reported == null || metres(reported, here.get()) >= distance.get())) {
      triggered(LocationConfiguration.DISTANCE);
    }
  }

  void emergencyChanged() {
    Optional<Duration> wanted =
        isUrgent() ? configuration.emergencyInterval() : configuration.interval();
    if (!wanted.equals(period)) {
      period = wanted;
      schedule();
    }
  }

  void stop() {
    stopped = true;
    periodic.cancel();
    pause.cancel();
  }

  private boolean isUrgent() {
    return inEmergency.getAsBoolean() && configuration.emergencyInterval().isPresent();
  }

  private void schedule() {
    periodic.cancel();
    if (period.isPresent() && !stopped) {
      periodic = line.clock().after(period.get(), this::tick);
    }
  }

  private void tick() {
    schedule();
    if (speaker.position().get().isPresent()) {
      triggered(
          isUrgent() ? LocationConfiguration.EMERGENCY_PERIODIC : LocationConfiguration.PERIODIC);
    }
  }

  private void triggered(String trigger) {
    if (stopped) {
      return;
    }
    pause.cancel();
    pause =
        line.clock()
            .after(
                LocationConfiguration.MINIMUM_INTERVAL,
                () -> {
                  pause = Timer.STOPPED;
                  moved();
                });
    report(Optional.empty(), List.of(trigger));
  }

  private void report(Optional<String> requestId, List<String> triggers) {
    Optional<LocationPoint> here = speaker.position().get();
    reported = here.orElse(null);
    var report =
        new LocationReport(
            inEmergency.getAsBoolean(), requestId, triggers, LocationReport.Place.of(here));
    McpttInfo client = McpttInfo.EMPTY.with(McpttParam.CLIENT_ID, speaker.client());
    Futures.then(
        line.message("location report", List.of(client.toPart(), LocationInfo.of(report).toPart())),
        (accepted, failure) -> {
          if (!stopped) {
            line.events()
                .accept(
                    failure == null
                        ? new ClientEvent.LocationReported(here)
                        : Futures.failed(failure));
          }
        });
  }

  /** The haversine formula. */
  private static double metres(LocationPoint from, LocationPoint to) {
    double north = Math.sin(Math.toRadians(to.latitude() - from.latitude()) / 2);
    double east = Math.sin(Math.toRadians(to.longitude() - from.longitude()) / 2);
    double narrowing =
        Math.cos(Math.toRadians(from.latitude())) * Math.cos(Math.toRadians(to.latitude()));
    double chord = Math.sqrt(north * north + narrowing * east * east);
    return 2 * EARTH_RADIUS_METRES * Math.asin(Math.min(1, chord));
  }
}
