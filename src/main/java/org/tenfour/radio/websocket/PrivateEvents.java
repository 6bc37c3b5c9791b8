package org.tenfour.radio.websocket;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Optional;
import java.util.stream.Stream;
import org.tenfour.directory.Fields;
import org.tenfour.floor.Urgency;
import org.tenfour.radio.link.PrivateSignal;
import org.tenfour.radio.link.Talker;
import org.tenfour.radio.link.UnitRequest;
import org.tenfour.radio.link.UnitRequest.Answering;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.id.UnitId;

/**
 * The events of private calls. They have names of their own, so that no gateway can take one for a
 * talkgroup's.
 */
final class PrivateEvents {
  static final String PREFIX = "private-";

  private PrivateEvents() {}

  static Command read(String name, Fields fields) {
    UnitId radio = EventCodec.required(fields, "unit", unit(fields, "unit"));
    return switch (name.substring(PREFIX.length())) {
      case "key" ->
          new Command.PrivateKey(
              radio, EventCodec.flag(fields, "emergency") ? Urgency.EMERGENCY : Urgency.NORMAL);
      case "unkey" -> new Command.PrivateUnkey(radio);
      case "call" -> new Command.PrivateAsk(radio, dial(fields));
      case "answer" -> new Command.PrivateAsk(radio, new UnitRequest.Answer());
      case "decline", "hang-up" -> new Command.PrivateAsk(radio, new UnitRequest.HangUp());
      case "emergency" ->
          new Command.PrivateAsk(radio, new UnitRequest.Upgrade(EventCodec.flag(fields, "alert")));
      case "cancel" ->
          new Command.PrivateAsk(radio, new UnitRequest.Cancel(EventCodec.flag(fields, "alert")));
      default -> throw EventCodec.noSuchEvent().exception();
    };
  }

  static ObjectNode begin(UnitId radio, Talker talker, Urgency urgency) {
    return with(event("begin", radio), talker).put("urgency", EventCodec.text(urgency));
  }

  static ObjectNode end(UnitId radio) {
    return event("end", radio);
  }

  static ObjectNode write(PrivateSignal signal) {
    UnitId radio = signal.radio();
    if (signal instanceof PrivateSignal.Progress call) {
      return with(event("call", radio), call.peer())
          .put("state", EventCodec.text(call.stage()))
          .put("duplex", call.duplex())
          .put("urgency", EventCodec.text(call.urgency()));
    }
    if (signal instanceof PrivateSignal.Ended ended) {
      ObjectNode json = event("call", radio).put("state", "ended");
      ended
          .cause()
          .ifPresent(why -> json.put("status", why.status()).put("warning", why.warning()));
      return json;
    }
    if (signal instanceof PrivateSignal.Alerted alert) {
      ObjectNode json = with(event("alert", radio), alert.of()).put("active", alert.raised());
      alert
          .position()
          .ifPresent(at -> json.put("latitude", at.latitude()).put("longitude", at.longitude()));
      return json;
    }
    return signal instanceof PrivateSignal.Unheard unheard
        ? event("denied", radio).put("cause", unheard.cause())
        : event("granted", radio);
  }

  private static UnitRequest dial(Fields fields) {
    String given = fields.text("commencement").orElse("auto");
    UnitRequest.Dial dial =
        new UnitRequest.Dial(
            unit(fields, "to"),
            fields.identity("user", McpttId::new),
            Stream.of(Answering.values())
                .filter(one -> EventCodec.text(one).equals(given))
                .findFirst()
                .orElseThrow(
                    () -> fields.invalid("commencement", "expected auto, manual or forced")),
            EventCodec.flag(fields, "duplex"),
            EventCodec.flag(fields, "emergency"),
            EventCodec.flag(fields, "alert"));
    if (dial.number().isPresent() == dial.user().isPresent()) {
      throw fields.invalid("to", "give either this or user");
    }
    if (dial.alert() && !dial.emergency()) {
      throw fields.invalid("alert", "needs emergency");
    }
    return dial;
  }

  private static Optional<UnitId> unit(Fields fields, String name) {
    return fields.number(name, 1, UnitId.HIGHEST).map(UnitId::new);
  }

  private static ObjectNode with(ObjectNode json, Talker peer) {
    EventCodec.with(json.putObject("peer"), peer);
    return json;
  }

  private static ObjectNode event(String name, UnitId radio) {
    return EventCodec.event(PREFIX + name).put("unit", radio.number());
  }
}
