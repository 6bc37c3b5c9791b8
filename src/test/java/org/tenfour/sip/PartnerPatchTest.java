package org.tenfour.sip;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.tenfour.sip.Urgent.EMERGENCY;
import static org.tenfour.sip.Urgent.NO_EMERGENCY;
import static org.tenfour.sip.Urgent.change;
import static org.tenfour.sip.Urgent.indications;
import static org.tenfour.sip.Urgent.invited;
import static org.tenfour.sip.Urgent.told;

import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.jboss.arquillian.container.test.api.Deployment;
import org.jboss.arquillian.junit5.container.annotation.ArquillianTest;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tenfour.lab.Bodies;
import org.tenfour.lab.Call;
import org.tenfour.lab.EmbeddedContainer;
import org.tenfour.lab.Floor;
import org.tenfour.lab.Lab;
import org.tenfour.lab.PartnerPresence;
import org.tenfour.lab.PartnerSystem;
import org.tenfour.lab.Sip;
import org.tenfour.lab.Ue;

/** Temporary groups across systems (TS 29.379 6.6.3.1.8.7, 6.6.4 and 10.1.4.1.2). */
@ArquillianTest
class PartnerPatchTest extends PartnerPatching {
  @Deployment
  static WebArchive deployment() {
    return EmbeddedContainer.application();
  }

  @Test
  void invitesAPartnersConstituentAndAnswersItsTalkersByTrackInfo() {
    Sip lease = patchWithSheriff();
    assertThat(lease.header("Expires")).isEqualTo("90");
    assertThat(lease.element("mcptt-request-uri")).isEqualTo(sheriff);
    Call call = aliceCallsBob();
    Sip invite = accept(far, Bodies.bare("floor-state", "floor-idle"));
    assertThat(invite.startLine()).startsWith("INVITE " + county.controlling);
    assertThat(invite.header("P-Asserted-Identity")).contains(PartnerSystem.SERVER_CONTROLLING);
    assertThat(invite.header("Contact")).contains("isfocus");
    assertThat(invite.header("Answer-Mode")).isEqualTo("Auto");
    assertThat(invite.header("Recv-Info")).isEqualTo("g.3gpp.mcptt-floor-request");
    assertThat(invite.element("mcptt-request-uri")).isEqualTo(sheriff);
    assertThat(invite.element("mcptt-calling-group-id")).isEqualTo(Lab.id(patch));
    assertThat(invite.element("mcptt-calling-user-id")).isEqualTo(alice.id);
    hearsOf(far, alice);
    alice.isHeardBy(bob, far);

    far.send(Floor.request(5).with(USER_ID, zoe.getBytes(UTF_8)).with(TRACK_INFO, TRACK));
    assertThat(far.await(Floor.POSITION_INFO).fields().get(TRACK_INFO)).isEqualTo(TRACK);
    alice.send(Floor.of(Floor.RELEASE));
    assertThat(far.await(Floor.GRANTED).fields().get(TRACK_INFO)).isEqualTo(TRACK);
    hearsOf(alice, zoe);
    hearsOf(bob, zoe);
    far.isHeardBy(alice, bob);

    county.ask(county.inDialog("BYE", 1, invite), 200);
    bob.await(Floor.IDLE);
    call.hangUp();
    bob.ok("BYE");
    unpatch();
  }

  /** No more than TS 29.379 6.6.4.1.4 lists. */
  @Test
  void takesABareInviteForThatOfThePartnersOnlyConstituent() {
    patchWithSheriff();
    Sip invite =
        county.send(
            fromStorm()
                .remove("Accept-Contact")
                .replace(Bodies.bare("session-type", "prearranged"), "")
                .replace(Bodies.uri("mcptt-calling-group-id", storm), "")
                .replace(Lab.id(group), Lab.id(patch)));
    Call call = alice.accept();
    bob.accept();
    assertThat(call.fromServer.element("mcptt-calling-user-id")).isEqualTo(zoe);
    Sip ok = established(invite);
    assertThat(lab.get("calls")).contains(sheriff);
    county.ask(county.inDialog("BYE", 2, ok), 200);
    unpatch();
    dissolve(alice, bob);
  }

  @Test
  void takesOverTheTalkerThatAConstituentHandsOverByInfo() {
    patchWithSheriff();
    Call call = aliceCallsBob();
    alice.send(Floor.of(Floor.RELEASE));
    bob.await(Floor.IDLE);
    Sip invite = accept(far, Bodies.bare("floor-state", "floor-taken"));
    Lab.eventually().until(() -> lab.clock().hasTimerIn(Duration.ofSeconds(1)));
    assertThat(lab.get("calls")).containsPattern("\"invited\" ?: ?\\[ ?\"" + sheriff);
    String request =
        """
        <mcptt-floor-request xmlns="urn:3gpp:ns:mcpttFloorRequest:1.0"><floor-type>general</floor-type>
        <ssrc>1</ssrc><floor-priority>5</floor-priority><user-id>%s</user-id><track-info>
        <queueing-capability>1</queueing-capability><participant-type>crew</participant-type>
        <floor-participant-reference>7</floor-participant-reference></track-info></mcptt-floor-request>"""
            .formatted(zoe);
    county.ask(
        county
            .inDialog("INFO", 1, invite)
            .add("Info-Package", "g.3gpp.mcptt-floor-request")
            .body(
                Bodies.INFO,
                Bodies.info(Bodies.uri("mcptt-calling-group-id", sheriff)),
                FLOOR_REQUEST,
                request),
        200);
    assertThat(far.await(Floor.GRANTED).fields().get(TRACK_INFO)).isEqualTo(TRACK);
    hearsOf(bob, zoe);
    far.isHeardBy(bob);
    call.hangUp();
    dissolve(bob);
    county.ok("BYE");
    unpatch();
  }

  @Test
  void invitesTheUsersThatAConstituentListsAndDropsThemWithIt() {
    team("", alice, bob);
    patch("'maxParticipants':2,", Lab.id(group), sheriff);
    county.ok("OPTIONS");
    aliceCallsBob();
    String entries = "<entry uri=\"%s\"/>".repeat(3).formatted(bob.id, zoe, county.id("too-many"));
    county.send(
        warned(county.expect("INVITE "), 403, "128 isfocus already assigned")
            .add("P-Refused-URI-List", "<" + sheriff + ">;members=<cid:list@county>")
            .body(
                "application/resource-lists+xml",
                "<resource-lists xmlns=\"urn:ietf:params:xml:ns:resource-lists\"><list>"
                    + entries
                    + "</list></resource-lists>"));
    county.expect("ACK ");
    Sip invite = accept(far);
    assertThat(invite.startLine()).startsWith("INVITE " + county.terminating);
    assertThat(invite.element("mcptt-request-uri")).isEqualTo(zoe);
    assertThat(invite.element("mcptt-calling-group-id")).isEqualTo(Lab.id(patch));
    hearsOf(far, alice);
    alice.isHeardBy(bob, far);
    county.expectSilence();
    bob.expectSilence();

    patch("", Lab.id(group));
    assertThat(Stream.of(county.next(), county.next()).map(this::confirmed))
        .containsExactlyInAnyOrder("OPTIONS", "BYE");
    dissolve(alice, bob);
  }

  private String confirmed(Sip request) {
    county.send(county.response(request, 200));
    return request.method();
  }

  @Test
  void asksThePartnerAboutACallerWhoIsInNoLocalConstituent() {
    patchWithSheriff();
    Sip invite =
        county.send(
            fromStorm()
                .set("Contact", county.contact())
                .replace(Lab.id(group), Lab.id(patch))
                .replace(Bodies.uri("mcptt-calling-group-id", storm), ""));
    county.await("SIP/2.0 100");
    Sip question = county.expect("OPTIONS " + county.controlling);
    assertThat(question.element("mcptt-request-uri")).isEqualTo(sheriff);
    assertThat(question.element("mcptt-calling-user-id")).isEqualTo(zoe);
    assertThat(question.header("P-Asserted-Identity")).contains(PartnerSystem.SERVER_CONTROLLING);
    assertThat(question.header("P-Asserted-Service")).isEqualTo(Ue.ICSI);
    assertThat(question.header("Contact")).contains("+g.3gpp.mcptt", "+g.3gpp.icsi-ref");
    county.send(
        warned(question, 200, "147 user is authorized to initiate a temporary group call")
            .add("P-Asserted-Identity", "<" + county.id("non-controlling") + ">")
            .body(
                Bodies.INFO,
                Bodies.info(
                    Bodies.bare("session-type", "chat"),
                    Bodies.uri("mcptt-request-uri", sheriff))));
    Sip moved = county.outcomeOf(invite);
    assertThat(moved.status()).isEqualTo(302);
    assertThat(moved.header("Contact")).contains(county.id("non-controlling"));
    assertThat(moved.element("mcptt-request-uri")).isEqualTo(sheriff);
    assertThat(moved.element("session-type")).isEqualTo("chat");
    unpatch();
  }

  @Test
  void ofSeveralRefusalsTheCallerGetsTheOneThatSaysMost() {
    patch("", sheriff, county.id("roads"));
    county.ok("OPTIONS");
    county.ok("OPTIONS");
    alice.ready();
    String unknown = "404 113 group document does not exist";
    String barred = "403 109 user not authorised to make prearranged group calls";
    assertThat(refusalAfter(barred, unknown)).isEqualTo(unknown);
    assertThat(refusalAfter("500 broken", barred)).isEqualTo(barred);
    assertThat(refusalAfter("200 no warning 147", "500 broken")).startsWith("403 116 ");
    lab.delete("groups/" + patch);
    county.ok("OPTIONS");
    county.ok("OPTIONS");
  }

  /** Each answer, and the result, is a status and a warning. */
  private String refusalAfter(String... answers) {
    Sip invite = alice.link.send(alice.inviteRequest(patch));
    for (String answer : answers) {
      int status = Integer.parseInt(answer.substring(0, 3));
      county.send(warned(county.expect("OPTIONS "), status, answer.substring(4)));
    }
    Sip refusal = alice.outcomeOf(invite);
    return refusal.status() + " " + refusal.warning();
  }

  @Test
  void aPartnerThatIsDownDelaysNobodyAndIsInvitedWhenItIsBack() {
    patchWithSheriff();
    county.stop();
    county.enrol().awaitState("down");
    Ue eve = user("eve").ready();
    assertThat(eve.ask(eve.inviteRequest(patch), 403).warning()).contains(county.domain);
    aliceCallsBob();
    alice.isHeardBy(bob);

    county.start();
    county.probe();
    assertThat(county.ok("OPTIONS").header("Expires")).isEqualTo("90");
    accept(far);
    hearsOf(far, alice);
    comesToBeHeard(alice, far);
    dissolve(alice, bob);
    county.ok("BYE");
    unpatch();
  }

  @Test
  void servesItsMembersInAPartnersTemporaryGroup() {
    team("", alice, bob);
    Sip invite = county.send(fromStorm());
    Sip offer = alice.accept().fromServer;
    bob.accept();
    assertThat(offer.warning()).isEqualTo("148 group is regrouped");
    assertThat(offer.element("mcptt-calling-group-id")).isEqualTo(storm);
    assertThat(offer.element("mcptt-calling-user-id")).isEqualTo(zoe);
    Sip ok = established(invite);
    assertThat(ok.element("mcptt-called-party-id")).isEqualTo(Lab.id(group));
    assertThat(ok.element("floor-state")).isEqualTo("floor-idle");
    assertThat(ok.header("Session-Expires")).endsWith("refresher=uac");
    assertThat(ok.header("Require")).isEqualTo("timer");
    assertThat(String.join(",", ok.headers("Supported"))).contains("tdialog");
    assertThat(ok.header("P-Asserted-Identity")).contains(PartnerSystem.SERVER_CONTROLLING);

    alice.send(Floor.request(5));
    Floor request = far.await(Floor.REQUEST);
    assertThat(request.text(USER_ID)).isEqualTo(alice.id);
    byte[] track = request.fields().get(TRACK_INFO);
    far.send(Floor.of(Floor.GRANTED).with(Floor.DURATION, 30).with(TRACK_INFO, track));
    assertThat(alice.await(Floor.GRANTED).fields()).doesNotContainKey(TRACK_INFO);
    hearsOf(bob, alice);
    alice.isHeardBy(bob, far);

    county.ask(county.inDialog("BYE", 2, ok), 200);
    alice.isHeardBy(bob);
    dissolve(alice, bob);
  }

  @Test
  void handsTheTalkerOfACallInProgressToThePartner() {
    team("", alice, bob);
    call(alice, bob);
    alice.ask(alice.request("MESSAGE").body(LOCATION, REPORT), 200);
    Sip ok = established(county.send(fromStorm()));
    assertThat(ok.element("floor-state")).isEqualTo("floor-taken");
    Sip info = county.ok("INFO");
    assertThat(info.header("Info-Package")).isEqualTo("g.3gpp.mcptt-floor-request");
    assertThat(info.element("mcptt-request-uri")).isEqualTo(storm);
    assertThat(info.element("mcptt-calling-group-id")).isEqualTo(Lab.id(group));
    assertThat(info.body()).contains(FLOOR_REQUEST, "floor-participant-reference");
    assertThat(info.element("user-id")).isEqualTo(alice.id);
    assertThat(info.element("floor-type")).isEqualTo("general");
    assertThat(info.body()).contains(LOCATION, "<Report", ">123456<");
    dissolve(alice, bob);
    county.ok("BYE");
  }

  @Test
  void emergenciesCrossByReinviteAndThePartnersEndsWithItsLink() {
    team("", alice, bob);
    Sip invite = county.send(fromStorm());
    Call call = alice.accept();
    bob.accept();
    Sip ok = established(invite);
    change(alice, call, 200, EMERGENCY);
    invited(bob, "mcpttp.15", "emergency=true alert=false");
    Sip upgrade = accept(far);
    assertThat(indications(upgrade)).isEqualTo("emergency=true alert=false");
    assertThat(upgrade.element("mcptt-calling-user-id")).isEqualTo(alice.id);
    change(alice, call, 200, NO_EMERGENCY);
    invited(bob, "mcpttp.0", "emergency=false");
    assertThat(indications(accept(far))).isEqualTo("emergency=false");

    String info = Bodies.info(Bodies.uri("mcptt-calling-user-id", zoe), EMERGENCY);
    county.ack(
        county.ask(
            county.inDialog("INVITE", 2, ok).body(Bodies.SDP, far.sdp(LINK), Bodies.INFO, info),
            200));
    List.of(alice, bob).forEach(ue -> invited(ue, "mcpttp.15", "emergency=true alert=false"));
    county.ask(county.inDialog("BYE", 3, ok), 200);
    List.of(alice, bob).forEach(ue -> invited(ue, "mcpttp.0", "emergency=false"));
    dissolve(alice, bob);
  }

  @Test
  void aGroupMayRefuseToBeRegroupedOrListItsMembers() {
    team("'regroup':'refuse',", alice, bob);
    String policy = "100 function not allowed due to local policy";
    for (Sip request : List.of(fromStorm(), lease(storm, 90), question(alice))) {
      assertThat(county.ask(request, 403).warning()).isEqualTo(policy);
    }
    putGroup(group, "'regroup':'list-members',", member(alice), member(bob));
    Sip refusal = county.ask(fromStorm(), 403);
    assertThat(refusal.warning()).isEqualTo("128 isfocus already assigned");
    assertThat(refusal.header("P-Refused-URI-List"))
        .contains(Lab.id(group), "cid:" + Sip.find(refusal.header("Content-ID"), "<(.*)>"));
    assertThat(refusal.header("Content-Type")).isEqualTo("application/resource-lists+xml");
    assertThat(refusal.body()).contains(alice.id, bob.id);
    county.ask(fromStorm().replace(storm, "sip:storm@elsewhere.example"), 403);
    alice.expectSilence();
  }

  @Test
  void saysWhoMayCallAPartnersTemporaryGroup() {
    putGroup(group, "", member(alice), member(bob, "'mayInitiate':false,"));
    Sip yes = county.ask(question(alice), 200);
    assertThat(yes.warning()).startsWith("147 ");
    assertThat(yes.header("P-Asserted-Identity")).contains(PartnerSystem.SERVER_CONTROLLING);
    assertThat(yes.element("session-type")).isEqualTo("prearranged");
    assertThat(yes.element("mcptt-request-uri")).isEqualTo(Lab.id(group));
    assertThat(county.ask(question(bob), 403).warning()).startsWith("109 ");
    putGroup(group, "'type':'chat',", member(alice));
    assertThat(county.ask(question(bob), 403).warning()).startsWith("106 ");
    lab.delete("groups/" + group);
    assertThat(county.ask(question(alice), 404).warning()).startsWith("113 ");
  }

  @Test
  void aLeasedGroupCallsThePartnersTemporaryGroupAndNoOther() {
    putGroup(group, "", member(alice), member(bob, "'required':true,"));
    alice.ready(group);
    bob.ready(group);
    county.ask(lease(storm, 90), 200);
    String other = county.id("flood");
    assertThat(county.ask(lease(other, 90), 403).warning()).startsWith("148 ");
    assertThat(county.ask(fromStorm().replace(storm, other), 403).warning()).startsWith("148 ");

    call(alice, bob);
    alice.send(Floor.of(Floor.RELEASE));
    bob.await(Floor.IDLE);
    Sip invite = accept(far);
    assertThat(invite.header("Contact")).contains("isfocus");
    assertThat(invite.element("mcptt-request-uri")).isEqualTo(storm);
    assertThat(invite.element("mcptt-calling-user-id")).isEqualTo(alice.id);
    assertThat(invite.element("required")).isEqualTo("true");
    county.ask(lease(storm, 0), 200);
    county.ok("BYE");
    alice.expectSilence();
    dissolve(alice, bob);
  }

  @Test
  void aLeaseThatIsNotRenewedLapsesAndTakesItsEmergencyAlong() {
    team("", alice, bob);
    String[] declaration = {
      Bodies.uri("mcptt-calling-user-id", zoe),
      Bodies.uri("mcptt-calling-group-id", storm),
      EMERGENCY
    };
    county.ask(about("MESSAGE", declaration), 403);
    county.ask(lease(storm, 20), 200);
    county.ask(about("MESSAGE", declaration), 200);
    List.of(alice, bob).forEach(ue -> told(ue, "MESSAGE", "emergency=true alert=false"));
    Lab.eventually().until(() -> lab.gauge("tenfour_sip_sessions") == 0);
    lab.clock().skip(Duration.ofSeconds(20));
    List.of(alice, bob).forEach(ue -> told(ue, "MESSAGE", "emergency=false"));
  }

  @Test
  void goesOnWithoutAnInfoThatDoesNotCome() {
    patchWithSheriff();
    aliceCallsBob();
    accept(far, Bodies.bare("floor-state", "floor-taken"));
    lab.expire(Duration.ofSeconds(1));
    hearsOf(far, alice);
    dissolve(alice, bob);
    county.ok("BYE");
    unpatch();
  }

  @Test
  void aTalkerWhoMayNotShareItsLocationIsHandedOverWithoutIt() {
    Ue covert = user("covert", "'permissions':{'allow-location-info-when-talking':false},");
    team("", covert, bob);
    call(covert, bob);
    covert.ask(covert.request("MESSAGE").body(LOCATION, REPORT), 200);
    established(county.send(fromStorm()));
    assertThat(county.ok("INFO").body()).contains(covert.id).doesNotContain(LOCATION);
    dissolve(covert, bob);
    county.ok("BYE");
  }

  @Test
  void saysThatItHasRequiredMembersAndPassesOnAnswerModeAndWarnings() {
    putGroup(
        group,
        "",
        member(alice),
        member(bob, "'required':true,"),
        "{'id':'" + county.id("yan") + "'}");
    alice.ready(group);
    bob.ready(group);
    new PartnerPresence(county).affiliate(county.id("yan"), Lab.id(group), "urn:uuid:yan");
    Sip invite = county.send(fromStorm().add("Answer-Mode", "Manual"));
    Sip progress = county.await("SIP/2.0 183");
    assertThat(progress.element("required")).isEqualTo("true");
    assertThat(progress.header("Supported")).contains("tdialog");
    assertThat(progress.header("Contact")).contains("+g.3gpp.mcptt", "+g.3gpp.icsi-ref");
    assertThat(progress.header("P-Asserted-Identity")).contains(PartnerSystem.SERVER_CONTROLLING);
    assertThat(alice.accept().fromServer.header("Answer-Mode")).isEqualTo("Manual");
    Sip toYan = county.await("INVITE ");
    assertThat(toYan.header("Answer-Mode")).isEqualTo("Manual");
    assertThat(toYan.header("Referred-By")).contains(PartnerSystem.SERVER_CONTROLLING);
    county.send(warned(toYan, 480, "110 user declined the call invitation"));
    county.await("ACK ");
    Lab.eventually().until(() -> !lab.get("calls").contains(county.id("yan")));
    county.expectNo("SIP/2.0 200");
    bob.accept();
    Sip ok = established(invite);
    assertThat(ok.warning()).startsWith("110 ");
    assertThat(ok.header("Contact")).isEqualTo(progress.header("Contact"));
    dissolve(alice, bob);
    county.ok("BYE");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void waitsForAConstituentThatHasRequiredMembersUntilTng1Expires(boolean answers) {
    team("'requiredTimeout':9,", alice, bob);
    patch("'requiredTimeout':7,", Lab.id(group), sheriff);
    county.ok("OPTIONS");
    Sip request = alice.link.send(alice.inviteRequest(patch));
    alice.link.expect("SIP/2.0 100");
    Sip invite = county.expect("INVITE ");
    county.send(
        county.response(invite, 183).body(Bodies.INFO, Bodies.info(Bodies.flag("required", true))));
    Lab.eventually().until(() -> lab.clock().hasTimerIn(Duration.ofSeconds(9)));
    bob.accept();
    alice.expectSilence();
    if (answers) {
      county.send(acceptance(invite, far));
      county.expect("ACK ");
      assertThat(alice.answered(request).fromServer.warning()).isNull();
    } else {
      lab.expire(Duration.ofSeconds(9));
      assertThat(alice.answered(request).fromServer.warning()).startsWith("111 ");
      county.send(county.response(invite, 486));
      county.await("ACK ");
    }
    dissolve(alice, bob);
    if (answers) {
      county.ok("BYE");
    }
    unpatch();
  }
}
