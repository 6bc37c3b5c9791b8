package org.tenfour.location;

import java.time.Instant;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.mime.Part;
import org.tenfour.wire.xml.LocationInfo;
import org.tenfour.wire.xml.LocationReport;

/** A user's last report that had coordinates. */
public record Position(
    McpttId user, LocationReport.Place place, boolean emergency, Instant received) {
  /** A report of it, with the time at which it held. */
  public Part toPart() {
    return LocationInfo.of(new LocationReport(false, place.at(place.time().orElse(received))))
        .toPart();
  }
}
