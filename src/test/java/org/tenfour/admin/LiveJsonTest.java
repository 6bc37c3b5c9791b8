package org.tenfour.admin;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.tenfour.call.CallSummary;
import org.tenfour.call.SessionId;
import org.tenfour.call.SessionType;
import org.tenfour.floor.FloorStatus;
import org.tenfour.floor.Urgency;
import org.tenfour.wire.id.AliasId;
import org.tenfour.wire.id.ClientId;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;

class LiveJsonTest {
  private static final McpttId A = new McpttId("tel:a");
  private static final McpttId B = new McpttId("tel:b");

  @Test
  void affiliationsAreListedByUser() {
    JsonNode json =
        LiveJson.affiliations(
            Map.of(B, Set.of(new ClientId("3")), A, Set.of(new ClientId("2"), new ClientId("1"))));

    assertThat(json.toString().replace('"', '\''))
        .isEqualTo("[{'user':'tel:a','clients':['1','2']},{'user':'tel:b','clients':['3']}]");
  }

  @Test
  void callsAreListedOldestFirst() {
    JsonNode json = LiveJson.calls(List.of(call("new", 60), call("old", 0)));

    assertThat(json.findValuesAsText("id")).containsExactly("old", "new");
    assertThat(json.get(0).toString().replace('"', '\''))
        .isEqualTo(
            "{'id':'old','type':'prearranged','group':'tel:g','initiator':'tel:a',"
                + "'started':'1970-01-01T00:00:00Z','urgency':'imminent-peril','broadcast':true,"
                + "'participants':['tel:a','tel:b'],"
                + "'invited':['tel:c'],'anonymous':['tel:b'],'aliases':{'tel:a':'tel:chief'},"
                + "'talkers':['tel:b'],'queue':['tel:a']}");
  }

  static CallSummary call(String id, long startSecond) {
    return new CallSummary(
        new SessionId(id),
        SessionType.PREARRANGED,
        new GroupId("tel:g"),
        A,
        Instant.ofEpochSecond(startSecond),
        Urgency.IMMINENT_PERIL,
        true,
        List.of(A, B),
        List.of(new McpttId("tel:c")),
        List.of(B),
        Map.of(A, new AliasId("tel:chief")),
        new FloorStatus(List.of(B), List.of(A)),
        null);
  }
}
