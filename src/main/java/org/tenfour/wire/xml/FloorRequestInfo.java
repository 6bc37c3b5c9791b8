package org.tenfour.wire.xml;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.tenfour.wire.MalformedException;
import org.tenfour.wire.floor.FloorField;
import org.tenfour.wire.floor.FloorIndicator;
import org.tenfour.wire.floor.FloorMessage;
import org.tenfour.wire.floor.FloorMessageType;
import org.tenfour.wire.floor.TrackInfo;
import org.tenfour.wire.mime.Part;

/** A talker's floor request, as a non-controlling function hands it over (TS 29.379 6.6.4.1.3). */
public final class FloorRequestInfo {
  public static final String MEDIA_TYPE = "application/vnd.3gpp.mcptt-floor-request+xml";

  private FloorRequestInfo() {}

  public static Part write(FloorMessage request, boolean dual) {
    List<XmlElement> elements = new ArrayList<>();
    elements.add(XmlElement.of("floor-type", dual ? "dual" : "general"));
    elements.add(XmlElement.of("ssrc", Integer.toUnsignedString(request.ssrc())));
    elements.add(
        XmlElement.of("floor-priority", request.get(FloorField.PRIORITY).orElse(0).toString()));
    request.get(FloorField.USER_ID).ifPresent(user -> elements.add(XmlElement.of("user-id", user)));
    request.get(FloorField.TRACK_INFO).ifPresent(track -> elements.add(element(track)));
    request
        .get(FloorField.INDICATOR)
        .ifPresent(
            bits -> elements.add(XmlElement.of("floor-indicator", Integer.toString(bits.bits()))));
    return new Part(
        MEDIA_TYPE,
        XmlWriter.write(
            XmlElement.of("mcptt-floor-request", elements)
                .with("xmlns", "urn:3gpp:ns:mcpttFloorRequest:1.0")));
  }

  private static XmlElement element(TrackInfo track) {
    List<XmlElement> elements = new ArrayList<>();
    elements.add(XmlElement.of("queueing-capability", track.queueing() ? "1" : "0"));
    elements.add(XmlElement.of("participant-type", track.participantType()));
    track
        .references()
        .forEach(
            one ->
                elements.add(
                    XmlElement.of("floor-participant-reference", Integer.toUnsignedString(one))));
    return XmlElement.of("track-info", elements);
  }

  public static FloorMessage read(byte[] bytes) {
    XmlElement root = XmlReader.read(bytes, "mcptt-floor-request");
    List<Integer> references =
        root.descendants("floor-participant-reference")
            .map(one -> number(one.name(), one.text(), 0xFFFFFFFFL))
            .toList();
    String type = root.textOf("participant-type").orElse("unknown");
    String user = root.textOf("user-id").orElse("");
    if (references.isEmpty()
        || references.size() > 16
        || type.length() > 32
        || user.getBytes(StandardCharsets.UTF_8).length > 255) {
      throw new MalformedException(
          "the floor request's track-info or user-id is missing or too long");
    }
    boolean queueing =
        root.textOf("queueing-capability").filter(text -> text.matches("1|true")).isPresent();
    FloorMessage request =
        FloorMessage.of(
                FloorMessageType.REQUEST,
                number("ssrc", root.textOf("ssrc").orElse(""), 0xFFFFFFFFL))
            .with(
                FloorField.PRIORITY,
                number("floor-priority", root.textOf("floor-priority").orElse("0"), 255))
            .with(FloorField.TRACK_INFO, new TrackInfo(queueing, type, references));
    FloorMessage named = user.isEmpty() ? request : request.with(FloorField.USER_ID, user);
    return root.textOf("floor-indicator")
        .map(
            bits ->
                named.with(
                    FloorField.INDICATOR,
                    new FloorIndicator(number("floor-indicator", bits, 0xFFFF))))
        .orElse(named);
  }

  private static int number(String name, String text, long most) {
    if (!text.matches("\\d{1,10}") || Long.parseLong(text) > most) {
      throw new MalformedException(
          "the floor request's " + name + " is not a number up to " + most);
    }
    return (int) Long.parseLong(text);
  }
}
