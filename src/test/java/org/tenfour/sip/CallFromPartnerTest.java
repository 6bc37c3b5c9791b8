package org.tenfour.sip;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tenfour.sip.Urgent.ALERT;
import static org.tenfour.sip.Urgent.EMERGENCY;
import static org.tenfour.sip.Urgent.NO_ALERT;
import static org.tenfour.sip.Urgent.NO_EMERGENCY;
import static org.tenfour.sip.Urgent.PERIL;
import static org.tenfour.sip.Urgent.indications;

import java.time.Duration;
import java.util.List;
import org.jboss.arquillian.container.test.api.Deployment;
import org.jboss.arquillian.junit5.container.annotation.ArquillianTest;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.junit.jupiter.api.Test;
import org.tenfour.lab.Bodies;
import org.tenfour.lab.Call;
import org.tenfour.lab.Floor;
import org.tenfour.lab.Lab;
import org.tenfour.lab.PartnerLeg;
import org.tenfour.lab.PartnerSystem;
import org.tenfour.lab.Sip;
import org.tenfour.lab.Ue;
import org.tenfour.location.Xmllint;

/** The terminating participating function for a partner's group (TS 29.379 10.1.3.2 and 12.1). */
@ArquillianTest
class CallFromPartnerTest extends BetweenSystems {
  private Ue alice = user("alice").ready();
  private PartnerLeg far;

  @Deployment
  static WebArchive deployment() {
    return application();
  }

  private PartnerLeg invitation(String... elements) {
    far = PartnerLeg.inviting(county, alice, group, elements);
    return far;
  }

  private Call connect(PartnerLeg leg) {
    leg.send().progressed();
    leg.prack();
    Call call = alice.accept();
    leg.answered();
    return call;
  }

  private void end() {
    far.hangUp();
    alice.ok("BYE");
  }

  private static void cancelled(Ue ue, Sip invite) {
    ue.ok("CANCEL");
    ue.link.send(ue.response(invite, 487));
    ue.link.expect("ACK ");
  }

  private static Sip ringing(Ue ue) {
    Sip invite = ue.link.expect("INVITE ");
    ue.link.send(ue.response(invite, 180));
    return invite;
  }

  private Sip notice(Ue to, String... elements) {
    return county
        .forMcptt("MESSAGE", PartnerSystem.SERVER_TERMINATING)
        .body(
            Bodies.INFO,
            Bodies.info(
                Bodies.uri("mcptt-request-uri", to.id),
                    Bodies.uri("mcptt-calling-user-id", county.id("zoe")),
                Bodies.uri("mcptt-calling-group-id", county.id(group)), String.join("", elements)));
  }

  @Test
  void saysUnconfirmedAnswersAfterThePrackAndForwardsFloorAndVoice() throws Exception {
    int timers = lab.clock().pending();
    invitation(Bodies.bare("broadcast-ind", true), alias(county.id("chief"))).send();
    assertThat(far.progressed().header("P-Answer-State")).isEqualTo("Unconfirmed");
    Call call = alice.accept();
    Sip invite = call.fromServer;
    assertThat(invite.header("Answer-Mode")).isEqualTo("Auto");
    assertThat(invite.element("mcptt-calling-user-id")).isEqualTo(county.id("zoe"));
    assertThat(invite.element("mcptt-calling-group-id")).isEqualTo(county.id(group));
    assertThat(invite.element("broadcast-ind")).isEqualTo("true");
    assertThat(invite.element("functional-alias-URI")).isEqualTo(county.id("chief"));
    county.expectNo("SIP/2.0 200");
    far.prack();
    Sip ok = far.answered();
    assertThat(ok.element("mcptt-called-party-id")).isEqualTo(alice.id);
    assertThat(ok.header("Contact")).doesNotContain("isfocus");

    far.media.isHeardBy(alice);
    alice.send(Floor.request(0));
    far.media.expect(Floor.REQUEST);
    far.media.send(Floor.of(Floor.GRANTED).with(Floor.DURATION, 17));
    assertThat(alice.expect(Floor.GRANTED).number(Floor.DURATION)).isEqualTo(17);
    alice.isHeardBy(far.media);
    call.hangUp();
    far.ok("BYE");
    lab.assertNoCallIsLeft();
    Lab.eventually().until(() -> lab.clock().pending() <= timers);
    Xmllint.assertValid(1, invite, ok);
  }

  @Test
  void ringsEachClientUnlessOneIsNamedAndTheFirstToAcceptHasIt() {
    Ue radio = handset(alice.name, "TCP").ready();
    invitation(Bodies.client("urn:uuid:that-of-the-caller")).send().progressed();
    far.prack();
    Sip ringing = ringing(radio);
    alice.accept();
    far.answered();
    cancelled(radio, ringing);
    end();

    connect(invitation(Bodies.client(alice.clientId)));
    radio.expectSilence();
    end();
  }

  @Test
  void promisesNothingForAManualAnswerAndPassesOnARefusalACancelAndSilence() {
    alice.ask(alice.settingsRequest("manual"), 200);
    invitation().send();
    Sip invite = alice.link.expect("INVITE ");
    assertThat(invite.header("Answer-Mode")).isEqualTo("Manual");
    county.expectNo("SIP/2.0 183");
    alice.link.send(warned(alice.response(invite, 480), "110 user declined the call invitation"));
    alice.link.expect("ACK ");
    assertThat(county.outcomeOf(far.invite).warning()).startsWith("110 ");

    invitation().send();
    invite = ringing(alice);
    far.cancel();
    cancelled(alice, invite);

    invitation().send();
    invite = ringing(alice);
    lab.expire(Duration.ofMinutes(3));
    assertThat(county.outcomeOf(far.invite).status()).isEqualTo(480);
    cancelled(alice, invite);
  }

  @Test
  void aPartnerMayAskForAManualAnswerButCannotForceAnAutomaticOne() {
    for (String asked : List.of("Manual", "Auto")) {
      invitation().invite.add("Answer-Mode", asked);
      far.send();
      assertThat(alice.accept().fromServer.header("Answer-Mode")).isEqualTo("Manual");
      county.expectNo("SIP/2.0 183");
      far.answered();
      end();
      alice.ask(alice.settingsRequest("manual"), 200);
    }
  }

  @Test
  void takesAnInvitationWithoutASessionTypeAndWithIsfocusInItsUri() {
    invitation()
        .invite
        .set("Contact", "<" + county.controlling + ";gr=lab;isfocus>")
        .replace(Bodies.bare("session-type", "prearranged"), "");
    assertThat(connect(far).fromServer.element("session-type")).isEqualTo("prearranged");
    end();
  }

  @Test
  void aPartnerNamesOurGroupOnlyIfItsOwnIsAConstituentOfIt() {
    String ours = Lab.id(group);
    putGroup(group, "", member(alice));
    assertThat(posingAs(ours).refused(403).warning()).isEqualTo(FOREIGN);
    assertThat(posingAs(Lab.id("unknown")).refused(403).warning()).isEqualTo(FOREIGN);

    lab.delete("groups/" + group);
    lab.put("groups/" + group, "{'constituents':['" + county.id("sheriff") + "']}");
    county.ok("OPTIONS");
    assertThat(connect(posingAs(ours)).fromServer.element("mcptt-calling-group-id"))
        .isEqualTo(ours);
    end();
    lab.delete("groups/" + group);
    county.ok("OPTIONS");
  }

  private PartnerLeg posingAs(String temporary) {
    invitation(Bodies.uri("associated-group-id", county.id("sheriff")))
        .invite
        .replace(county.id(group), temporary);
    return far;
  }

  @Test
  void endsACallWhosePrackNeverComes() {
    invitation().send().progressed();
    alice.accept();
    lab.expire(Duration.ofSeconds(32));
    assertThat(county.outcomeOf(far.invite).status()).isEqualTo(487);
    alice.ok("BYE");
  }

  @Test
  void refusesWhatTheClauseRefuses() {
    assertThat(county.ask(invitation().invite.set("Contact", county.contact()), 403).warning())
        .startsWith("104 ");
    county.ask(invitation().invite.replace(alice.id, Lab.id("nobody")), 404);
    county.ask(invitation().invite.replace(alice.id, county.id("yann")), 404);
    county.ask(invitation().invite.replace("AMR-WB", "PCMU"), 488);
    assertThat(
            county.ask(invitation().invite.replace(county.id(group), Lab.id(group)), 403).warning())
        .isEqualTo(FOREIGN);
    assertThat(
            county
                .ask(notice(alice, ALERT).replace(county.id(group), Lab.id(group)), 403)
                .warning())
        .isEqualTo(FOREIGN);
    alice.expectSilence();
    alice = user("bob").register();
    assertThat(invitation().refused(480).warning()).startsWith("146 ");
  }

  @Test
  void keepsAnAnonymousCallerSoAndLetsTheUserRejoin() {
    invitation().invite.add("Privacy", "id");
    Call call = connect(far);
    assertThat(call.fromServer.toString()).doesNotContain("zoe");
    end();

    Sip again = alice.link.send(alice.inviteRequest(group).uri(call.target()));
    PartnerLeg back = PartnerLeg.invited(county).accept();
    assertThat(back.invite.startLine()).contains(county.controlling + ";gr=lab");
    assertThat(back.invite.element("mcptt-request-uri")).isEqualTo(county.id(group));
    alice.answered(again).hangUp();
    back.ok("BYE");
  }

  @Test
  void bringsAnEmergencyInAChatGroupAndPassesChangesBothWays() {
    invitation(EMERGENCY, ALERT)
        .invite
        .add("Resource-Priority", "mcpttp.15")
        .replace(">prearranged<", ">chat<");
    Call call = connect(far);
    assertThat(call.fromServer.element("session-type")).isEqualTo("chat");
    assertThat(call.fromServer.header("Resource-Priority")).isEqualTo("mcpttp.15");
    assertThat(indications(call.fromServer)).isEqualTo("emergency=true alert=true");
    far.change(200, NO_EMERGENCY, NO_ALERT);
    Urgent.invited(alice, "mcpttp.0", "emergency=false alert=false");

    Sip upgrade = alice.link.send(Urgent.reinvite(alice, call, Ue.TALK_AT_ONCE, PERIL));
    Sip passed = far.reinvited();
    assertThat(passed.header("Resource-Priority")).isEqualTo("mcpttp.8");
    assertThat(passed.element("mcptt-calling-user-id")).isEqualTo(alice.id);
    Sip ok = alice.outcomeOf(upgrade);
    assertThat(ok.body()).contains("mc_granted");
    call.ack(ok);
    alice.expectSilence();
    end();
  }

  @Test
  void holdsAnInvitedUserToTheirOwnPermissions() {
    alice = user("bob", Urgent.without("allow-emergency-group-call")).ready();
    Urgent.change(alice, connect(invitation()), 403, EMERGENCY);
    county.expectNo("INVITE");
    end();
  }

  @Test
  void deliversAlertsTheirCancellationsAndReceipts() throws Exception {
    Sip sent = county.send(notice(alice, ALERT, Bodies.bare("mc-org", "County Fire")));
    Sip alert = acceptMessage(alice);
    assertThat(county.outcomeOf(sent).status()).isEqualTo(200);
    assertThat(indications(alert)).isEqualTo("alert=true");
    assertThat(alert.element("mcptt-calling-user-id")).isEqualTo(county.id("zoe"));
    assertThat(alert.element("mc-org")).isEqualTo("County Fire");

    county.send(notice(alice, NO_ALERT, Bodies.uri("originated-by", county.id("yann"))));
    assertThat(acceptMessage(alice).element("originated-by")).isEqualTo(county.id("yann"));
    county.send(
        notice(alice, ALERT, Bodies.client(alice.clientId), Bodies.flag("alert-ind-rcvd", true)));
    Sip receipt = acceptMessage(alice);
    assertThat(receipt.element("alert-ind-rcvd")).isEqualTo("true");
    assertThat(receipt.element("mcptt-client-id")).isEqualTo(alice.clientId);
    county.ask(notice(user("absent"), ALERT), 404);
    county.ask(notice(alice), 403);
    Xmllint.assertValid(1, alert, receipt);
  }

  @Test
  void hasAUserMakeARemotelyInitiatedCallAndPassesBackOneOutcome() {
    assertThat(county.ask(notice(alice, REQUEST), 403).warning()).startsWith("157 ");
    county.enrol("'remoteInitiation':true,").awaitState("up");
    county.ask(notice(alice, REQUEST), 404); // she is not affiliated
    county.ask(
        notice(
            alice,
            REQUEST.replace("</anyExt>", Bodies.bare("affiliation-required", true) + "</anyExt>")),
        200);
    Sip asked = acceptMessage(alice);
    assertThat(asked.element("mcptt-calling-group-id")).isEqualTo(county.id(group));
    assertThat(asked.element("affiliation-required")).isEqualTo("true");

    Sip response =
        listing(
            Urgent.message(alice, group, RESPONSE).replace(Lab.id(group), county.id(group)),
            county.id("zoe"));
    alice.link.send(response);
    assertThat(message(county.controlling).body())
        .contains(">success<", county.id("zoe"), alice.id);
    assertThat(alice.outcomeOf(response).status()).isEqualTo(200);
    alice.ask(alice.again(response), 403);

    county.ask(notice(alice, RESPONSE), 200);
    assertThat(acceptMessage(alice).element("remotely-initiated-call-outcome"))
        .isEqualTo("success");
  }
}
