package org.tenfour.outside;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HexFormat;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tenfour.Outside;
import org.tenfour.ServerProcess;
import org.tenfour.capture.Tshark;
import org.tenfour.lab.Bodies;
import org.tenfour.lab.Call;
import org.tenfour.lab.Floor;
import org.tenfour.lab.Lab;
import org.tenfour.lab.Sip;
import org.tenfour.lab.Ue;

/** The server meets what other people's clients send. */
class TrafficIT {
  private static ServerProcess server;
  private static Lab lab;
  private static int users;

  @BeforeAll
  static void start() {
    server = ServerProcess.started("floor.t1=6s", "floor.t7=60s");
    lab = Servers.labOf(server);
  }

  @AfterAll
  static void stop() {
    server.close();
  }

  @AfterEach
  void nothingWentWrong() {
    lab.assertNoCallIsLeft();
    Servers.assertCleanLog(server);
  }

  /** The second status is for the request once it names our user and our service identity. */
  @ParameterizedTest
  @CsvSource({
    "cims-private-invite.sip, INVITE, 404, 404",
    "cims-publish-authorisation.sip, PUBLISH, 404, 200",
    "cims-publish-remove.sip, PUBLISH, 404, 412",
    "cims-conference-subscribe.sip, SUBSCRIBE, 404, 404",
    "sipp-group-call-caller.xml, INVITE, 488, 488",
    "sipp-register-token.xml, REGISTER, 401, 401",
    "clearwater-third-party-register.sip, REGISTER, 401, 401",
    "clearwater-ue-side.log, REGISTER, 401, 401",
    "clearwater-ue-side.log, INVITE, 400, 400"
  })
  void answersSensibly(String file, String method, int asItIs, int readdressed) throws Exception {
    for (String transport : List.of("UDP", "TCP")) {
      try (Ue ue = newUser(transport).register()) {
        Sip first = ue.ask(Traffic.request(file, method, ue, server.port("sip.port")));
        Sip second =
            ue.ask(
                Traffic.request(file, method, ue, server.port("sip.port"))
                    .uri(Ue.PSI)
                    .set("From", "<" + ue.id + ">;tag=1")
                    .set("To", "<" + ue.id + ">"));

        assertThat(List.of(first.status(), second.status()))
            .as("%s%s", first, second)
            .containsExactly(asItIs, readdressed);
        ue.expectSilence();
      }
    }
  }

  @Test
  void foreignFloorPacketsDisturbNoCall() throws Exception {
    List<String> packets =
        Tshark.rows(
            Outside.reference("traffic/cims-floor-nonstandard-1.pcap"),
            List.of(),
            "udp",
            "udp.payload");
    assertThat(packets).hasSize(61);
    try (Ue talker = newUser("UDP");
        Ue listener = newUser("TCP");
        Ue stranger = new Ue(lab, "stranger", "UDP")) {
      String group = groupOf(talker, listener);
      listener.ready(group);
      Sip invite = talker.ready(group).link.send(talker.inviteRequest(group));
      // Some of the packets read as a Floor Request, which without queueing is simply denied.
      Sip invitation = listener.link.expect("INVITE ");
      Call invited =
          listener.accept(invitation, listener.acceptance(invitation).replace("mc_queueing;", ""));
      Call call = talker.answered(invite);
      listener.expect(Floor.TAKEN);
      long dropped = lab.metric("tenfour_media_dropped");

      for (String packet : packets) {
        byte[] bytes = HexFormat.of().parseHex(packet);
        for (Ue sender : List.of(stranger, listener)) {
          sender.voice.send(bytes, listener.serverVoicePort());
          sender.floor.send(bytes, floorPort(invited));
        }
        talker.isHeardBy(listener);
      }

      Lab.eventually().until(() -> lab.metric("tenfour_media_dropped") >= dropped + 2 * 61);
      talker.send(Floor.of(Floor.RELEASE));
      talker.expect(Floor.IDLE);
      call.hangUp();
      listener.ok("BYE");
    }
  }

  @Test
  void servesAClientInTheMannerOfMcop() {
    try (Ue mcop = newUser("UDP");
        Ue other = newUser("UDP")) {
      String group = groupOf(mcop, other);
      other.ready(group);
      mcop.clientId = mcop.id;
      mcop.register().ask(mcop.settingsRequest("automatic"), 200);
      String bareInfo =
          Bodies.info(Bodies.uri("mcptt-request-uri", mcop.id)).replaceAll(" xmlns=\"[^\"]*\"", "");
      String pidf = Bodies.pidf(mcop.id, mcop.clientId, "1", group);
      Sip published =
          mcop.ask(
              likeMcop(mcop.affiliationRequest("1").body(Bodies.PIDF, pidf, Bodies.INFO, bareInfo)),
              200);
      assertThat(published.header("SIP-ETag")).matches("[\\w.-]+");
      assertThat(published.header("Expires")).isEqualTo(Ue.FOREVER);

      Sip invite = mcop.link.send(likeMcop(mcopInvite(mcop, group)));
      other.accept();
      Call call = mcop.answered(invite);
      assertThat(call.fromServer.body()).contains("mc_granted").doesNotContain("mc_queueing");
      assertThat(other.expect(Floor.TAKEN).text(Floor.GRANTED_PARTY)).isEqualTo(mcop.id);
      mcop.isHeardBy(other);
      call.hangUp();
      other.ok("BYE");

      invite = other.link.send(other.inviteRequest(group));
      Sip invitation = mcop.link.expect("INVITE ");
      mcop.accept(
          invitation, mcop.acceptance(invitation).body(Bodies.SDP, mcop.sdp("mc_priority=0")));
      call = other.answered(invite);
      mcop.expect(Floor.TAKEN);
      other.isHeardBy(mcop);
      call.hangUp();
      mcop.ok("BYE");

      mcop.ask(
          mcop.affiliationRequest("2")
              .body(Bodies.INFO, bareInfo)
              .set("Expires", 0)
              .add("SIP-If-Match", published.header("SIP-ETag")),
          200);
      assertThat(mcop.ask(mcop.inviteRequest(group), 403).warning()).startsWith("120 ");
    }
  }

  private static Sip mcopInvite(Ue ue, String group) {
    String info =
        Bodies.info(
            Bodies.bare("session-type", "prearranged"),
            Bodies.uri("mcptt-request-uri", Lab.id(group)),
            Bodies.client(ue.clientId),
            Bodies.flag("imminentperil-ind", false),
            Bodies.flag("alert-ind", false),
            Bodies.flag("emergency-ind", false));
    return ue.inviteRequest(group)
        .set(
            "Accept-Contact",
            "*;+g.3gpp.mcptt;require;explicit;" + Ue.ICSI_TAG + ";require;explicit")
        .body(
            Bodies.SDP, ue.sdp("mc_priority=7;mc_granted;mc_implicit_request"), Bodies.INFO, info);
  }

  /** A service identity with no user part, and an unquoted UUID for a boundary. */
  private static Sip likeMcop(Sip request) {
    String boundary = UUID.randomUUID().toString();
    return request
        .uri("sip:" + Lab.DOMAIN)
        .set("Content-Type", "multipart/mixed;boundary=" + boundary)
        .replace("--lab", "--" + boundary);
  }

  private static int floorPort(Call call) {
    return Integer.parseInt(Sip.find(call.fromServer.body(), "m=application (\\d+)"));
  }

  private static Ue newUser(String transport) {
    String name = "user" + ++users;
    server.rest().user(name, Ue.PASSWORD);
    return new Ue(lab, name, transport);
  }

  private static String groupOf(Ue first, Ue second) {
    String group = "group-of-" + first.name;
    server.rest().group(group, first.name, second.name);
    return group;
  }
}
