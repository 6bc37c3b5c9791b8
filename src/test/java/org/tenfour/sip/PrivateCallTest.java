package org.tenfour.sip;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tenfour.sip.Privately.KEYS;
import static org.tenfour.sip.Privately.TO_ALIAS;
import static org.tenfour.sip.Privately.cancelled;
import static org.tenfour.sip.Privately.connect;
import static org.tenfour.sip.Privately.extensions;
import static org.tenfour.sip.Privately.fullDuplex;
import static org.tenfour.sip.Privately.invite;
import static org.tenfour.sip.Privately.list;
import static org.tenfour.sip.Privately.on;
import static org.tenfour.sip.Privately.outcome;
import static org.tenfour.sip.Privately.reject;
import static org.tenfour.sip.Privately.request;
import static org.tenfour.sip.Privately.rings;
import static org.tenfour.sip.Privately.useVoiceOf;
import static org.tenfour.sip.Urgent.EMERGENCY;
import static org.tenfour.sip.Urgent.change;
import static org.tenfour.sip.Urgent.reinvite;

import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import org.jboss.arquillian.container.test.api.Deployment;
import org.jboss.arquillian.junit5.container.annotation.ArquillianTest;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.junit.jupiter.api.Test;
import org.tenfour.Outside;
import org.tenfour.lab.Bodies;
import org.tenfour.lab.Call;
import org.tenfour.lab.EmbeddedContainer;
import org.tenfour.lab.Floor;
import org.tenfour.lab.Lab;
import org.tenfour.lab.Sip;
import org.tenfour.lab.Ue;
import org.tenfour.location.Xmllint;

/** Private and first-to-answer calls between this server's users. */
@ArquillianTest
class PrivateCallTest extends PrivateCallRules {
  @Deployment
  static WebArchive deployment() {
    return EmbeddedContainer.application("call.answer-timeout=21s", "floor.t1=6s");
  }

  @Test
  void ringsIsAnsweredAndCarriesFloorAndVoice() {
    Sip invite = alice.link.send(invite(alice, bob.id));
    alice.link.expect("SIP/2.0 100");
    Sip offer = bob.link.expect("INVITE");
    assertThat(offer.element("session-type")).isEqualTo("private");
    assertThat(offer.element("mcptt-calling-user-id")).isEqualTo(alice.id);
    assertThat(offer.element("mcptt-request-uri")).isEqualTo(bob.id);
    assertThat(offer.element("mcptt-calling-group-id")).isNull();
    assertThat(offer.header("Contact")).contains("isfocus");

    bob.link.send(bob.response(offer, 180));
    Sip ringing = alice.link.expect("SIP/2.0 180");
    assertThat(ringing.header("Require")).isEqualTo("timer");
    bob.accept(offer, bob.acceptance(offer));
    Call call = alice.answered(invite);
    assertThat(call.fromServer.header("Contact")).isEqualTo(ringing.header("Contact"));
    assertThat(call.fromServer.body()).contains("mc_granted");
    assertThat(bob.expect(Floor.TAKEN).text(Floor.GRANTED_PARTY)).isEqualTo(alice.id);
    alice.isHeardBy(bob);

    alice.send(Floor.of(Floor.RELEASE));
    bob.await(Floor.IDLE);
    bob.send(Floor.request(5));
    bob.await(Floor.GRANTED);
    bob.isHeardBy(alice);
    call.hangUp();
    bob.ok("BYE");
  }

  @Test
  void theCalledUserHangsUpWithAReason() {
    Call call = connect(invite(alice, bob.id), alice, bob).get(1);
    String reason = "authentication of the MIKEY-SAKE I_MESSAGE failed";
    bob.ask(
        call.request("BYE")
            .body(Bodies.INFO, Bodies.info(extensions(Bodies.bare("release-reason", reason)))),
        200);
    assertThat(alice.ok("BYE").element("release-reason")).isEqualTo(reason);
  }

  @Test
  void withoutFloorControlBothTalkAtOnce() {
    Sip invite = alice.link.send(request(alice, "private", fullDuplex(alice), list(bob.id)));
    Sip offer = bob.link.expect("INVITE");
    useVoiceOf(bob, offer);
    bob.link.send(bob.response(offer, 200).body(Bodies.SDP, fullDuplex(bob)));
    bob.link.expect("ACK");
    Sip ok = alice.outcomeOf(invite);
    useVoiceOf(alice, ok);
    Call call = Call.outgoing(alice, ok);
    call.ack(ok);
    for (int i = 0; i < 3; i++) {
      alice.isHeardBy(bob);
      bob.isHeardBy(alice);
    }

    useVoiceOf(alice, change(alice, call, 200, EMERGENCY));
    Sip upgrade = bob.link.expect("INVITE");
    useVoiceOf(bob, upgrade);
    reject(bob, bob.response(upgrade, 200).body(Bodies.SDP, fullDuplex(bob)));
    bob.isHeardBy(alice);
    end(List.of(call));
  }

  @Test
  void aPartyOnHoldHearsNothingUntilItResumes() {
    List<Call> calls = connect(invite(alice, bob.id), alice, bob);
    Sip hold = reinvite(bob, calls.get(1), "mc_queueing").replace("i=speech", "a=inactive");
    Sip ok = bob.ask(hold, 200);
    calls.get(1).ack(ok);
    assertThat(ok.body()).contains("a=inactive");
    awaitMediaPlane();
    alice.speak();
    awaitMediaPlane();

    assertThat(change(bob, calls.get(1), 200).body()).contains("a=sendrecv");
    awaitMediaPlane();
    alice.isHeardBy(bob);
    end(calls);
  }

  private void awaitMediaPlane() {
    alice.send(Floor.request(5));
    alice.await(Floor.GRANTED);
  }

  @Test
  void commencementFollowsTheCallerAndTheCalledUsersSettings() {
    profile(alice, "'permissions':{'allow-force-auto-answer':true},");
    Ue carol = on(user("carol"), "automatic");
    assertThat(modeOf(invite(alice, bob.id), bob)).isEqualTo("Manual null");
    assertThat(modeOf(invite(alice, carol.id), carol)).isEqualTo("Auto null");
    assertThat(modeOf(invite(alice, carol.id).add("Answer-Mode", "Auto"), carol))
        .isEqualTo("Auto null");
    assertThat(modeOf(invite(alice, carol.id).add("Answer-Mode", "Manual"), carol))
        .isEqualTo("Manual null");
    assertThat(modeOf(invite(alice, bob.id).add("Answer-Mode", "Auto;require"), bob))
        .isEqualTo("Manual null");
    assertThat(modeOf(invite(alice, bob.id).add("Priv-Answer-Mode", "Auto"), bob))
        .isEqualTo("null Auto");
    assertThat(modeOf(firstToAnswer(carol.id), carol)).isEqualTo("null Manual");
  }

  private String modeOf(Sip invite, Ue called) {
    alice.link.send(invite);
    Sip offer = called.link.expect("INVITE");
    reject(called, called.response(offer, 486));
    assertThat(outcome(alice.outcomeOf(invite))).isEqualTo("486 the called user is busy");
    return offer.header("Answer-Mode") + " " + offer.header("Priv-Answer-Mode");
  }

  @Test
  void allClientsRingAndTheFirstToAnswerGetsTheCall() {
    Ue tablet = on(handset(bob.name, "TCP"), "manual");
    Ue car = on(handset(bob.name, "UDP"), "manual");
    Sip invite = alice.link.send(invite(alice, bob.id));
    reject(car, car.response(car.link.expect("INVITE"), 486));
    Sip lost = rings(tablet);
    bob.accept();
    cancelled(tablet, lost);
    Call call = alice.answered(invite);
    alice.isHeardBy(bob);
    end(List.of(call));
  }

  @Test
  void decliningOnOneClientDeclinesOnAll() {
    Ue tablet = on(handset(bob.name, "TCP"), "manual");
    Sip invite = alice.link.send(invite(alice, bob.id));
    Sip lost = rings(tablet);
    reject(bob, bob.response(rings(bob), 480).add("Warning", "399 bob \"110 go away\""));
    cancelled(tablet, lost);
    assertThat(outcome(alice.outcomeOf(invite)))
        .isEqualTo("480 110 user declined the call invitation");
  }

  @Test
  void nobodyAnswers() {
    Sip invite = alice.link.send(invite(alice, bob.id));
    Sip offer = rings(bob);
    lab.expire(Duration.ofSeconds(21));
    cancelled(bob, offer);
    assertThat(outcome(alice.outcomeOf(invite))).isEqualTo("480 the called user has not answered");
  }

  /** Alice calls and gives up, once Bob has the invitation and has perhaps rung. */
  private Sip cancelledCall(boolean ringing) {
    Sip invite = alice.link.send(invite(alice, bob.id));
    alice.link.expect("SIP/2.0 100");
    Sip offer = ringing ? rings(bob) : bob.link.expect("INVITE");
    if (ringing) {
      alice.link.expect("SIP/2.0 180");
    }
    alice.ask(Ue.sameTransaction("CANCEL", invite), 200);
    assertThat(alice.outcomeOf(invite).status()).isEqualTo(487);
    return offer;
  }

  @Test
  void theCallerCancelsAtEachMoment() {
    cancelled(bob, cancelledCall(true));

    Sip unheard = cancelledCall(false);
    bob.link.send(bob.response(unheard, 180));
    cancelled(bob, unheard);

    Sip crossed = cancelledCall(true);
    bob.ok("CANCEL");
    bob.accept(crossed, bob.acceptance(crossed));
    bob.ok("BYE");
  }

  @Test
  void aCallerThatRequiresReliableResponsesIsAnsweredAfterItsPrack() {
    Sip invite = alice.link.send(invite(alice, bob.id).add("Require", "100rel"));
    alice.link.expect("SIP/2.0 100");
    Sip offer = rings(bob);
    Sip ringing = alice.link.expect("SIP/2.0 180");
    bob.accept(offer, bob.acceptance(offer));
    bob.expect(Floor.TAKEN);
    Call early = Call.outgoing(alice, ringing);
    alice.ask(early.request("PRACK").add("RAck", ringing.header("RSeq") + " 1 INVITE"), 200);
    alice.answered(invite);
    end(List.of(early));
  }

  @Test
  void theHangTimeEndsASilentCallUnlessItIsOnHold() {
    profile(alice, "'privateCalls':{'hangTime':13},");
    Call call = connect(invite(alice, bob.id), alice, bob).get(1);
    call.ack(bob.ask(reinvite(bob, call, "mc_queueing").replace("i=speech", "a=sendonly"), 200));
    awaitAcks();
    alice.send(Floor.of(Floor.RELEASE));
    bob.await(Floor.IDLE);
    lab.expire(Duration.ofSeconds(13));
    awaitMediaPlane();
    change(bob, call, 200);
    awaitAcks();
    alice.send(Floor.of(Floor.RELEASE));
    alice.await(Floor.IDLE);
    lab.expire(Duration.ofSeconds(13));
    alice.ok("BYE");
    bob.ok("BYE");
  }

  @Test
  void anAnonymousCallerIsNotNamed() {
    Sip invite = alice.link.send(invite(alice, bob.id).add("Privacy", "id"));
    assertThat(bob.accept().fromServer.toString()).contains("Privacy: id").doesNotContain(alice.id);
    assertThat(bob.expect(Floor.TAKEN).text(Floor.GRANTED_PARTY)).isNotEqualTo(alice.id);
    Call call = alice.answered(invite);
    change(alice, call, 200, EMERGENCY);
    assertThat(bob.accept().fromServer.toString()).doesNotContain(alice.id);
    end(List.of(call));
  }

  @Test
  void keysPassBothWaysAndUnvettedElementsDoNot() {
    Sip invite =
        invite(
            alice,
            bob.id,
            Bodies.uri("mcptt-calling-user-id", Lab.id("chief")),
            Bodies.bare("mc-org", "police"));
    alice.link.send(invite.replace("m=audio", KEYS + "m=audio"));
    Sip offer = bob.link.expect("INVITE");
    assertThat(offer.body()).contains(KEYS).doesNotContain("chief", "police");
    String own = KEYS.replace("AQAF", "BBBB");
    bob.accept(offer, bob.acceptance(offer).replace("i=speech\r\n", own));
    Call call = alice.answered(invite);
    assertThat(call.fromServer.body()).contains(own);
    end(List.of(call));
  }

  @Test
  void aCallToAnAliasReachesItsLongestHolder() throws Exception {
    Ue carol = on(user("carol"), "manual");
    String chief = alias("", bob, carol);
    List<Call> calls = connect(invite(alice, chief, extensions(TO_ALIAS)), alice, bob);
    assertThat(calls.get(1).fromServer.element("called-functional-alias-URI")).isEqualTo(chief);
    assertThat(calls.get(0).fromServer.element("mcptt-called-party-id")).isEqualTo(bob.id);
    end(calls);

    Sip choice =
        alice.ask(
            invite(alice, chief, extensions(TO_ALIAS)).replace("m=audio", KEYS + "m=audio"), 300);
    assertThat(choice.element("mcptt-request-uri")).isEqualTo(bob.id);
    carol.expectSilence();
    Xmllint.assertValid(1, calls.get(0).fromServer, calls.get(1).fromServer, choice);
  }

  @Test
  void theFirstToAnswerWinsAndOneWhoAnswersTooGetsAckAndBye() throws Exception {
    Ue carol = on(user("carol"), "manual");
    Ue dave = on(user("dave"), "manual");
    Sip invite = alice.link.send(firstToAnswer(carol.id, bob.id, dave.id, Lab.id("nobody")));
    Sip late = rings(carol);
    Sip lost = rings(dave);
    assertThat(bob.accept().fromServer.element("session-type")).isEqualTo("first-to-answer");
    Call call = alice.answered(invite);
    assertThat(call.fromServer.element("mcptt-called-party-id")).isEqualTo(bob.id);

    cancelled(dave, lost);
    carol.ok("CANCEL");
    carol.accept(late, carol.acceptance(late));
    Sip bye = carol.ok("BYE");
    assertThat(bye.element("release-reason")).isEqualTo("not selected for call");
    alice.isHeardBy(bob);
    end(List.of(call));
    Xmllint.assertValid(1, late, bye, call.fromServer);
  }

  @Test
  void firstToAnswerRingsAllHoldersOfAnAliasAndFailsWithTheLast() {
    Ue carol = on(user("carol"), "manual");
    Sip invite =
        firstToAnswer(alias("", bob, carol))
            .replace("</session-type>", "</session-type>" + extensions(TO_ALIAS));
    alice.link.send(invite);
    Urgent.decline(bob, 603);
    Urgent.decline(carol, 486);
    assertThat(outcome(alice.outcomeOf(invite)))
        .isEqualTo("480 none of the called users has answered");
  }

  @Test
  void takesAnotherImplementationsInvite() throws IOException {
    Ue caller = userOn("TLS", "caller").register();
    profile(alice, "'id':'tel:+82510002002','publicId':'" + alice.id + "',");
    Ue called = alice.register();
    called.ask(called.settingsRequest("automatic").replace(called.id, "tel:+82510002002"), 200);
    String text = Files.readString(Outside.reference("traffic/cims-private-invite.sip"));
    Sip theirs =
        Sip.parse(
                text.replace("sip:mcptt_psi@ptt.cims.example.kr", Ue.PSI)
                    .replace("10.10.1.21", "127.0.0.1"))
            .set("Via", caller.via())
            .replace("40100", "" + caller.voice.number())
            .replace("40102", "" + caller.floor.number());
    caller.link.send(theirs);
    assertThat(called.accept().fromServer.header("Answer-Mode")).isEqualTo("Manual");
    Call call = caller.answered(theirs);
    caller.send(Floor.request(5));
    caller.await(Floor.GRANTED);
    caller.isHeardBy(called);
    call.hangUp();
    called.ok("BYE");
  }

  private String calls() {
    return lab.get("calls").replace('"', '\'');
  }

  private void endByApi() {
    lab.delete("calls/" + Sip.find(calls(), "'id':'(.*?)'"));
  }

  @Test
  void theApiShowsACallAndEndsItAtAnyMoment() {
    Sip invite = alice.link.send(invite(alice, bob.id));
    Sip offer = rings(bob);
    Lab.eventually()
        .untilAsserted(
            () ->
                assertThat(calls())
                    .contains(
                        "'type':'private','group':null",
                        "'participants':['" + alice.id + "']",
                        "'invited':['" + bob.id + "']"));
    endByApi();
    assertThat(alice.outcomeOf(invite).status()).isEqualTo(480);
    cancelled(bob, offer);

    connect(invite(alice, bob.id, EMERGENCY, Urgent.ALERT), alice, bob);
    Lab.eventually()
        .untilAsserted(
            () ->
                assertThat(calls())
                    .contains(
                        "'urgency':'emergency'",
                        "'floorControl':true",
                        "'participants':['" + alice.id + "','" + bob.id + "'],'invited':[]",
                        "'alerts':['" + alice.id + "']",
                        "'talkers':['" + alice.id + "']"));
    endByApi();
    alice.ok("BYE");
    bob.ok("BYE");
  }
}
