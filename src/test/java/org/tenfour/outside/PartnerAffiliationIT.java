package org.tenfour.outside;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.tenfour.Rest;
import org.tenfour.ServerProcess;
import org.tenfour.lab.Lab;
import org.tenfour.lab.PartnerPresence;
import org.tenfour.lab.PartnerSystem;
import org.tenfour.lab.Sip;
import org.tenfour.lab.Ue;

/** Affiliations between servers converge after either is killed. */
class PartnerAffiliationIT {
  @Test
  void whatWasAcknowledgedIsKeptPublishedOrWithdrawnAfterAKill() throws Exception {
    try (ServerProcess server =
        ServerProcess.started("partner.probe-timeout=30s", "partner.probe-interval=500ms")) {
      server.rest().user("alice", Ue.PASSWORD);
      Lab lab = Servers.labOf(server);
      try (PartnerSystem county = new PartnerSystem(lab, "county.example", "TCP", null).enrol();
          Ue alice = new Ue(lab, "alice", "UDP")) {
        county.awaitState("up");
        PartnerPresence presence = new PartnerPresence(county);
        lab.put("groups/fire", "{'members':[{'id':'" + county.id("dave") + "'}]}");
        presence.affiliate(county.id("dave"), Lab.id("fire"), "radio");
        PartnerPresence.want(alice.ready(), county.id("left"));
        county.await("PUBLISH ");
        PartnerPresence.want(alice, county.id("kept"));
        county.await("PUBLISH ");
        server.kill();

        server.start();
        Map<String, Sip> published = new HashMap<>();
        while (published.size() < 2) {
          Sip publish = county.await("PUBLISH ");
          published.put(publish.element("mcptt-request-uri"), publish);
        }
        assertThat(published.get(county.id("left")).header("Expires")).isEqualTo("0");
        assertThat(PartnerPresence.clientsIn(published.get(county.id("kept"))))
            .containsExactly(alice.clientId);
        assertThat(lab.get("groups/fire/affiliations")).contains(county.id("dave"), "radio");
        withAnotherTenfour(server, alice);
        Servers.assertCleanLog(server);
      }
    }
  }

  /** The owner of the group is killed. The user is told of a membership lost after that. */
  private static void withAnotherTenfour(ServerProcess server, Ue alice) {
    String ems = "sip:ems@state.example";
    try (ServerProcess state = ServerProcess.started("domain=state.example", "bind=127.0.0.2")) {
      Rest rest =
          new Rest(
              URI.create("http://127.0.0.2:" + state.port("http.port")),
              ServerProcess.ADMIN_PASSWORD);
      put(rest, "groups/ems", "{'members':[{'id':'" + alice.id + "'}]}");
      put(
          rest,
          "partners/" + Lab.DOMAIN,
          "{'address':'sip:127.0.0.1:" + server.port("sip.port") + ";transport=tcp'}");
      put(
          server.rest(),
          "partners/state.example",
          "{'address':'sip:127.0.0.2:" + state.port("sip.port") + ";transport=tcp'}");
      PartnerPresence.want(alice.register(), ems);
      alice.ask(alice.subscribeRequest("presence"), 200);
      awaitNotify(alice, body -> body.contains(ems + "\" status=\"affiliated"));

      alice.ask(alice.subscribeRequest("presence").set("Expires", 0).replace(alice.id, ems), 200);
      awaitNotify(alice, body -> body.contains("entity=\"" + ems) && body.contains(alice.clientId));

      state.kill();
      state.start();
      assertThat(rest.get("/api/v1/groups/ems/affiliations").body()).contains(alice.clientId);
      put(rest, "groups/ems", "{'members':[]}");
      awaitNotify(alice, body -> !body.contains(ems));
      Servers.assertCleanLog(state);
    }
  }

  private static void put(Rest rest, String path, String json) {
    Rest.Reply reply = rest.put("/api/v1/" + path, json.replace('\'', '"'));
    assertThat(reply.status()).as(reply.body()).isIn(200, 201);
  }

  private static void awaitNotify(Ue ue, Predicate<String> such) {
    if (!such.test(ue.ok("NOTIFY").body())) {
      awaitNotify(ue, such);
    }
  }
}
