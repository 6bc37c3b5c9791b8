package org.tenfour.wire.xml;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.tenfour.wire.MalformedException;
import org.tenfour.wire.mime.Body;
import org.tenfour.wire.mime.Part;

/**
 * The location-info document of TS 24.379 F.3.
 *
 * @param requestId of a Request, which asks for one report at once
 */
public record LocationInfo(
    Optional<LocationConfiguration> configuration,
    Optional<String> requestId,
    Optional<LocationReport> report) {

  public static final String MEDIA_TYPE = "application/vnd.3gpp.mcptt-location-info+xml";
  private static final String NAMESPACE = "urn:3gpp:ns:mcpttLocationInfo:1.0";
  private static final String ROOT = "location-info";

  public static LocationInfo of(LocationConfiguration configuration) {
    return new LocationInfo(Optional.of(configuration), Optional.empty(), Optional.empty());
  }

  public static LocationInfo of(LocationReport report) {
    return new LocationInfo(Optional.empty(), Optional.empty(), Optional.of(report));
  }

  public static LocationInfo request(String requestId) {
    return new LocationInfo(Optional.empty(), Optional.of(requestId), Optional.empty());
  }

  /**
   * The document in this body, if it has one.
   *
   * @throws MalformedException if it is there and cannot be read
   */
  public static Optional<LocationInfo> in(Body body) {
    return body.part(MEDIA_TYPE).map(part -> read(part.bytes()));
  }

  public static LocationInfo read(byte[] bytes) {
    XmlElement root = XmlReader.read(bytes, ROOT);
    return new LocationInfo(
        root.children("Configuration").findFirst().map(LocationConfiguration::read),
        root.children("Request").findFirst().map(asked -> asked.attribute("RequestId").orElse("")),
        root.children("Report").findFirst().map(LocationReport::read));
  }

  public Part toPart() {
    List<XmlElement> children = new ArrayList<>();
    configuration.map(LocationConfiguration::toXml).ifPresent(children::add);
    requestId.ifPresent(id -> children.add(XmlElement.of("Request").with("RequestId", id)));
    report.map(LocationReport::toXml).ifPresent(children::add);
    return new Part(
        MEDIA_TYPE, XmlWriter.write(XmlElement.of(ROOT, children).with("xmlns", NAMESPACE)));
  }

  static int integer(String name, String text) {
    try {
      return Integer.parseInt(text);
    } catch (NumberFormatException e) {
      throw new MalformedException(name + " in location-info is not a whole number", e);
    }
  }
}
