package org.tenfour.cli.radio;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Locale;
import java.util.Optional;

/** The WebSocket link's events in words. */
final class RadioLines {
  private RadioLines() {}

  /** Empty for an event that a radio does not show. */
  static Optional<String> of(JsonNode event) {
    boolean active = event.path("active").asBoolean();
    return Optional.ofNullable(
        switch (event.path("event").asText()) {
          case "granted", "private-granted" -> "granted";
          case "denied", "private-denied" -> "denied: " + event.path("cause").asText();
          case "call" -> active ? "in a call" : "call ended";
          case "priority" ->
              urgency(event).orElse("back to normal")
                  + (event.has("name") ? " by " + talker(event) : "");
          case "alert" ->
              (active ? "alert from " : "alert cancelled for ") + talker(event) + position(event);
          case "private-alert" ->
              (active ? "alert from " : "alert cancelled for ")
                  + talker(event.path("peer"))
                  + position(event);
          case "private-call" -> privateCall(event);
          default -> null;
        });
  }

  static Optional<String> urgency(JsonNode event) {
    return Optional.of(event.path("urgency").asText("normal").replace('-', ' '))
        .filter(text -> !text.equals("normal"));
  }

  static String talker(JsonNode event) {
    return talker(
        event.path("name").asText(), event.path("unit").asText(), event.path("user").asText());
  }

  /** What is not known is empty. */
  static String talker(String name, String unit, String user) {
    return (name.isEmpty() ? "somebody" : name)
        + (user.isEmpty() ? "" : " <" + user + ">")
        + (unit.isEmpty() ? "" : ", unit " + unit);
  }

  private static String privateCall(JsonNode event) {
    String peer =
        talker(event.path("peer"))
            + (event.path("duplex").asBoolean() ? ", duplex" : "")
            + urgency(event).map(", "::concat).orElse("");
    return switch (event.path("state").asText()) {
      case "incoming" -> "private call from " + peer;
      case "ringing" -> "ringing " + peer;
      case "ended" ->
          "private call ended"
              + (event.has("status")
                  ? ": " + event.path("status") + " " + event.path("warning").asText()
                  : "");
      default -> "private call with " + peer;
    };
  }

  private static String position(JsonNode event) {
    return event.has("latitude")
        ? String.format(
            Locale.ROOT,
            " at %.5f, %.5f",
            event.path("latitude").asDouble(),
            event.path("longitude").asDouble())
        : "";
  }
}
