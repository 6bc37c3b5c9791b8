package org.tenfour.sip;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tenfour.sip.Privately.list;
import static org.tenfour.sip.Privately.on;
import static org.tenfour.sip.Privately.refused;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jboss.arquillian.container.test.api.Deployment;
import org.jboss.arquillian.junit5.container.annotation.ArquillianTest;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tenfour.lab.Bodies;
import org.tenfour.lab.Call;
import org.tenfour.lab.EmbeddedContainer;
import org.tenfour.lab.Floor;
import org.tenfour.lab.InContainer;
import org.tenfour.lab.Lab;
import org.tenfour.lab.PartnerLeg;
import org.tenfour.lab.PartnerSystem;
import org.tenfour.lab.PreEstablished;
import org.tenfour.lab.Sip;
import org.tenfour.lab.Ue;
import org.tenfour.location.Xmllint;

/** Ambient listening (TS 24.379 11.1.6), here and across partners. */
@ArquillianTest
class AmbientListeningTest extends InContainer {
  private static final String REMOTE = "remote-init";
  private static final String LOCAL = "local-init";
  private static final String MAY_LISTEN =
      "'allow-request-remote-initiated-ambient-listening':true";
  private static final String MAY_BE_HEARD =
      "'allow-request-locally-initiated-ambient-listening':true";
  private static final String ALLOWED = "'ambientListening':true,";
  private static final String RELEASE = "*;+g.3gpp.mcptt.ambient-listening-call-release";
  private static final String LOCATION = "application/vnd.3gpp.mcptt-location-info+xml";
  private static final String REPORT =
      """
      <location-info xmlns="urn:3gpp:ns:mcpttLocationInfo:1.0"><Report ReportType="NonEmergency">
      <CurrentLocation><CurrentCoordinate><longitude><threebytes>1234567</threebytes></longitude>
      <latitude><threebytes>4567890</threebytes></latitude></CurrentCoordinate></CurrentLocation>
      </Report></location-info>""";
  private static final String SILENT = "<file:///dev/null>";

  private final Ue alice =
      on(user("alice", "'permissions':{" + MAY_LISTEN + "," + MAY_BE_HEARD + "},"), "manual");
  private final Ue bob = on(user("bob"), "manual");

  @Deployment
  static WebArchive deployment() {
    return EmbeddedContainer.application("floor.t1=6s");
  }

  private static String type(String type) {
    return Bodies.bare("anyExt", Bodies.bare("ambient-listening-type", type));
  }

  private static Sip ambient(Ue caller, String type, String... targets) {
    return Privately.request(
        caller, "ambient-listening", caller.sdp(Ue.TALK_AT_ONCE), list(targets), type(type));
  }

  private static JsonNode json(String text) {
    try {
      return new ObjectMapper().readTree(text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** What the log says of this actor, oldest first, without the IDs of calls. */
  private List<String> logOf(String actor) {
    List<String> lines = new ArrayList<>();
    for (JsonNode entry : json(lab.get("audit?limit=1000")).get("entries")) {
      if (entry.get("actor").asText().equals(actor)) {
        lines.add(
            0,
            Stream.of("action", "subject", "outcome", "detail")
                .map(name -> entry.get(name).asText())
                .collect(Collectors.joining(" "))
                .replaceAll("^ambient-listening\\.?| call [-0-9a-f]{36}", ""));
      }
    }
    return lines;
  }

  private void awaitLog(String actor, String last) {
    Lab.eventually().untilAsserted(() -> assertThat(logOf(actor)).last().isEqualTo(last));
  }

  private void permit(Ue user, String permissions, String... fields) {
    lab.put(
        "users/" + user.name,
        "{" + String.join("", fields) + "'permissions':{" + permissions + "}}");
  }

  /** Alice listens to Bob. Gives her dialog. */
  private Call listen() {
    Sip invite = alice.link.send(ambient(alice, REMOTE, bob.id));
    bob.accept();
    bob.await(Floor.GRANTED);
    Call call = alice.answered(invite);
    awaitAcks();
    return call;
  }

  private Sip assertReleased(String reason) {
    assertThat(bob.ok("BYE").body()).isEmpty();
    Sip bye = alice.ok("BYE");
    assertThat(bye.element("release-reason")).isEqualTo(reason);
    awaitLog(alice.id, "end " + bob.id + " done: " + reason);
    return bye;
  }

  private void releaseAsAdministrator() {
    lab.delete("ambient-listening/" + json(lab.get("ambient-listening")).at("/0/id").asText());
  }

  /** From the partner's participating function to our controlling one. */
  private PartnerLeg calling(PartnerSystem county, String type) {
    PartnerLeg leg = PartnerLeg.calling(county, "zoe", "unused");
    leg.invite.body(
        Bodies.SDP,
        leg.media.sdp(Ue.TALK_AT_ONCE),
        Bodies.INFO,
        Bodies.info(
            Bodies.bare("session-type", "ambient-listening"),
            Bodies.uri("mcptt-calling-user-id", county.id("zoe")),
            type(type)),
        Bodies.LISTS,
        list(bob.id));
    return leg;
  }

  /** From the partner's controlling function to our terminating one. */
  private PartnerLeg inviting(PartnerSystem county, String type) {
    PartnerLeg leg = PartnerLeg.inviting(county, bob, "unused", type(type));
    leg.invite
        .replace(">prearranged<", ">ambient-listening<")
        .replace(Bodies.uri("mcptt-calling-group-id", county.id("unused")), "");
    return leg;
  }

  @Test
  void aRemotelyInitiatedCallIsLoggedFirstAndGivesTheFloorToTheCalledUserAlone() throws Exception {
    Sip invite = alice.link.send(ambient(alice, REMOTE, bob.id).add("Priv-Answer-Mode", "Manual"));
    Sip offer = bob.link.expect("INVITE");
    assertThat(logOf(alice.id)).containsExactly("remote-init " + bob.id + " allowed");
    assertThat(offer.element("session-type")).isEqualTo("ambient-listening");
    assertThat(offer.element("ambient-listening-type")).isEqualTo(REMOTE);
    assertThat(offer.header("Priv-Answer-Mode")).isEqualTo("Auto");
    assertThat(offer.header("Alert-Info")).isEqualTo(SILENT);
    assertThat(offer.header("Feature-Caps")).isNull();
    bob.accept(offer, bob.acceptance(offer));
    bob.await(Floor.GRANTED);
    Call call = alice.answered(invite);
    assertThat(call.fromServer.header("Feature-Caps")).isEqualTo(RELEASE);
    assertThat(call.fromServer.body()).doesNotContain("mc_granted");
    assertThat(alice.await(Floor.TAKEN).number(Floor.PERMISSION)).isZero();
    bob.isHeardBy(alice);
    alice.send(Floor.request(15));
    alice.await(Floor.DENY);
    Urgent.change(alice, call, 403, Urgent.EMERGENCY);
    JsonNode listed = json(lab.get("ambient-listening")).get(0);
    assertThat(listed.get("listener").asText()).isEqualTo(alice.id);
    assertThat(listed.get("listenedTo").asText()).isEqualTo(bob.id);
    assertThat(listed.get("answered").asBoolean()).isTrue();
    call.hangUp();
    bob.ok("BYE");
    awaitLog(alice.id, "end " + bob.id + " done: ended by a party");
    assertThat(json(lab.get("ambient-listening"))).isEmpty();
    Xmllint.assertValid(1, offer);
  }

  @Test
  void aLocallyInitiatedCallGivesTheFloorToTheCallerAndEitherMayRelease() {
    Sip invite = alice.link.send(ambient(alice, LOCAL, bob.id));
    Call incoming = bob.accept();
    assertThat(incoming.fromServer.header("Feature-Caps")).isEqualTo(RELEASE);
    assertThat(incoming.fromServer.header("Alert-Info")).isNull();
    Sip ok = alice.answered(invite).fromServer;
    assertThat(ok.header("Feature-Caps")).isEqualTo(RELEASE);
    assertThat(ok.body()).contains("mc_granted");
    assertThat(bob.await(Floor.TAKEN).number(Floor.PERMISSION)).isZero();
    alice.isHeardBy(bob);
    incoming.hangUp();
    alice.ok("BYE");
    assertThat(logOf(alice.id)).first().isEqualTo("local-init " + bob.id + " allowed");
  }

  @Test
  void eachRefusalIsLoggedBeforeItIsSent() {
    refused(bob, ambient(bob, REMOTE, alice.id), 403, "154 ");
    assertThat(logOf(bob.id))
        .containsExactly(
            "remote-init "
                + alice.id
                + " refused 403 154 user not authorised to make ambient listening call");
    permit(alice, MAY_LISTEN);
    refused(alice, ambient(alice, LOCAL, bob.id), 403, "154 ");
    refused(alice, ambient(alice, "sideways", bob.id), 403, "100 ");
    refused(alice, ambient(alice, REMOTE, bob.id, Lab.id("x")), 403, "145 ");
    refused(alice, ambient(alice, REMOTE, alice.id), 403, "145 ");
    alice.ask(ambient(alice, REMOTE, bob.id).replace("AMR-WB", "PCMU"), 488);
    alice.ask(ambient(alice, REMOTE, bob.id).replace("udp MCPTT", "udp OTHER"), 488);
    permit(alice, MAY_LISTEN + ",'allow-private-call':false");
    refused(alice, ambient(alice, REMOTE, bob.id), 403, "107 ");
    permit(alice, MAY_LISTEN + ",'allow-private-call-to-any-user':false");
    refused(alice, ambient(alice, REMOTE, bob.id), 403, "144 ");
    assertThat(logOf(alice.id)).hasSize(8).allMatch(line -> line.contains(" refused "));
    bob.expectSilence();
  }

  @Test
  void refusalsBeyondTenAMinuteAreOnlyCounted() {
    for (int i = 0; i < 13; i++) {
      refused(bob, ambient(bob, REMOTE, alice.id), 403, "154 ");
    }
    assertThat(logOf(bob.id)).hasSize(10);
    lab.clock().skip(Duration.ofMinutes(1));
    awaitLog(bob.id, "  refused 3 more within a minute");
    refused(bob, ambient(bob, REMOTE, alice.id), 403, "154 ");
    assertThat(logOf(bob.id)).hasSize(12);
  }

  @Test
  void onlyTheLogSaysWhyTheUserWasNotReached() {
    permit(bob, "'allow-private-call-participation':false");
    refused(alice, ambient(alice, REMOTE, bob.id), 480, "the called user could not be invited");
    awaitLog(
        alice.id,
        "end " + bob.id + " failed: 403 127 user not authorised to be called in private call");
  }

  @Test
  void withoutAnEntryInTheLogThereIsNoCall() throws SQLException {
    PartnerSystem county = partner("UDP").enrol(ALLOWED);
    Path file = lab.certificate().getParent().resolveSibling("db").resolve("tenfour");
    try (Connection database = DriverManager.getConnection("jdbc:h2:retry:" + file);
        Statement sql = database.createStatement()) {
      sql.execute("alter table audit_entry rename to away");
      try {
        refused(alice, ambient(alice, REMOTE, bob.id), 500, "the audit log");
        assertThat(inviting(county, REMOTE).refused(500).warning()).startsWith("the audit log");
      } finally {
        sql.execute("alter table away rename to audit_entry");
      }
    }
    bob.expectSilence();
  }

  @Test
  void anAdministratorReleasesItOrTakesThePermissionAway() throws Exception {
    listen();
    releaseAsAdministrator();
    Sip bye = assertReleased("administrator-action");
    assertThat(logOf("admin")).last().isEqualTo("release " + bob.id + " done");
    listen();
    permit(alice, MAY_BE_HEARD);
    assertReleased("administrator-action");
    Xmllint.assertValid(1, bye);
  }

  @Test
  void itOutlastsTheFloorsTimersAndEndsWithThePrivateCallTimer() {
    permit(alice, MAY_LISTEN, "'privateCalls':{'maxDuration':200},");
    listen();
    lab.clock().skip(Duration.ofSeconds(100));
    bob.isHeardBy(alice);
    lab.clock().skip(Duration.ofSeconds(100));
    assertReleased("private-call-expiry");
  }

  @ParameterizedTest
  @CsvSource({"true,true", "true,false", "false,true", "false,false"})
  void aCallByOrForTheListenedToUserEndsIt(boolean byBob, boolean privately) {
    Ue carol = user("carol");
    // Another handset of Bob's keeps the two dialogs apart.
    Ue pocket = handset(bob.name, "UDP");
    putGroup(group, "", member(bob), member(carol));
    carol.ready(group);
    listen();
    pocket.ready(group);
    Ue caller = byBob ? pocket : carol;
    Ue called = byBob ? carol : pocket;
    Sip invite =
        caller.link.send(
            privately ? Privately.invite(caller, called.id) : caller.inviteRequest(group));
    if (privately && !byBob) {
      bob.link.putFirst("BYE");
    }
    assertReleased(
        byBob
            ? "call-request-initiated-by-listened-to-client"
            : "call-request-for-listened-to-client");
    if (privately && !byBob) {
      bob.link.send(bob.response(bob.link.expect("INVITE"), 486));
      bob.link.expect("ACK");
    }
    called.accept();
    caller.answered(invite).hangUp();
    called.ok("BYE");
  }

  @Test
  void aRepeatedRequestTakesThePlaceOfTheCall() {
    listen();
    Ue spare = on(handset(alice.name, "UDP"), "manual");
    Sip invite = spare.link.send(ambient(spare, REMOTE, bob.id));
    alice.ok("BYE");
    bob.link.putFirst("BYE");
    bob.ok("BYE");
    bob.accept();
    spare.answered(invite).hangUp();
    bob.ok("BYE");
  }

  @Test
  void noOtherCallPassesForIt() {
    Sip invite =
        alice.link.send(Privately.invite(alice, bob.id, type(REMOTE)).add("Alert-Info", SILENT));
    assertThat(bob.accept().fromServer.toString()).doesNotContain("ambient", SILENT);
    alice.answered(invite).hangUp();
    bob.ok("BYE");
  }

  @Test
  void aPartnersUserNeitherListensNorCallsUnlessThePartnerIsAllowed() {
    PartnerSystem county = partner("UDP");
    for (String type : List.of(REMOTE, LOCAL)) {
      assertThat(calling(county, type).refused(403).warning()).startsWith("154 ");
      assertThat(inviting(county, type).refused(403).warning()).startsWith("154 ");
    }
    refused(alice, ambient(alice, LOCAL, county.id("zoe")), 403, "154 ");
    assertThat(logOf(county.id("zoe")))
        .hasSize(4)
        .allMatch(line -> line.contains(bob.id + " refused 403 154"));
    bob.expectSilence();
    county.expectNo("INVITE");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void anAllowedPartnerListensUntilOurSideEndsIt(boolean weControl) {
    PartnerSystem county = partner("UDP").enrol(ALLOWED);
    PartnerLeg leg = (weControl ? calling(county, REMOTE) : inviting(county, REMOTE)).send();
    if (!weControl) {
      leg.progressed();
      leg.prack();
    }
    Sip offer = bob.accept().fromServer;
    assertThat(logOf(county.id("zoe"))).containsExactly("remote-init " + bob.id + " allowed");
    assertThat(offer.header("Alert-Info")).isEqualTo(SILENT);
    assertThat(offer.header("Priv-Answer-Mode")).isEqualTo("Auto");
    assertThat(leg.answered().header("Feature-Caps")).isEqualTo(weControl ? RELEASE : null);
    bob.isHeardBy(leg.media);
    awaitAcks();
    releaseAsAdministrator();
    assertThat(bob.ok("BYE").body()).isEmpty();
    assertThat(leg.ok("BYE").element("release-reason")).isEqualTo("administrator-action");
    awaitLog(county.id("zoe"), "end " + bob.id + " done: administrator-action");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void ourUserListensToAPartnersIfThePartnerAgrees(boolean weControl) {
    PartnerSystem county = partner("UDP").enrol("'controlsPrivateCalls':" + !weControl + ",");
    county.awaitState("up");
    Sip invite = alice.link.send(ambient(alice, REMOTE, county.id("zoe")));
    PartnerLeg leg = PartnerLeg.invited(county);
    assertThat(logOf(alice.id)).containsExactly("remote-init " + county.id("zoe") + " allowed");
    assertThat(leg.invite.element("ambient-listening-type")).isEqualTo(REMOTE);
    assertThat(leg.invite.header("Priv-Answer-Mode")).isEqualTo("Auto");
    assertThat(leg.invite.header("Alert-Info")).isEqualTo(weControl ? SILENT : null);
    leg.accept();
    assertThat(alice.answered(invite).fromServer.header("Feature-Caps")).isEqualTo(RELEASE);
    leg.media.isHeardBy(alice);
    county.ask(
        leg.request("BYE")
            .body(
                Bodies.INFO,
                Bodies.info(
                    Bodies.bare(
                        "anyExt",
                        Bodies.bare("release-reason", "call-request-for-listened-to-client")))),
        200);
    assertThat(alice.ok("BYE").element("release-reason"))
        .isEqualTo("call-request-for-listened-to-client");
  }

  @Test
  void onASessionTheReferIsAnsweredBeforeTheCalledClientAndTheReasonComesByInfo() {
    PreEstablished hers = new PreEstablished(alice);
    awaitAcks();
    Sip ok = alice.ask(hers.refer(bob.id, "ambient-listening", Ue.TALK_AT_ONCE, type(REMOTE)), 200);
    assertThat(ok.header("Feature-Caps")).isEqualTo(RELEASE);
    assertThat(logOf(alice.id)).containsExactly("remote-init " + bob.id + " allowed");
    assertThat(bob.accept().fromServer.header("Priv-Answer-Mode")).isEqualTo("Auto");
    hers.accept();
    bob.await(Floor.GRANTED);
    assertThat(alice.await(Floor.TAKEN).number(Floor.PERMISSION)).isZero();
    bob.isHeardBy(alice);
    awaitAcks();
    releaseAsAdministrator();
    assertThat(bob.ok("BYE").body()).isEmpty();
    assertThat(alice.ok("INFO").element("release-reason")).isEqualTo("administrator-action");
    hers.disconnected();

    alice.ask(hers.refer(bob.id, "ambient-listening", Ue.TALK_AT_ONCE, type(LOCAL)), 200);
    bob.accept();
    hers.accept();
    alice.await(Floor.GRANTED);
    alice.isHeardBy(bob);
    awaitAcks();
    releaseAsAdministrator();
    assertThat(bob.ok("BYE").element("release-reason")).isEqualTo("administrator-action");
    hers.disconnected();
    alice.expectSilence();
    hers.dialog.hangUp();
  }

  @Test
  void aPartnerThatControlsTheCallLearnsWhereACallerWhoIsHeardIs() {
    PartnerSystem county = partner("UDP").enrol(ALLOWED + "'controlsPrivateCalls':true,");
    county.awaitState("up");
    assertThat(passedOn(county, LOCAL, null)).doesNotContain(LOCATION);
    assertThat(passedOn(county, LOCAL, REPORT)).containsOnlyOnce(LOCATION).contains("4567890");
    assertThat(passedOn(county, REMOTE, REPORT)).doesNotContain(LOCATION);
    alice.ask(alice.request("MESSAGE").body(LOCATION, REPORT.replace("4567890", "4567000")), 200);
    assertThat(passedOn(county, LOCAL, null)).contains("4567000");
    permit(alice, MAY_BE_HEARD + ",'allow-location-info-when-talking':false");
    assertThat(passedOn(county, LOCAL, REPORT)).doesNotContain(LOCATION);
  }

  private String passedOn(PartnerSystem county, String type, String report) {
    Sip request = ambient(alice, type, county.id("zoe"));
    if (report != null) {
      request.body(
          Bodies.SDP,
          alice.sdp(Ue.TALK_AT_ONCE),
          Bodies.INFO,
          Bodies.info(Bodies.bare("session-type", "ambient-listening"), type(type)),
          Bodies.LISTS,
          list(county.id("zoe")),
          LOCATION,
          report);
    }
    Sip invite = alice.link.send(request);
    PartnerLeg leg = PartnerLeg.invited(county);
    leg.accept();
    alice.answered(invite).hangUp();
    leg.ok("BYE");
    Lab.eventually().until(() -> json(lab.get("ambient-listening")).isEmpty());
    return leg.invite.body();
  }

  @Test
  void onASessionARefusalComesOnceAsTheRefersResponseOrAsDisconnect() {
    permit(alice, MAY_LISTEN);
    PreEstablished hers = new PreEstablished(alice);
    awaitAcks();
    refused(alice, hers.refer(bob.id, "ambient-listening", null, type(LOCAL)), 403, "154 ");
    alice.expectSilence();
    alice.ask(hers.refer(bob.id, "ambient-listening", null, type(REMOTE)), 200);
    Privately.reject(bob, bob.response(bob.link.expect("INVITE"), 486));
    assertThat(hers.disconnected().text(PreEstablished.WARNING))
        .isEqualTo("the called user could not be invited");
    hers.dialog.hangUp();
  }
}
