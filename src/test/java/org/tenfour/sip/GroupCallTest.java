package org.tenfour.sip;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import org.jboss.arquillian.container.test.api.Deployment;
import org.jboss.arquillian.junit5.container.annotation.ArquillianTest;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.junit.jupiter.api.Test;
import org.tenfour.lab.Bodies;
import org.tenfour.lab.Call;
import org.tenfour.lab.EmbeddedContainer;
import org.tenfour.lab.Floor;
import org.tenfour.lab.InContainer;
import org.tenfour.lab.Lab;
import org.tenfour.lab.Port;
import org.tenfour.lab.Sip;
import org.tenfour.lab.Ue;

/** Who is in a prearranged call, and when it ends. */
@ArquillianTest
class GroupCallTest extends InContainer {
  private final Ue alice = user("alice");
  private final Ue bob = userOn("TCP", "bob");
  private final Ue carol = user("carol");

  @Deployment
  static WebArchive deployment() {
    return EmbeddedContainer.application();
  }

  @Test
  void aSlowMemberDelaysNobodyAndMissesNothing() {
    team("", alice, carol, bob);
    call(alice, bob);
    byte[] first = alice.speak();
    assertThat(bob.voice.receive()).isEqualTo(first);
    assertThat(lab.get("calls")).contains(group, alice.id, bob.id, carol.id);

    carol.accept();
    assertThat(carol.expect(Floor.TAKEN).text(Floor.GRANTED_PARTY)).isEqualTo(alice.id);
    assertThat(carol.voice.receive()).isEqualTo(first);
    alice.isHeardBy(bob, carol);
    dissolve(alice, bob, carol);
  }

  @Test
  void aMemberWhoseConnectionHasClosedIsPassedOver() {
    team("", alice, bob, carol);
    bob.close();
    call(alice, carol);
    alice.isHeardBy(carol);
    dissolve(alice, carol);
  }

  @Test
  void manualCommencementWaitsForTheUser() {
    team("", alice, bob);
    bob.ask(bob.settingsRequest("manual"), 200);
    Sip invite = alice.link.send(alice.inviteRequest(group).add("Answer-Mode", "Auto"));
    alice.link.expect("SIP/2.0 100");
    Sip ringing = bob.link.expect("INVITE");
    assertThat(ringing.header("Answer-Mode")).isEqualTo("Manual");
    bob.link.send(bob.response(ringing, 180));
    bob.expectSilence();
    alice.expectSilence();
    bob.accept(ringing, bob.acceptance(ringing));
    alice.answered(invite).hangUp();
    bob.ok("BYE");
  }

  @Test
  void theCallerLearnsThatEveryoneDeclined() {
    team("", alice, bob, carol);
    Sip invite = alice.link.send(alice.inviteRequest(group));
    bob.link.send(
        bob.response(bob.link.expect("INVITE"), 480)
            .add("Warning", "399 ue \"110 user declined the call invitation\""));
    carol.link.send(
        carol
            .response(carol.link.expect("INVITE"), 401)
            .add("WWW-Authenticate", "Digest realm=\"x\""));
    Sip outcome = alice.outcomeOf(invite);
    assertThat(outcome.status()).isEqualTo(480);
    assertThat(outcome.warning()).isEqualTo("110 user declined the call invitation");
    bob.link.expect("ACK");
    carol.link.expect("ACK");
  }

  @Test
  void anAnswerWithoutTheCodecIsAcknowledgedAndEnded() {
    team("", alice, bob);
    Sip invite = alice.link.send(alice.inviteRequest(group));
    Sip offer = bob.link.expect("INVITE");
    bob.accept(offer, bob.acceptance(offer).replace("AMR-WB/16000", "PCMU/8000"));
    bob.ok("BYE");
    assertThat(alice.outcomeOf(invite).status()).isEqualTo(488);
  }

  @Test
  void aMemberJoinsTheCallInProgressAndWaitsForTheFloor() {
    team("", alice, bob, carol);
    Call first = call(alice, bob).get(0);
    carol.link.send(carol.response(carol.link.expect("INVITE"), 486));
    carol.link.expect("ACK");

    Call joined = carol.answered(carol.link.send(carol.inviteRequest(group)));
    assertThat(joined.fromServer.warning()).isEqualTo("123 MCPTT session already exists");
    assertThat(joined.target()).isEqualTo(first.target());
    assertThat(joined.fromServer.body())
        .contains("mc_priority=5", "mc_implicit_request")
        .doesNotContain("mc_granted");
    carol.expect(Floor.POSITION_INFO);
    carol.expect(Floor.TAKEN);

    first.hangUp();
    carol.expect(Floor.GRANTED);
    assertThat(bob.expect(Floor.TAKEN).text(Floor.GRANTED_PARTY)).isEqualTo(carol.id);
    carol.isHeardBy(bob);
    joined.hangUp();
    bob.ok("BYE");
  }

  @Test
  void twoWhoPressAtOnceMeetInOneCall() {
    team("", alice, bob);
    Sip first = alice.link.send(alice.inviteRequest(group));
    Sip invitation = bob.link.expect("INVITE");
    Sip second = bob.link.send(bob.inviteRequest(group));
    Call hers = alice.answered(first);
    assertThat(bob.answered(second).target()).isEqualTo(hers.target());
    bob.link.send(bob.response(invitation, 486));
    bob.link.expect("ACK");
    alice.isHeardBy(bob);
    dissolve(alice, bob);
  }

  @Test
  void everyAffiliatedClientOfAUserIsInvited() {
    team("", alice, bob);
    Ue bobsOther = handset(bob.name, "UDP").ready(group);
    Ue bobsIdle = handset(bob.name, "UDP").ready();
    call(alice, bob, bobsOther);
    alice.isHeardBy(bob, bobsOther);
    bobsIdle.expectSilence();
    dissolve(alice, bob, bobsOther);
  }

  @Test
  void theGroupMayEndTheCallWhenItsInitiatorLeaves() {
    team("'releaseWhenInitiatorLeaves':true,", alice, bob, carol);
    call(alice, bob, carol).get(0).hangUp();
    bob.ok("BYE");
    carol.ok("BYE");
  }

  @Test
  void inactivityEndsTheCall() {
    team("", alice, bob);
    call(alice, bob);
    alice.send(Floor.of(Floor.RELEASE));
    bob.expect(Floor.IDLE);
    lab.expire(Duration.ofSeconds(30));
    alice.ok("BYE");
    bob.ok("BYE");
  }

  @Test
  void aChangeOfTheGroupTakesEffectInTheCall() {
    team("", alice, bob, carol);
    call(alice, bob, carol);
    putGroup(group, "", member(alice), member(bob, "'receiveOnly':true,"));
    carol.ok("BYE");
    lab.get("calls"); // which the group serves only after the change
    bob.send(Floor.request(1));
    assertThat(bob.expect(Floor.DENY).number(Floor.CAUSE)).isEqualTo(5);
    dissolve(alice, bob);
  }

  @Test
  void aNewPasswordEndsTheCallsOfTheOldOne() {
    team("", alice, bob, carol);
    call(alice, bob, carol);
    lab.put("users/" + bob.name, "{'displayName':'Robert'}");
    lab.put("users/" + carol.name, "{'password':'unknown to the handset'}");
    carol.ok("BYE");
    alice.isHeardBy(bob);
    dissolve(alice, bob);
  }

  @Test
  void privacyHidesTheCallerAndTalker() {
    team("", alice, bob);
    Sip invite = alice.link.send(alice.inviteRequest(group).add("Privacy", "id"));
    assertThat(bob.accept().fromServer.toString()).doesNotContain(alice.name);
    assertThat(bob.expect(Floor.TAKEN).text(Floor.GRANTED_PARTY)).isNull();
    alice.answered(invite);
    dissolve(alice, bob);
  }

  @Test
  void aListenerGetsThePackingAndNumberThatItChose() {
    team("", alice, bob);
    Sip invite = alice.link.send(alice.inviteRequest(group));
    Sip offer = bob.link.expect("INVITE");
    assertThat(offer.body())
        .containsSubsequence("RTP/AVP 96 97", "a=fmtp:96 octet-align=1", "a=fmtp:97 octet-align=0");
    bob.accept(
        offer,
        bob.acceptance(offer)
            .replace("AVP 96", "AVP 97")
            .replace(":96 ", ":97 ")
            .replace("align=1", "align=0"));
    alice.answered(invite);
    alice.speak();
    byte[] heard = bob.voice.receive();
    assertThat(heard[1] & 0x7F).isEqualTo(97);
    assertThat(heard).hasSize(12 + 33);
    dissolve(alice, bob);
  }

  @Test
  void clientsBehindNatAreReachedWhereTheyReallyAre() {
    for (Ue ue : List.of(alice, bob)) {
      ue.statedHost = "127.0.0.77";
    }
    team("", alice, bob);
    Sip invite =
        alice.link.send(
            alice.inviteRequest(group).replace("m=audio " + alice.voice.number(), "m=audio 9"));
    Sip offer = bob.link.expect("INVITE sip:" + bob.name + "@127.0.0.77");
    bob.accept(
        offer,
        bob.acceptance(offer)
            .replace("m=audio " + bob.voice.number(), "m=audio 9")
            .replace("m=application " + bob.floor.number(), "m=application 9"));
    alice.answered(invite);
    assertThat(alice.serverVoicePort()).isNotEqualTo(bob.serverVoicePort());

    try (Port stranger = new Port("127.0.0.2")) {
      stranger.send(new byte[0], bob.serverVoicePort());
    }
    bob.voice.send(new byte[0], bob.serverVoicePort());
    bob.send(Floor.of(Floor.POSITION_REQUEST));
    bob.expect(Floor.TAKEN);
    alice.isHeardBy(bob);
    dissolve(alice, bob);
  }

  @Test
  void aNatThatShowsOnlyInTheAnswerGetsPortsOfItsOwn() {
    team("", alice, bob, carol);
    Sip invite = alice.link.send(alice.inviteRequest(group));
    Sip offer = bob.link.expect("INVITE");
    bob.accept(offer, bob.acceptance(offer).replace("IP4 127.0.0.1", "IP4 127.0.0.77"));
    Sip moved = bob.link.expect("INVITE");
    bob.accept(moved, bob.acceptance(moved).replace("IP4 127.0.0.1", "IP4 127.0.0.77"));
    alice.answered(invite);
    carol.accept();
    carol.expect(Floor.TAKEN);
    assertThat(bob.serverVoicePort()).isNotEqualTo(carol.serverVoicePort());
    bob.voice.send(new byte[0], bob.serverVoicePort());
    bob.send(Floor.of(Floor.POSITION_REQUEST));
    bob.expect(Floor.TAKEN);
    alice.isHeardBy(bob, carol);
    dissolve(alice, bob, carol);
  }

  @Test
  void aReinviteMovesTheMedia() {
    team("", alice, bob);
    Call his = call(alice, bob).get(1);
    try (Port moved = new Port("127.0.0.1")) {
      String sdp =
          bob.sdp("mc_queueing")
              .replace("m=audio " + bob.voice.number(), "m=audio " + moved.number());
      bob.ask(his.request("INVITE").body(Bodies.SDP, sdp.replace("AMR-WB", "G729")), 488);
      Sip ok = bob.ask(his.request("INVITE").body(Bodies.SDP, sdp), 200);
      his.ack(ok);
      assertThat(ok.body()).contains("m=audio " + bob.serverVoicePort() + " RTP/AVP 96\r\n");
      bob.send(Floor.of(Floor.POSITION_REQUEST));
      bob.expect(Floor.POSITION_INFO);
      byte[] packet = alice.speak();
      assertThat(moved.receive()).isEqualTo(packet);
    }
    dissolve(alice, bob);
  }

  @Test
  void onlyItsOwnUserCanEndALeg() {
    team("", alice, bob, carol);
    Call hers = call(alice, bob, carol).get(0);
    Ue elsewhere = handset(alice.name, "UDP");
    Sip bye = hers.request("BYE").set("Via", elsewhere.via());
    Sip challenge = elsewhere.ask(bye, 401);
    alice.isHeardBy(bob, carol);
    elsewhere.ask(elsewhere.authorised(bye, challenge), 200);
    bob.expect(Floor.IDLE);
    dissolve(bob, carol);
  }

  @Test
  void aChallengedByeLeavesTheLegWhole() {
    team("", alice, bob);
    Call hers = call(alice, bob).get(0);
    Ue stranger = handset("stranger", "UDP");
    stranger.ask(hers.request("BYE").set("Via", stranger.via()).set("CSeq", "1000 BYE"), 401);
    alice.ask(hers.request("OPTIONS"), 200);
    dissolve(alice, bob);
  }

  @Test
  void aClientThatReconnectsIsReachedAgain() {
    team("", alice, bob);
    Sip register = bob.registerRequest();
    bob.register(register);
    Call hers = call(alice, bob).get(0);
    bob.close();
    Ue sameContact = handset(bob.name, "TCP");
    sameContact.register(
        sameContact
            .registerRequest()
            .set("Contact", bob.contact())
            .set("Call-ID", register.header("Call-ID"))
            .set("CSeq", "10 REGISTER"));
    hers.hangUp();
    sameContact.ok("BYE");

    sameContact.close();
    Lab.eventually().until(() -> lab.gauge("tenfour_sip_connections") == 0);
    Ue nameless = handset(bob.name, "TCP").register();
    call(alice, nameless);
    dissolve(alice, nameless);
  }
}
