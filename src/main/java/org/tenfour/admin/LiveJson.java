package org.tenfour.admin;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.tenfour.call.Alert;
import org.tenfour.call.CallSummary;
import org.tenfour.call.PriorityState;
import org.tenfour.call.PrivateSummary;
import org.tenfour.directory.Partner;
import org.tenfour.directory.PartnerJson;
import org.tenfour.floor.Urgency;
import org.tenfour.location.Position;
import org.tenfour.sip.support.PartnerStates;
import org.tenfour.wire.id.AliasId;
import org.tenfour.wire.id.ClientId;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.xml.LocationInfo;
import org.tenfour.wire.xml.LocationPoint;
import org.tenfour.wire.xml.LocationReport;
import org.tenfour.wire.xml.LocationReport.Place;

/** What is going on in the server, as JSON. */
final class LiveJson {
  private LiveJson() {}

  static ArrayNode affiliations(Map<McpttId, Set<ClientId>> affiliated) {
    ArrayNode json = JsonNodeFactory.instance.arrayNode();
    for (var entry :
        affiliated.entrySet().stream()
            .sorted(Map.Entry.comparingByKey(Comparator.comparing(McpttId::uri)))
            .toList()) {
      ArrayNode clients = json.addObject().put("user", entry.getKey().uri()).putArray("clients");
      entry.getValue().stream().map(ClientId::text).sorted().forEach(clients::add);
    }
    return json;
  }

  static ObjectNode activation(AliasId alias, McpttId user) {
    return JsonNodeFactory.instance.objectNode().put("alias", alias.uri()).put("user", user.uri());
  }

  static ObjectNode partner(Partner partner, PartnerStates.Status status) {
    ObjectNode json = PartnerJson.write(partner);
    json.putObject("status")
        .put("state", status.state().name().toLowerCase(Locale.ROOT))
        .put("since", time(status.since()))
        .put("cause", status.cause());
    return json;
  }

  static ArrayNode calls(List<CallSummary> calls) {
    ArrayNode json = JsonNodeFactory.instance.arrayNode();
    calls.stream()
        .sorted(Comparator.comparing(CallSummary::started))
        .map(LiveJson::call)
        .forEach(json::add);
    return json;
  }

  static ArrayNode positions(List<Position> positions) {
    ArrayNode json = JsonNodeFactory.instance.arrayNode();
    positions.stream()
        .sorted(Comparator.comparing(position -> position.user().uri()))
        .map(LiveJson::position)
        .forEach(json::add);
    return json;
  }

  static ObjectNode position(Position position) {
    return JsonNodeFactory.instance
        .objectNode()
        .put("user", position.user().uri())
        .<ObjectNode>setAll(place(position.place()))
        .put("emergency", position.emergency())
        .put("received", time(position.received()));
  }

  static ObjectNode emergency(GroupId group, PriorityState state) {
    ObjectNode json =
        JsonNodeFactory.instance
            .objectNode()
            .put("group", group.uri())
            .put("urgency", text(state.urgency()))
            .put("since", state.urgency() == Urgency.NORMAL ? null : time(state.since()));
    putUsers(json, "users", state.users());
    json.putArray("alerts").addAll(state.alerts().stream().map(LiveJson::alert).toList());
    return json;
  }

  private static ObjectNode alert(Alert alert) {
    Optional<ObjectNode> position =
        Optional.ofNullable(alert.location())
            .flatMap(
                document -> LocationInfo.read(document.getBytes(StandardCharsets.UTF_8)).report())
            .map(LocationReport::place)
            .filter(place -> place.point().isPresent())
            .map(LiveJson::place);
    return JsonNodeFactory.instance
        .objectNode()
        .put("user", alert.user().uri())
        .put("raised", time(alert.raised()))
        .put("alias", alert.alias() == null ? null : alert.alias().uri())
        .put("organization", alert.organization())
        .set("position", position.orElse(null));
  }

  private static ObjectNode place(Place place) {
    LocationPoint point = place.point().orElseThrow();
    return JsonNodeFactory.instance
        .objectNode()
        .put("latitude", Math.round(point.latitude() * 1e6) / 1e6)
        .put("longitude", Math.round(point.longitude() * 1e6) / 1e6)
        .put("altitude", place.altitude().orElse(null))
        .put("accuracy", place.uncertaintyInMetres().map(Math::round).orElse(null))
        .put("measured", place.time().map(LiveJson::time).orElse(null));
  }

  private static String text(Urgency urgency) {
    return urgency.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  private static String time(Instant time) {
    return time.truncatedTo(ChronoUnit.MILLIS).toString();
  }

  private static ObjectNode call(CallSummary call) {
    ObjectNode json =
        JsonNodeFactory.instance
            .objectNode()
            .put("id", call.id().token())
            .put("type", call.type().text())
            .put("group", call.group().uri())
            .put("initiator", call.initiator().uri())
            .put("started", time(call.started()));
    json.put("urgency", text(call.urgency())).put("broadcast", call.broadcast());
    putUsers(json, "participants", call.participants());
    putUsers(json, "invited", call.invited());
    putUsers(json, "anonymous", call.anonymous());
    ObjectNode aliases = json.putObject("aliases");
    call.aliases().forEach((user, alias) -> aliases.put(user.uri(), alias.uri()));
    putUsers(json, "talkers", call.floor().talkers());
    putUsers(json, "queue", call.floor().queue());
    return json;
  }

  static ObjectNode privateCall(PrivateSummary call) {
    ObjectNode json =
        JsonNodeFactory.instance
            .objectNode()
            .put("id", call.id().token())
            .put("type", call.type().text())
            .putNull("group")
            .put("initiator", call.caller().uri())
            .put("started", time(call.started()));
    json.put("urgency", text(call.urgency()))
        .put("broadcast", false)
        .put("floorControl", call.floorControl());
    putUsers(json, "participants", call.participants());
    putUsers(json, "invited", call.invited());
    putUsers(json, "anonymous", call.anonymous());
    ObjectNode aliases = json.putObject("aliases");
    call.aliases().forEach((user, alias) -> aliases.put(user.uri(), alias.uri()));
    putUsers(json, "alerts", call.alerts());
    putUsers(json, "talkers", call.floor().talkers());
    putUsers(json, "queue", call.floor().queue());
    return json;
  }

  private static void putUsers(ObjectNode json, String field, List<McpttId> users) {
    ArrayNode array = json.putArray(field);
    users.forEach(user -> array.add(user.uri()));
  }
}
