package org.tenfour.wire.xml;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * When a client is to report its coordinates (TS 24.379 F.3.3). Times are whole seconds.
 *
 * @param interval between periodic reports
 * @param distance the metres of travel that cause a report
 * @param emergencyInterval between periodic reports while the user is in an emergency
 */
public record LocationConfiguration(
    Optional<Duration> interval, Optional<Integer> distance, Optional<Duration> emergencyInterval) {

  /** Has no trigger, so it ends the reports that an earlier one asked for. */
  public static final LocationConfiguration OFF =
      new LocationConfiguration(Optional.empty(), Optional.empty(), Optional.empty());

  /** The least time between two triggered reports. */
  public static final Duration MINIMUM_INTERVAL = Duration.ofSeconds(1);

  /** The TriggerId values that we write, which a report quotes. */
  public static final String PERIODIC = "periodic";

  public static final String DISTANCE = "distance";
  public static final String EMERGENCY_PERIODIC = "emergency-periodic";
  private static final String EMERGENCY_DISTANCE = "emergency-distance";

  static LocationConfiguration read(XmlElement configuration) {
    Optional<XmlElement> usual = configuration.children("TriggeringCriteria").findFirst();
    Optional<XmlElement> urgent =
        configuration.descendants("EmergencyTriggeringCriteria").findFirst();
    return new LocationConfiguration(
        positive(usual, "PeriodicReport").map(Duration::ofSeconds),
        positive(usual, "TravelledDistance"),
        positive(urgent, "PeriodicReport").map(Duration::ofSeconds));
  }

  XmlElement toXml() {
    List<XmlElement> children = new ArrayList<>();
    children.add(wanted("NonEmergencyLocationInformation"));
    children.add(wanted("EmergencyLocationInformation"));
    children.add(criteria("TriggeringCriteria", interval, PERIODIC, DISTANCE));
    if (emergencyInterval.isPresent()) {
      children.add(
          XmlElement.of(
              "anyExt",
              criteria(
                  "EmergencyTriggeringCriteria",
                  emergencyInterval,
                  EMERGENCY_PERIODIC,
                  EMERGENCY_DISTANCE)));
    }
    return XmlElement.of("Configuration", children).with("ConfigScope", "Full");
  }

  private static XmlElement wanted(String name) {
    return XmlElement.of(
        name,
        XmlElement.of("GeographicalCoordinate"),
        XmlElement.of("minimumIntervalLength", Long.toString(MINIMUM_INTERVAL.toSeconds())));
  }

  private XmlElement criteria(
      String name, Optional<Duration> period, String periodId, String distanceId) {
    List<XmlElement> triggers = new ArrayList<>();
    period.ifPresent(time -> triggers.add(trigger("PeriodicReport", time.toSeconds(), periodId)));
    distance.ifPresent(metres -> triggers.add(trigger("TravelledDistance", metres, distanceId)));
    triggers.add(XmlElement.of("GeographicalAreaChange")); // the schema demands it, even empty
    return XmlElement.of(name, triggers);
  }

  private static XmlElement trigger(String name, long value, String id) {
    return XmlElement.of(name, Long.toString(value)).with("TriggerId", id);
  }

  private static Optional<Integer> positive(Optional<XmlElement> criteria, String name) {
    return criteria
        .flatMap(element -> element.textOf(name))
        .map(text -> LocationInfo.integer(name, text))
        .filter(value -> value > 0);
  }
}
