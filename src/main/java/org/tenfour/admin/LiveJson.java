package org.tenfour.admin;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.temporal.ChronoUnit;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.tenfour.call.CallSummary;
import org.tenfour.wire.id.ClientId;
import org.tenfour.wire.id.McpttId;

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

  static ArrayNode calls(List<CallSummary> calls) {
    ArrayNode json = JsonNodeFactory.instance.arrayNode();
    calls.stream()
        .sorted(Comparator.comparing(CallSummary::started))
        .map(LiveJson::call)
        .forEach(json::add);
    return json;
  }

  private static ObjectNode call(CallSummary call) {
    ObjectNode json =
        JsonNodeFactory.instance
            .objectNode()
            .put("id", call.id().token())
            .put("type", call.type().text())
            .put("group", call.group().uri())
            .put("initiator", call.initiator().uri())
            .put("started", call.started().truncatedTo(ChronoUnit.MILLIS).toString());
    putUsers(json, "participants", call.participants());
    putUsers(json, "invited", call.invited());
    putUsers(json, "talkers", call.floor().talkers());
    putUsers(json, "queue", call.floor().queue());
    return json;
  }

  private static void putUsers(ObjectNode json, String field, List<McpttId> users) {
    ArrayNode array = json.putArray(field);
    users.forEach(user -> array.add(user.uri()));
  }
}
