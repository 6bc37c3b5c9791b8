package org.tenfour.client;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.tenfour.wire.floor.FloorField;
import org.tenfour.wire.floor.FloorIndicator;
import org.tenfour.wire.floor.FloorLocation;
import org.tenfour.wire.floor.FloorMessage;
import org.tenfour.wire.floor.FloorMessageType;
import org.tenfour.wire.id.AliasId;
import org.tenfour.wire.id.ClientId;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.mime.Part;
import org.tenfour.wire.xml.LocationInfo;
import org.tenfour.wire.xml.LocationPoint;
import org.tenfour.wire.xml.LocationReport;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/** What the user's requests say of the user: which client, in what role, and where. */
record Speaker(
    ClientId client,
    Supplier<Optional<AliasId>> alias,
    Supplier<Optional<LocationPoint>> position) {

  /** The type of a floor message's location that holds a latitude and a longitude. */
  static Optional<LocationPoint> locationIn(FloorMessage message) {
    return message
        .get(FloorField.LOCATION)
        .filter(
            location ->
                location.type() == FloorLocation.COORDINATES && location.hex().length() >= 12)
        .map(FloorLocation::hex)
        .map(
            hex ->
                new LocationPoint(
                    Integer.parseInt(hex, 0, 6, 16), Integer.parseInt(hex, 6, 12, 16)));
  }

  /** The mcptt-info of a request to a group. */
  McpttInfo addressing(GroupId group, McpttInfo indications) {
    return signed(indications.with(McpttParam.REQUEST_URI, group.uri()));
  }

  /** Adds the client ID, and the functional alias in use. */
  McpttInfo signed(McpttInfo unsigned) {
    McpttInfo info = unsigned.with(McpttParam.CLIENT_ID, client);
    return alias.get().map(role -> info.with(McpttParam.FUNCTIONAL_ALIAS, role)).orElse(info);
  }

  /** The mcptt-info, and with an alert or an emergency the location (TS 29.379 6.5.1). */
  List<Part> documents(McpttInfo info) {
    List<Part> parts = new ArrayList<>(List.of(info.toPart()));
    Optional<LocationPoint> point = position.get();
    if (info.is(McpttParam.ALERT_IND) || (info.is(McpttParam.EMERGENCY_IND) && point.isPresent())) {
      parts.add(LocationInfo.of(new LocationReport(true, LocationReport.Place.of(point))).toPart());
    }
    return parts;
  }

  /** Completes a floor message with the kind of call, and a request with the role and the place. */
  FloorMessage sign(FloorMessage message, Call call) {
    FloorMessage signed =
        message
            .get(FloorField.INDICATOR)
            .map(own -> message.with(FloorField.INDICATOR, own.and(kind(call))))
            .orElse(message);
    if (message.type() != FloorMessageType.REQUEST) {
      return signed;
    }
    FloorMessage named =
        alias
            .get()
            .map(role -> signed.with(FloorField.FUNCTIONAL_ALIAS, role.uri()))
            .orElse(signed);
    return position.get().map(point -> named.with(FloorField.LOCATION, coded(point))).orElse(named);
  }

  private static FloorIndicator kind(Call call) {
    FloorIndicator urgent =
        switch (call.urgency()) {
          case EMERGENCY -> FloorIndicator.EMERGENCY;
          case IMMINENT_PERIL -> FloorIndicator.IMMINENT_PERIL;
          case NORMAL -> call.isBroadcast() ? FloorIndicator.BROADCAST : FloorIndicator.NORMAL;
        };
    return call.isBroadcast() ? urgent.and(FloorIndicator.BROADCAST) : urgent;
  }

  private static FloorLocation coded(LocationPoint point) {
    return FloorLocation.ofCoordinates(point.latitudeCode(), point.longitudeCode());
  }
}
