package org.tenfour.sip;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tenfour.sip.Urgent.ALERT;
import static org.tenfour.sip.Urgent.EMERGENCY;
import static org.tenfour.sip.Urgent.NO_ALERT;
import static org.tenfour.sip.Urgent.NO_EMERGENCY;
import static org.tenfour.sip.Urgent.NO_PERIL;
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
import org.tenfour.lab.PartnerPresence;
import org.tenfour.lab.PartnerSystem;
import org.tenfour.lab.Sip;
import org.tenfour.lab.Ue;
import org.tenfour.location.Xmllint;

/** The controlling function of a group with a partner's member (TS 29.379 10.1.4, 10.2.3, 12.2). */
@ArquillianTest
class PartnerMembersTest extends BetweenSystems {
  private static final String CLIENT = "urn:uuid:zoes-radio";

  private final Ue alice = user("alice", MAY_ASK);
  private final Ue bob = user("bob");
  private final String zoe = county.id("zoe");
  private PartnerLeg far;

  @Deployment
  static WebArchive deployment() {
    return application();
  }

  /** Alice, Bob and Zoe are members, and these are affiliated. */
  private void share(String fields, Ue... affiliated) {
    putGroup(group, fields, member(alice), member(bob), "{'id':'" + zoe + "'}");
    List.of(affiliated).forEach(ue -> ue.ready(group));
  }

  private void affiliateZoe() {
    new PartnerPresence(county).affiliate(zoe, Lab.id(group), CLIENT);
  }

  private PartnerLeg zoeCalls(String... elements) {
    far =
        PartnerLeg.calling(county, "zoe", group, String.join("", elements), Bodies.client(CLIENT));
    return far;
  }

  private Call aliceCallsZoe(String... elements) {
    Sip invite = alice.link.send(alice.inviteRequest(group, elements));
    far = PartnerLeg.invited(county).accept();
    Call call = alice.answered(invite);
    assertThat(far.media.expect(Floor.TAKEN).text(Floor.GRANTED_PARTY)).isEqualTo(alice.id);
    alice.expectSilence();
    return call;
  }

  private Sip fromZoe(String... elements) {
    return county
        .forMcptt("MESSAGE", PartnerSystem.SERVER_CONTROLLING)
        .body(
            Bodies.INFO,
            Bodies.info(
                Bodies.uri("mcptt-request-uri", Lab.id(group)),
                Bodies.uri("mcptt-calling-user-id", zoe),
                Bodies.client(CLIENT),
                String.join("", elements)));
  }

  private Sip toZoe(String indications) {
    Sip message = message(county.terminating);
    assertThat(message.element("mcptt-request-uri")).isEqualTo(zoe);
    assertThat(message.element("mcptt-calling-group-id")).isEqualTo(Lab.id(group));
    assertThat(indications(message)).isEqualTo(indications);
    return message;
  }

  @Test
  void aPartnersUserBroadcastsUnderAnAliasOfItsOwnDomain() {
    share("", alice);
    affiliateZoe();
    int timers = lab.clock().pending();
    zoeCalls(Bodies.bare("broadcast-ind", true), alias(county.id("chief"))).send();
    Sip invite = alice.accept().fromServer;
    far.answered();
    assertThat(invite.element("mcptt-calling-user-id")).isEqualTo(zoe);
    assertThat(invite.element("broadcast-ind")).isEqualTo("true");
    assertThat(invite.element("functional-alias-URI")).isEqualTo(county.id("chief"));
    Floor taken = alice.expect(Floor.TAKEN);
    assertThat(taken.text(FUNCTIONAL_ALIAS)).isEqualTo(county.id("chief"));
    assertThat(taken.number(Floor.PERMISSION)).isZero();
    far.media.isHeardBy(alice);
    far.hangUp();
    alice.ok("BYE");

    zoeCalls(alias(Lab.id("chief"))).send();
    Call call = alice.accept();
    far.answered();
    assertThat(call.fromServer.element("functional-alias-URI")).isNull();
    assertThat(alice.await(Floor.TAKEN).text(FUNCTIONAL_ALIAS)).isNull();
    call.hangUp();
    far.ok("BYE");
    Lab.eventually().until(() -> lab.clock().pending() <= timers);
  }

  @Test
  void aLocalAliasIsShownToThePartner() throws Exception {
    share("", alice);
    affiliateZoe();
    String chief = unique("chief");
    lab.put("functional-aliases/" + chief, "{'users':['" + alice.id + "']}");
    alice.ask(FunctionalAliasTest.activation(alice, chief), 200);
    Sip invite = alice.link.send(alice.inviteRequest(group, alias(Lab.id(chief))));
    far = PartnerLeg.invited(county).accept();
    assertThat(far.invite.element("functional-alias-URI")).isEqualTo(Lab.id(chief));
    assertThat(far.invite.element("mcptt-client-id")).isEqualTo(CLIENT);
    assertThat(far.media.expect(Floor.TAKEN).text(FUNCTIONAL_ALIAS)).isEqualTo(Lab.id(chief));
    alice.answered(invite).hangUp();
    far.ok("BYE");
    Xmllint.assertValid(1, far.invite);
  }

  @Test
  void refusesAPartnersCallerAsItWouldALocalOne() {
    share("", alice);
    assertThat(zoeCalls().refused(403).warning()).startsWith("120 ");
    assertThat(PartnerLeg.calling(county, "yann", group).refused(403).warning()).startsWith("116 ");
    assertThat(PartnerLeg.calling(county, "zoe", "none").refused(404).warning()).startsWith("113 ");
    assertThat(county.ask(zoeCalls().invite.replace(zoe, alice.id), 403).warning())
        .isEqualTo(FOREIGN);
    assertThat(county.ask(fromZoe(ALERT).replace(zoe, alice.id), 403).warning()).isEqualTo(FOREIGN);
    assertThat(
            county.ask(listing(fromZoe(REQUEST).replace(zoe, alice.id), alice.id), 403).warning())
        .isEqualTo(FOREIGN);
    county.ask(zoeCalls().invite.remove("Accept-Contact"), 403);
    county.ask(zoeCalls().invite.replace("AMR-WB", "PCMU"), 488);
    county.ask(zoeCalls().invite.set("Session-Expires", 30), 422);
    alice.expectSilence();
  }

  @Test
  void passesOnRefusalsAndCancelsBothWays() {
    share("", alice);
    affiliateZoe();
    Sip invite = alice.link.send(alice.inviteRequest(group));
    far = PartnerLeg.invited(county);
    far.answer(warned(far.response(far.invite, 480), "110 user declined the call invitation"));
    assertThat(alice.outcomeOf(invite).warning()).startsWith("110 ");

    zoeCalls().send();
    invite = alice.link.expect("INVITE ");
    alice.link.send(alice.response(invite, 180));
    far.cancel();
    alice.ok("CANCEL");
    alice.link.send(alice.response(invite, 487));
    alice.link.expect("ACK ");
  }

  @Test
  void aSilentPartnerDelaysNobodyAndOneThatWasDownEntersLate() {
    share("", alice, bob);
    affiliateZoe();
    Sip invite = alice.link.send(alice.inviteRequest(group));
    bob.accept();
    Call call = alice.answered(invite);
    alice.isHeardBy(bob);
    far = PartnerLeg.invited(county);
    call.hangUp();
    bob.ok("BYE");
    county.send(far.response(far.invite, 100));
    far.cancelled();

    takeDown();
    call(alice, bob);
    assertThat(lab.get("calls")).doesNotContain(zoe);
    county.probe();
    far = PartnerLeg.invited(county).accept();
    far.media.expect(Floor.TAKEN);
    alice.isHeardBy(bob, far.media);
    dissolve(alice, bob);
    far.ok("BYE");
  }

  @Test
  void anUnconfirmed183LetsTheCallerOfAGroupThatAnswersEarlyTalk() {
    share("'answerEarly':true,", alice);
    affiliateZoe();
    Sip invite = alice.link.send(alice.inviteRequest(group));
    far = PartnerLeg.invited(county);
    far.sayUnconfirmed();
    Call call = alice.answered(invite);
    assertThat(call.fromServer.header("P-Answer-State")).isEqualTo("Unconfirmed");
    byte[] words = alice.speak();
    far.accept();
    assertThat(far.media.voice.receive()).isEqualTo(words);
    call.hangUp();
    alice.expectSilence();
    lab.delete("groups/" + group);
    far.ok("BYE");
  }

  @Test
  void entersLateLeavesRejoinsAndLapsesWithItsSessionTimer() {
    share("", alice, bob);
    call(alice, bob);
    affiliateZoe();
    PartnerLeg late = PartnerLeg.invited(county).accept();
    late.media.expect(Floor.TAKEN);
    alice.isHeardBy(bob, late.media);
    late.hangUp();

    zoeCalls()
        .invite
        .uri(Sip.find(late.invite.header("Contact"), "<(.*?)>"))
        .set("Session-Expires", 90);
    assertThat(far.send().answered().warning()).startsWith("123 ");
    county.ask(far.request("UPDATE").add("Supported", "timer").add("Session-Expires", 90), 200);
    lab.expire(Duration.ofSeconds(60));
    far.ok("BYE");
    dissolve(alice, bob);
  }

  @Test
  void emergenciesAndPerilsAreSetUpUpgradedAndCancelledFromEitherSide() throws Exception {
    share("", alice);
    affiliateZoe();
    Call call = aliceCallsZoe(PERIL);
    assertThat(far.invite.header("Resource-Priority")).isEqualTo("mcpttp.8");
    assertThat(indications(far.invite)).isEqualTo("imminentperil=true");
    far.change(403, NO_PERIL);
    Urgent.change(alice, call, 200, NO_PERIL);
    Sip calm = far.reinvited();
    assertThat(calm.header("Resource-Priority")).isEqualTo("mcpttp.0");
    assertThat(indications(calm)).isEqualTo("imminentperil=false");

    far.change(200, EMERGENCY, ALERT);
    assertThat(
            Urgent.invited(alice, "mcpttp.15", "emergency=true alert=true")
                .fromServer
                .element("mcptt-calling-user-id"))
        .isEqualTo(zoe);
    far.change(200, NO_EMERGENCY, NO_ALERT);
    Urgent.invited(alice, "mcpttp.0", "emergency=false alert=false");

    Urgent.change(alice, call, 200, EMERGENCY);
    Sip urgent = far.reinvited();
    assertThat(urgent.header("Resource-Priority")).isEqualTo("mcpttp.15");
    assertThat(urgent.element("mcptt-calling-user-id")).isEqualTo(alice.id);
    assertThat(indications(far.change(403, NO_EMERGENCY))).isEqualTo("emergency=true");
    call.hangUp();
    far.ok("BYE");
    Xmllint.assertValid(1, far.invite, calm, urgent);
  }

  @Test
  void anEmergencyAffiliatesItsCallerAndPreempts() {
    share("", alice, bob);
    call(alice, bob);
    zoeCalls(EMERGENCY).invite.add("Resource-Priority", "mcpttp.15");
    far.send();
    Urgent.invited(alice, "mcpttp.15", "emergency=true alert=false");
    Urgent.invited(bob, "mcpttp.15", "emergency=true alert=false");
    far.answered();
    far.media.send(Floor.request(0));
    alice.await(Floor.REVOKE);
    alice.send(Floor.of(Floor.RELEASE));
    far.media.await(Floor.GRANTED);
    far.media.isHeardBy(alice, bob);
    assertThat(lab.get("groups/" + group + "/affiliations")).contains(zoe);
    county.expectNo("INVITE");
    dissolve(alice, bob);
    far.ok("BYE");
  }

  @Test
  void joinsAChatGroupAndHasItsPriorityCorrected() {
    share("'type':'chat',", alice);
    zoeCalls().invite.replace(">prearranged<", ">chat<").replace(Ue.TALK_AT_ONCE, PartnerLeg.FLOOR);
    far.send().answered();
    Call call =
        alice.answered(
            alice.link.send(
                Urgent.chat(alice, group, EMERGENCY).add("Resource-Priority", "mcpttp.15")));
    assertThat(indications(far.reinvited())).isEqualTo("emergency=true alert=false");
    far.hangUp();

    zoeCalls().invite.replace(">prearranged<", ">chat<");
    far.send().progressed();
    far.prack();
    Sip update = far.expect("UPDATE ");
    assertThat(update.header("Resource-Priority")).isEqualTo("mcpttp.15");
    county.send(far.acceptance(update));
    Sip ok = county.outcomeOf(far.invite);
    assertThat(ok.status()).isEqualTo(200);
    county.ack(ok);
    far.hangUp();
    call.hangUp();
  }

  @Test
  void alertsAndTheirCancellationsCrossBothWays() throws Exception {
    share("", alice);
    county.ask(fromZoe(ALERT, Bodies.bare("mc-org", "County Fire")), 200);
    Sip alert = Urgent.told(alice, "MESSAGE", "alert=true");
    assertThat(alert.element("mcptt-calling-user-id")).isEqualTo(zoe);
    assertThat(alert.element("mc-org")).isEqualTo("County Fire");
    Sip receipt = toZoe("alert=true");
    assertThat(receipt.element("alert-ind-rcvd")).isEqualTo("true");
    assertThat(receipt.element("mcptt-client-id")).isEqualTo(CLIENT);
    county.ask(fromZoe(NO_ALERT), 200);
    Urgent.told(alice, "MESSAGE", "alert=false");
    toZoe("alert=false");

    alice.link.send(
        alice.response(Urgent.provoke(alice, Urgent.message(alice, group, ALERT), "MESSAGE"), 200));
    county.send(county.response(county.await("MESSAGE "), 480));
    lab.expire(Duration.ofSeconds(10));
    Sip again = toZoe("alert=true");
    assertThat(again.element("mcptt-calling-user-id")).isEqualTo(alice.id);
    county.ask(fromZoe(NO_ALERT, Bodies.uri("originated-by", alice.id)), 403);
    alice.link.send(
        alice.response(
            Urgent.provoke(alice, Urgent.message(alice, group, NO_ALERT), "MESSAGE"), 200));
    toZoe("alert=false");
    Xmllint.assertValid(1, receipt);
    Xmllint.assertValid(2, again);
  }

  @Test
  void remotelyInitiatedCallsAreAskedForBothWays() {
    share("", alice);
    assertThat(alice.ask(listing(Urgent.message(alice, group, REQUEST), zoe), 403).warning())
        .startsWith("120 ");
    affiliateZoe();
    county.ask(listing(fromZoe(RESPONSE), alice.id), 403);
    Sip request = alice.link.send(listing(Urgent.message(alice, group, REQUEST), zoe));
    assertThat(toZoe("").body()).contains("group-call-request", alice.id);
    assertThat(alice.outcomeOf(request).status()).isEqualTo(200);
    county.ask(listing(fromZoe(RESPONSE), alice.id), 200);
    assertThat(acceptMessage(alice).element("remotely-initiated-call-outcome"))
        .isEqualTo("success");

    assertThat(county.ask(listing(fromZoe(REQUEST), alice.id), 403).warning()).startsWith("157 ");
    county.enrol("'remoteInitiation':true,").awaitState("up");
    county.ask(listing(fromZoe(REQUEST), alice.id), 200);
    assertThat(acceptMessage(alice).element("mcptt-calling-user-id")).isEqualTo(zoe);
    Sip response = alice.link.send(listing(Urgent.message(alice, group, RESPONSE), zoe));
    assertThat(toZoe("").element("remotely-initiated-call-outcome")).isEqualTo("success");
    assertThat(alice.outcomeOf(response).status()).isEqualTo(200);
  }
}
