package org.tenfour.outside;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.tenfour.ServerProcess;
import org.tenfour.lab.Bodies;
import org.tenfour.lab.Lab;
import org.tenfour.lab.Sip;
import org.tenfour.lab.Ue;
import org.tenfour.lab.WebSocketPeer;
import org.tenfour.location.Xmllint;

/** What was acknowledged outlives a killed server. */
class EmergencyRestartIT {
  private static final String EMERGENCY = Bodies.flag("emergency-ind", true);

  @Test
  void anEmergencyAndItsAlertSurviveAKill() throws Exception {
    try (ServerProcess server = ServerProcess.started()) {
      server.rest().user("alice", Ue.PASSWORD);
      server.rest().user("bob", Ue.PASSWORD);
      server.rest().group("fire", "alice", "bob", "hilltop");
      String link = "{" + WebSocketPeer.FIELDS + "'talkgroups':[{'group':'fire'}]}";
      server.rest().put("/api/v1/radio-links/hilltop", link.replace('\'', '"'));
      server.rest().put("/api/v1/radio-links/stranger", link.replace('\'', '"'));
      Lab lab = Servers.labOf(server);
      Sip invitation;
      String bobsClient;
      try (Ue alice = new Ue(lab, "alice", "UDP").ready("fire");
          Ue bob = new Ue(lab, "bob", "UDP").ready("fire")) {
        Sip invite =
            alice.link.send(alice.inviteRequest("fire", EMERGENCY, Bodies.flag("alert-ind", true)));
        invitation = bob.accept().fromServer;
        alice.answered(invite);
        bobsClient = bob.clientId;
        server.kill();
      }

      server.start();
      lab = Servers.labOf(server);
      try (WebSocketPeer gateway = WebSocketPeer.connect(lab, "hilltop");
          WebSocketPeer noMember = WebSocketPeer.connect(lab, "stranger")) {
        assertThat(gateway.await("priority").toString()).contains("emergency", Lab.id("alice"));
        assertThat(gateway.await("alert").toString()).contains("true", Lab.id("alice"));
        assertThat(noMember.events.toString()).doesNotContain("alice");
      }
      try (Ue bob = new Ue(lab, "bob", "UDP")) {
        bob.clientId = bobsClient;
        bob.register();
        Sip alert = bob.ok("MESSAGE");
        assertThat(alert.element("alert-ind")).isEqualTo("true");
        assertThat(alert.element("mcptt-calling-user-id")).isEqualTo(Lab.id("alice"));
        assertThat(alert.element("mc-org")).isEqualTo(invitation.element("mc-org"));

        Sip refusal =
            bob.ask(
                bob.request("MESSAGE")
                    .add("Accept-Contact", "*;" + Ue.ICSI_TAG)
                    .body(
                        Bodies.INFO,
                        Bodies.info(
                            Bodies.uri("mcptt-request-uri", Lab.id("fire")),
                            Bodies.flag("emergency-ind", false))),
                403);
        assertThat(refusal.element("emergency-ind")).isEqualTo("true");
        Servers.assertCleanLog(server);
        Xmllint.assertValid(2, invitation, alert);
        Xmllint.assertValid(1, refusal);
      }
    }
  }
}
