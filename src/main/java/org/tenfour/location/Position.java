package org.tenfour.location;

import java.time.Instant;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.xml.LocationReport;

/** A user's last report that had coordinates. */
public record Position(
    McpttId user, LocationReport.Place place, boolean emergency, Instant received) {}
