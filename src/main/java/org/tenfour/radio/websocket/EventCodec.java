package org.tenfour.radio.websocket;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Base64;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.tenfour.directory.Fields;
import org.tenfour.directory.InvalidEntryException;
import org.tenfour.directory.RadioLink;
import org.tenfour.floor.Urgency;
import org.tenfour.radio.link.Origin;
import org.tenfour.radio.link.PrivateSignal;
import org.tenfour.radio.link.Request;
import org.tenfour.radio.link.Signal;
import org.tenfour.radio.link.Talker;
import org.tenfour.refusal.Refusal;
import org.tenfour.wire.MalformedException;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.id.Talkgroup;
import org.tenfour.wire.id.UnitId;
import org.tenfour.wire.radio.InterSdMessage;
import org.tenfour.wire.xml.LocationPoint;

/** The JSON events of docs/radio-websocket.md. What it cannot read, it refuses. */
final class EventCodec {
  static final int VERSION = 1;
  private static final int MAX_ID = 64;
  private static final ObjectMapper JSON =
      JsonMapper.builder()
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .build();

  private EventCodec() {}

  /** Apart from {@link #read}, so that an event that is refused is answered by its ID. */
  static JsonNode parse(String text) {
    try {
      return JSON.readTree(text);
    } catch (JsonProcessingException e) {
      throw new Refusal(400, "not JSON: " + e.getOriginalMessage()).exception();
    }
  }

  static Optional<JsonNode> idOf(JsonNode event) {
    return Optional.ofNullable(event.get("id"))
        .filter(id -> (id.isTextual() || id.isIntegralNumber()) && id.asText().length() <= MAX_ID);
  }

  static Command read(JsonNode event) {
    try {
      Fields fields = new Fields(event, "$");
      fields.ignore("id");
      if (event.hasNonNull("id") && idOf(event).isEmpty()) {
        throw fields.invalid("id", "expected a whole number or up to " + MAX_ID + " characters");
      }
      Command command = command(fields);
      fields.refuseOthers("field");
      return command;
    } catch (InvalidEntryException e) {
      throw new Refusal(400, String.valueOf(e.getMessage())).exception();
    }
  }

  private static Command command(Fields fields) {
    String name = required(fields, "event", fields.text("event"));
    return switch (name) {
      case "hello" ->
          new Command.Hello(
              required(fields, "version", fields.number("version", 0, Integer.MAX_VALUE)),
              flag(fields, "privateCalls"));
      case "key" -> new Command.Key(origin(fields), urgency(fields), flag(fields, "broadcast"));
      case "unkey" -> new Command.Unkey(origin(fields));
      default ->
          name.startsWith(PrivateEvents.PREFIX)
              ? PrivateEvents.read(name, fields)
              : new Command.Ask(request(name, fields));
    };
  }

  private static Request request(String name, Fields fields) {
    Origin origin = origin(fields);
    return switch (name) {
      case "affiliate" -> new Request.Affiliate(origin, true);
      case "deaffiliate" -> new Request.Affiliate(origin, false);
      case "emergency" -> new Request.Declare(origin, Urgency.EMERGENCY, flag(fields, "alert"));
      case "imminent-peril" -> new Request.Declare(origin, Urgency.IMMINENT_PERIL, false);
      case "alert" -> new Request.Alert(origin);
      case "cancel" -> cancel(origin, fields);
      case "follow" -> new Request.Follow(origin, true);
      case "unfollow" -> new Request.Follow(origin, false);
      case "security-data" ->
          new Request.SecurityData(
              origin,
              required(fields, "to", fields.identity("to", McpttId::new)),
              securityData(fields));
      case "locate" ->
          new Request.Locate(
              origin,
              LocationPoint.ofDegrees(
                  degrees(fields, "latitude", 90), degrees(fields, "longitude", 180)));
      default -> throw noSuchEvent().exception();
    };
  }

  static Refusal noSuchEvent() {
    return new Refusal(501, "version " + VERSION + " has no such event");
  }

  private static Request cancel(Origin origin, Fields fields) {
    Request.Cancel cancel =
        new Request.Cancel(
            origin,
            flag(fields, "priority"),
            flag(fields, "alert"),
            fields.identity("of", McpttId::new));
    if (!cancel.urgency() && !cancel.alert()) {
      throw fields.invalid("priority", "this or alert must be true");
    }
    return cancel;
  }

  private static InterSdMessage securityData(Fields fields) {
    try {
      return new InterSdMessage(
          required(fields, "network", fields.number("network", 0, 255)),
          fields.text("keyManager"),
          fields.text("payload").map(Base64.getDecoder()::decode).map(InterSdMessage.Payload::new));
    } catch (MalformedException e) {
      throw new Refusal(400, String.valueOf(e.getMessage())).exception();
    } catch (IllegalArgumentException e) {
      throw fields.invalid("payload", "expected base64");
    }
  }

  private static Origin origin(Fields fields) {
    return new Origin(
        new Talkgroup(fields.number("talkgroup", 0, Talkgroup.HIGHEST).orElse(0)),
        fields.number("unit", 0, UnitId.HIGHEST).flatMap(UnitId::of));
  }

  private static Urgency urgency(Fields fields) {
    String given = fields.text("urgency").orElse("normal");
    return Stream.of(Urgency.values())
        .filter(one -> text(one).equals(given))
        .findFirst()
        .orElseThrow(
            () -> fields.invalid("urgency", "expected normal, imminent-peril or emergency"));
  }

  private static double degrees(Fields fields, String name, int most) {
    return required(fields, name, fields.decimal(name, -most, most));
  }

  static boolean flag(Fields fields, String name) {
    return fields.flag(name).orElse(false);
  }

  static <T> T required(Fields fields, String name, Optional<T> value) {
    return value.orElseThrow(() -> fields.invalid(name, "is required"));
  }

  static ObjectNode hello(RadioLink link) {
    ObjectNode json =
        event("hello")
            .put("version", VERSION)
            .put("link", link.name())
            .put("affiliation", link.perRadio() ? "radio" : "link");
    ArrayNode talkgroups = json.putArray("talkgroups");
    link.talkgroups()
        .forEach(
            one ->
                talkgroups
                    .addObject()
                    .put("talkgroup", one.talkgroup().number())
                    .put("group", one.group().uri()));
    return json;
  }

  static ObjectNode result(Optional<JsonNode> id, Optional<Refusal> refusal) {
    ObjectNode json = event("result");
    id.ifPresent(given -> json.set("id", given));
    json.put("status", refusal.map(Refusal::status).orElse(200));
    refusal.ifPresent(why -> json.put("warning", why.warning()));
    return json;
  }

  static ObjectNode begin(Talkgroup talkgroup, Talker talker, Urgency urgency) {
    return with(event("begin", talkgroup), talker).put("urgency", text(urgency));
  }

  static ObjectNode end(Talkgroup talkgroup) {
    return event("end", talkgroup);
  }

  /** Empty for a signal that this version does not carry. */
  static Optional<ObjectNode> write(Signal signal) {
    ObjectNode json = null;
    if (signal instanceof Signal.Granted granted) {
      json = event("granted", granted.origin());
    } else if (signal instanceof Signal.Denied denied) {
      json = event("denied", denied.origin()).put("cause", denied.cause());
    } else if (signal instanceof Signal.InCall call) {
      json = event("call", call.talkgroup()).put("active", call.entered());
    } else if (signal instanceof Signal.Priority priority) {
      json = priority(priority);
    } else if (signal instanceof Signal.Alert alert) {
      json = alert(alert);
    } else if (signal instanceof Signal.Roster roster) {
      json = event("roster", roster.talkgroup()).put("count", roster.count());
      ArrayNode users = json.putArray("users");
      roster.users().forEach(user -> with(users.addObject(), user));
    } else if (signal instanceof Signal.SecurityData data) {
      json = securityEvent(data);
    } else if (signal instanceof PrivateSignal ofCall) {
      json = PrivateEvents.write(ofCall);
    }
    return Optional.ofNullable(json);
  }

  private static ObjectNode priority(Signal.Priority priority) {
    ObjectNode json =
        event("priority", priority.talkgroup()).put("urgency", text(priority.urgency()));
    priority.by().ifPresent(by -> with(json, by));
    return json;
  }

  private static ObjectNode alert(Signal.Alert alert) {
    ObjectNode json =
        with(event("alert", alert.talkgroup()), alert.of()).put("active", alert.raised());
    alert
        .position()
        .ifPresent(at -> json.put("latitude", at.latitude()).put("longitude", at.longitude()));
    return json;
  }

  private static ObjectNode securityEvent(Signal.SecurityData data) {
    InterSdMessage message = data.message();
    ObjectNode json = with(event("security-data"), data.to()).put("network", message.network());
    data.from().ifPresent(from -> with(json.putObject("from"), from));
    message.keyManager().ifPresent(uri -> json.put("keyManager", uri));
    message
        .payload()
        .ifPresent(
            payload -> json.put("payload", Base64.getEncoder().encodeToString(payload.bytes())));
    return json;
  }

  static ObjectNode with(ObjectNode json, Talker talker) {
    talker.unit().ifPresent(unit -> json.put("unit", unit.number()));
    talker.user().ifPresent(user -> json.put("user", user.uri()));
    return json.put("name", talker.name());
  }

  private static ObjectNode event(String name, Origin origin) {
    ObjectNode json = event(name, origin.talkgroup());
    origin.unit().ifPresent(unit -> json.put("unit", unit.number()));
    return json;
  }

  private static ObjectNode event(String name, Talkgroup talkgroup) {
    return event(name).put("talkgroup", talkgroup.number());
  }

  static ObjectNode event(String name) {
    return JSON.createObjectNode().put("event", name);
  }

  static String text(Enum<?> value) {
    return value.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
