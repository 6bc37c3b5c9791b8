package org.tenfour.wire.xml;

import java.time.Instant;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.tenfour.wire.MalformedException;

/**
 * Where a client is (TS 24.379 F.3.3).
 *
 * @param requestId the RequestId that it answers, written as ReportID
 * @param triggers the TriggerId of each criterion that caused it
 */
public record LocationReport(
    boolean emergency, Optional<String> requestId, List<String> triggers, Place place) {

  /**
   * The CurrentLocation element.
   *
   * @param altitude in metres
   * @param uncertainty horizontal, coded by TS 23.032 6.2
   * @param cell the serving ECGI: MCC, MNC and 28 binary digits
   * @param time when it was measured
   */
  public record Place(
      Optional<LocationPoint> point,
      Optional<Integer> altitude,
      Optional<Integer> uncertainty,
      Optional<String> cell,
      Optional<Instant> time) {

    public static final Place UNKNOWN = of(Optional.empty());

    public static Place of(Optional<LocationPoint> point) {
      return new Place(
          point, Optional.empty(), Optional.empty(), Optional.empty(), Optional.empty());
    }

    public Place at(Instant measured) {
      return new Place(point, altitude, uncertainty, cell, Optional.of(measured));
    }

    public Optional<Double> uncertaintyInMetres() {
      return uncertainty.map(code -> 10 * (Math.pow(1.1, code) - 1));
    }
  }

  public LocationReport {
    triggers = List.copyOf(triggers);
  }

  /** One that nobody asked for, such as goes with an alert. */
  public LocationReport(boolean emergency, Place place) {
    this(emergency, Optional.empty(), List.of(), place);
  }

  /** Bad coordinates are refused. A bad detail is left out, since the rest is still of use. */
  static LocationReport read(XmlElement report) {
    return new LocationReport(
        report.attribute("ReportType").filter("Emergency"::equalsIgnoreCase).isPresent(),
        report.attribute("ReportID"),
        report.children("TriggerId").map(XmlElement::text).toList(),
        new Place(
            report.descendants("CurrentCoordinate").findFirst().flatMap(LocationReport::point),
            detail(report, "altitude", Short.MIN_VALUE, Short.MAX_VALUE),
            detail(report, "horizontalaccuracy", 0, Byte.MAX_VALUE),
            value(report, "CurrentServingEcgi").filter(text -> text.matches("\\d{6}[01]{28}")),
            report.textOf("locTimestamp").flatMap(LocationReport::time)));
  }

  XmlElement toXml() {
    List<XmlElement> current = new ArrayList<>();
    place.cell.ifPresent(cell -> current.add(wrapped("CurrentServingEcgi", "Ecgi", cell)));
    place.point.ifPresent(point -> current.add(coordinate(point)));
    place.time.ifPresent(
        time ->
            current.add(XmlElement.of("anyExt", XmlElement.of("locTimestamp", time.toString()))));
    List<XmlElement> children = new ArrayList<>();
    triggers.forEach(trigger -> children.add(XmlElement.of("TriggerId", trigger)));
    children.add(XmlElement.of("CurrentLocation", current));
    XmlElement report =
        XmlElement.of("Report", children)
            .with("ReportType", emergency ? "Emergency" : "NonEmergency");
    return requestId.map(id -> report.with("ReportID", id)).orElse(report);
  }

  private XmlElement coordinate(LocationPoint point) {
    List<XmlElement> more = new ArrayList<>();
    place.altitude.ifPresent(metres -> more.add(wrapped("altitude", "twobytes", metres)));
    place.uncertainty.ifPresent(
        code -> more.add(wrapped("horizontalaccuracy", "onebyteunsignedhalfrange", code)));
    List<XmlElement> children = new ArrayList<>();
    children.add(wrapped("longitude", "threebytes", point.longitudeCode()));
    children.add(wrapped("latitude", "threebytes", point.latitudeCode()));
    if (!more.isEmpty()) {
      children.add(XmlElement.of("anyExt", more));
    }
    return XmlElement.of("CurrentCoordinate", children);
  }

  private static XmlElement wrapped(String name, String inner, Object value) {
    return XmlElement.of(name, XmlElement.of(inner, value.toString())).with("type", "Normal");
  }

  private static Optional<LocationPoint> point(XmlElement coordinate) {
    Optional<String> latitude = value(coordinate, "latitude");
    Optional<String> longitude = value(coordinate, "longitude");
    if (latitude.isEmpty() && longitude.isEmpty()) {
      return Optional.empty();
    }
    if (latitude.isEmpty() || longitude.isEmpty()) {
      throw new MalformedException("CurrentCoordinate needs both longitude and latitude");
    }
    int east = LocationInfo.integer("longitude", longitude.get());
    // TS 23.032 calls the longitude a signed number, which the schema then wants unsigned.
    boolean signed = east < 0 && east >= -(1 << 23);
    return Optional.of(
        new LocationPoint(
            LocationInfo.integer("latitude", latitude.get()), signed ? east + (1 << 24) : east));
  }

  /** The text of an element, bare as in early Release 13 or one level down. Not a cipher text. */
  private static Optional<String> value(XmlElement parent, String name) {
    return parent
        .descendants(name)
        .filter(found -> !found.attribute("type").orElse("").equalsIgnoreCase("Encrypted"))
        .map(found -> found.children().isEmpty() ? found.text() : found.children().get(0).text())
        .filter(text -> !text.isEmpty())
        .findFirst();
  }

  private static Optional<Integer> detail(XmlElement report, String name, int least, int most) {
    return value(report, name)
        .filter(text -> text.matches("[+-]?\\d{1,9}"))
        .map(Integer::valueOf)
        .filter(number -> number >= least && number <= most);
  }

  /** A time without a zone is taken as UTC. */
  private static Optional<Instant> time(String text) {
    if (!text.matches("[12]\\d{3}-.*")) {
      return Optional.empty();
    }
    try {
      var time =
          DateTimeFormatter.ISO_DATE_TIME.parseBest(
              text, OffsetDateTime::from, LocalDateTime::from);
      return Optional.of(
          time instanceof LocalDateTime local
              ? local.toInstant(ZoneOffset.UTC)
              : Instant.from(time));
    } catch (DateTimeParseException e) {
      return Optional.empty();
    }
  }
}
