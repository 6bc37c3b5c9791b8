package org.tenfour.location;

import io.micrometer.core.instrument.MeterRegistry;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.tenfour.time.Scheduler;
import org.tenfour.wire.MalformedException;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.mime.Body;
import org.tenfour.wire.mime.Part;
import org.tenfour.wire.xml.LocationInfo;
import org.tenfour.wire.xml.LocationReport;
import org.tenfour.wire.xml.LocationReport.Place;

/** The last known position of each user, in memory. */
@Singleton
public final class Locations {
  private final Map<McpttId, Position> positions = new ConcurrentHashMap<>();
  private final Scheduler clock;
  private final MeterRegistry meters;

  @Inject
  public Locations(Scheduler clock, MeterRegistry meters) {
    this.clock = clock;
    this.meters = meters;
  }

  /**
   * Notes the report in the body of an alert or an emergency INVITE, and gives the location-info to
   * pass on: that report, else the last known position with its time, else an empty report. A bad
   * report counts as none, since an alert must get through.
   */
  public Part withAlert(McpttId user, Body body) {
    Place place = placeIn(body);
    if (place.point().isPresent()) {
      positions.put(user, new Position(user, place, true, clock.now()));
    } else {
      place = Optional.ofNullable(positions.get(user)).map(Locations::dated).orElse(place);
    }
    return LocationInfo.of(new LocationReport(true, place)).toPart();
  }

  private Place placeIn(Body body) {
    try {
      return LocationInfo.in(body)
          .flatMap(LocationInfo::report)
          .map(LocationReport::place)
          .orElse(Place.UNKNOWN);
    } catch (MalformedException e) {
      meters.counter("tenfour.location.malformed").increment();
      return Place.UNKNOWN;
    }
  }

  private static Place dated(Position position) {
    return position.place().at(position.place().time().orElse(position.received()));
  }
}
