package org.tenfour.sip;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.tenfour.sip.Fleet.ENGINE;
import static org.tenfour.sip.Fleet.LADDER;
import static org.tenfour.sip.Urgent.ALERT;
import static org.tenfour.sip.Urgent.EMERGENCY;
import static org.tenfour.sip.Urgent.NO_ALERT;
import static org.tenfour.sip.Urgent.NO_EMERGENCY;
import static org.tenfour.sip.Urgent.NO_PERIL;
import static org.tenfour.sip.Urgent.PERIL;

import java.util.HexFormat;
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
import org.tenfour.lab.PartnerLeg;
import org.tenfour.lab.PartnerSystem;
import org.tenfour.lab.Sip;
import org.tenfour.lab.Ue;
import org.tenfour.lab.Voice;
import org.tenfour.lab.WebSocketPeer;

/** The procedures of TS 29.379 for users homed in the IWF, in groups of the same server. */
@ArquillianTest
class RadioProceduresTest extends InContainer {
  private static final String HERE = "'latitude':45,'longitude':22.5";
  private static final String BOTH = "'priority':true,'alert':true";

  private final Ue alice =
      user(
          "alice",
          "'permissions':{'allow-cancel-group-emergency':true,'allow-request-remote-init-group-call':true},");
  private final Fleet fleet = closing(new Fleet(unique("hilltop")));

  @Deployment
  static WebArchive deployment() {
    return EmbeddedContainer.application("floor.t4=1h", "call.priority-sharing=allowed");
  }

  private void connect(String groupFields, String linkFields) {
    putGroup(group, groupFields, member(alice), fleet.member());
    alice.ready(group);
    radioLink(fleet.name, fleet.fields(Lab.id(group), linkFields));
    fleet.connect(lab);
    if (linkFields.isEmpty()) {
      Lab.eventually().until(() -> affiliated().contains(fleet.id));
    }
  }

  /** Gives the engine a profile of its own. */
  private void permit(String permissions) {
    lab.put(
        "users/" + fleet.name + "-engine", "{" + permissions + "'password':'" + Ue.PASSWORD + "'}");
  }

  private String affiliated() {
    return lab.get("groups/" + group + "/affiliations");
  }

  private Call aliceCalls(String... elements) {
    Call call = alice.answered(alice.link.send(alice.inviteRequest(group, elements)));
    fleet.inCall(true);
    return call;
  }

  private Call aliceCallsAndListens() {
    Call call = aliceCalls();
    alice.send(Floor.of(Floor.RELEASE));
    alice.await(Floor.IDLE);
    return call;
  }

  private void aliceAlerts(String... elements) {
    alice.link.send(
        alice.response(
            Urgent.provoke(alice, Urgent.message(alice, group, elements), "MESSAGE"), 200));
  }

  @Test
  void radiosAffiliateOneByOneAndOnlyThoseAreInvited() {
    connect("", Fleet.PER_RADIO);
    fleet.talk(1);
    assertThat(fleet.gateway.await("denied").path("cause").asText()).startsWith("120 ");
    fleet.ok("affiliate", ENGINE);
    fleet.ok("affiliate", LADDER);
    assertThat(affiliated()).contains(fleet.engine, fleet.ladder).doesNotContain(fleet.id);

    Call call = aliceCalls();
    fleet.ok("follow", ENGINE);
    fleet.roster(alice.id, fleet.engine, fleet.ladder);
    fleet.ok("deaffiliate", ENGINE);
    fleet.roster(alice.id, fleet.ladder);
    assertThat(affiliated()).doesNotContain(fleet.engine);
    Voice.say(alice, Voice.wide());
    alice.send(Floor.of(Floor.RELEASE));
    Voice.assertSame(Voice.narrow(), fleet.gateway.receive(9).samples());
    call.hangUp();
    fleet.inCall(false);
    fleet.roster();
  }

  @Test
  void aLinkThatIsNoMemberIsRefusedAffiliation() {
    team("", alice);
    radioLink(fleet.name, fleet.fields(Lab.id(group), Fleet.PER_RADIO));
    fleet.connect(lab);
    assertThat(fleet.gateway.ask("affiliate", ENGINE)).startsWith("403 116 ");
    assertThat(fleet.gateway.ask("alert", ENGINE)).startsWith("403 ");
    assertThat(fleet.gateway.ask("affiliate", WebSocketPeer.radio(1, 10))).startsWith("404 ");
  }

  @Test
  void aRadiosPositionGoesWithItsSpeechAndItsAlertWhichAffiliatesIt() {
    connect("", "");
    fleet.ok("locate", ENGINE, HERE);
    fleet.talk(1);
    Call call = alice.accept();
    assertThat(call.fromServer.header("Priority-Share")).isEqualTo("allowed");
    assertThat(HexFormat.of().formatHex(alice.await(Floor.TAKEN).fields().get(Fleet.LOCATION)))
        .isEqualTo("06400000100000");
    alice.await(Floor.IDLE);
    call.hangUp();
    fleet.inCall(true);
    fleet.inCall(false);

    fleet.ok("alert", ENGINE);
    Sip alert = Urgent.told(alice, "MESSAGE", "alert=true");
    assertThat(alert.element("mcptt-calling-user-id")).isEqualTo(fleet.engine);
    assertThat(alert.body()).contains("ReportType=\"Emergency\"", "4194304", "1048576");
    assertThat(fleet.alert(fleet.engine, true).path("latitude").asDouble())
        .isCloseTo(45, within(0.001));
    assertThat(affiliated()).contains(fleet.engine);

    fleet.ok("cancel", ENGINE, "'alert':true");
    Urgent.told(alice, "MESSAGE", "alert=false");
    fleet.alert(fleet.engine, false);
  }

  @Test
  void aRadioInTheEmergencyStateMakesEmergencyCallsUntilItCancels() {
    connect("", "");
    fleet.ok("alert", ENGINE);
    Urgent.told(alice, "MESSAGE", "alert=true");
    fleet.alert(fleet.engine, true);
    fleet.talk(1);
    Call call = alice.accept();
    assertThat(call.fromServer.header("Resource-Priority")).isEqualTo("mcpttp.15");
    assertThat(fleet.priority("emergency").path("user").asText()).isEqualTo(fleet.engine);
    Patching.hearsOf(alice, fleet.engine);

    assertThat(fleet.gateway.ask("cancel", LADDER, BOTH, "'of':'" + fleet.engine + "'"))
        .startsWith("403");
    fleet.ok("cancel", ENGINE, BOTH);
    assertThat(Urgent.indications(alice.accept().fromServer))
        .isEqualTo("emergency=false alert=false");
    fleet.priority("normal");
    fleet.alert(fleet.engine, false);
    dissolve(alice);
  }

  @Test
  void aRadiosEmergencyCallWaitsForAHandsetAndIsHeardFromItsFirstFrame() {
    connect("", "");
    fleet.gateway.transmit(1, 9, Voice.narrow(), "'urgency':'emergency'");
    Sip invite = alice.link.expect("INVITE ");
    // The link's own leg learns this from its invitation, and an answer would precede the result.
    fleet.priority("emergency");
    fleet.ok("locate", LADDER, HERE);
    assertThat(fleet.gateway.events)
        .noneMatch(event -> event.path("event").asText().equals("call"));
    alice.accept(invite, alice.acceptance(invite));
    Patching.hearsOf(alice, fleet.engine);
    Voice.assertSame(Voice.narrow(), Voice.hear(alice, 51));
    dissolve(alice);
  }

  @Test
  void anEmergencyThatWaitsItsTurnIsDeclaredWithoutAWordAndNotCrowdedOut() {
    connect("", "");
    fleet.talk(1, "'urgency':'emergency'");
    for (int i = 0; i < 8; i++) {
      fleet.talk(0);
    }
    fleet.ok("key", LADDER, "'urgency':'emergency'");
    fleet.ok("unkey", LADDER);
    assertThat(fleet.gateway.await("denied").has("unit")).isFalse();
    alice.accept();
    assertThat(alice.ok("MESSAGE").element("mcptt-calling-user-id")).isEqualTo(fleet.ladder);
    dissolve(alice);
  }

  @Test
  void aRadioUpgradesToPerilAndToEmergencyAndPreEmptsTheTalker() {
    connect("", Fleet.PER_RADIO);
    fleet.ok("affiliate", ENGINE);
    aliceCalls();
    fleet.ok("imminent-peril", ENGINE);
    Urgent.invited(alice, "mcpttp.8", "imminentperil=true");
    fleet.priority("imminent-peril");
    fleet.ok("cancel", ENGINE, "'priority':true");
    assertThat(Urgent.indications(alice.accept().fromServer)).isEqualTo("imminentperil=false");
    fleet.priority("normal");

    fleet.talk(1, "'urgency':'emergency'");
    assertThat(alice.accept().fromServer.element("emergency-ind")).isEqualTo("true");
    fleet.priority("emergency");
    alice.await(Floor.REVOKE);
    alice.send(Floor.of(Floor.RELEASE));
    Patching.hearsOf(alice, fleet.engine);
    dissolve(alice);
  }

  @Test
  void aHandsetsPerilEmergencyAndAlertReachTheGateway() {
    connect("", "");
    Call call = aliceCalls(PERIL);
    assertThat(fleet.priority("imminent-peril").path("user").asText()).isEqualTo(alice.id);
    Urgent.change(alice, call, 200, NO_PERIL);
    fleet.priority("normal");
    Urgent.change(alice, call, 200, EMERGENCY, ALERT);
    fleet.priority("emergency");
    fleet.alert(alice.id, true);
    fleet.ok("imminent-peril");
    Urgent.change(alice, call, 200, NO_EMERGENCY, NO_ALERT);
    fleet.priority("normal");
    fleet.alert(alice.id, false);
    call.hangUp();
  }

  @Test
  void aDispatcherEndsARadiosEmergencyWhoseNextCallIsOrdinary() {
    connect("", "");
    int request = fleet.send("emergency", ENGINE, "'alert':true");
    Call call = Urgent.invited(alice, "mcpttp.15", "emergency=true alert=true");
    assertThat(fleet.result(request)).isEqualTo("200");
    fleet.priority("emergency");
    fleet.alert(fleet.engine, true);
    Urgent.change(
        alice, call, 200, NO_EMERGENCY, NO_ALERT, Bodies.uri("originated-by", fleet.engine));
    fleet.priority("normal");
    fleet.alert(fleet.engine, false);
    fleet.talk(1);
    assertThat(Patching.hearsOf(alice, fleet.engine).number(Floor.INDICATOR) & Floor.NORMAL)
        .isNotZero();
    dissolve(alice);
  }

  @Test
  void anAuthorisedRadioEndsAHandsetsAlertAndEmergencyAndKeepsItsOwnAlert() {
    permit(Urgent.DISPATCHER);
    connect("", Fleet.PER_RADIO);
    fleet.ok("alert", ENGINE);
    Urgent.told(alice, "MESSAGE", "alert=true");
    fleet.alert(fleet.engine, true);
    aliceAlerts(ALERT);
    fleet.alert(alice.id, true);
    String hers = "'of':'" + alice.id + "'";
    fleet.ok("cancel", ENGINE, "'alert':true", hers);
    assertThat(Urgent.told(alice, "MESSAGE", "alert=false").element("originated-by"))
        .isEqualTo(alice.id);
    fleet.alert(alice.id, false);

    aliceCalls(EMERGENCY, ALERT);
    fleet.priority("emergency");
    fleet.alert(alice.id, true);
    fleet.ok("cancel", ENGINE, BOTH, hers);
    assertThat(Urgent.indications(alice.accept().fromServer))
        .isEqualTo("emergency=false alert=false");
    fleet.priority("normal");
    fleet.alert(alice.id, false);
    assertThat(lab.get("emergencies")).contains(fleet.engine).doesNotContain(alice.id);
    dissolve(alice);
  }

  @Test
  void aRadioWhoseEmergencyIsForbiddenStillTalks() {
    permit(
        "'permissions':{'allow-emergency-group-call':false,'allow-activate-emergency-alert':false},");
    connect("", "");
    assertThat(fleet.gateway.ask("emergency", ENGINE)).startsWith("403");
    assertThat(fleet.gateway.ask("alert", ENGINE)).startsWith("403");
    fleet.talk(1);
    Call call = alice.accept();
    assertThat(Urgent.indications(call.fromServer)).isEmpty();
    Patching.hearsOf(alice, fleet.engine);
    alice.await(Floor.IDLE);
    call.hangUp();
  }

  @Test
  void aRadioJoinsAChatByTalkingAndUpgradesIt() {
    connect("'type':'chat',", Fleet.PER_RADIO);
    alice.answered(
        alice.link.send(Urgent.chat(alice, group).replace(";mc_granted;mc_implicit_request", "")));
    fleet.talk(1);
    Patching.hearsOf(alice, fleet.engine);
    assertThat(affiliated()).contains(fleet.engine);
    fleet.ok("emergency", ENGINE);
    assertThat(alice.accept().fromServer.element("emergency-ind")).isEqualTo("true");
    fleet.priority("emergency");
    fleet.ok("cancel", ENGINE, "'priority':true");
    assertThat(alice.accept().fromServer.element("emergency-ind")).isEqualTo("false");
    fleet.priority("normal");
    dissolve(alice);
  }

  @Test
  void aRadiosBroadcastEndsWithItsTransmissionAndAHandsetsShutsRadiosOut() {
    connect("", "");
    fleet.talk(1, "'broadcast':true");
    assertThat(alice.accept().fromServer.element("broadcast-ind")).isEqualTo("true");
    alice.ok("BYE");
    fleet.inCall(true);
    fleet.inCall(false);

    Call call = aliceCalls(Bodies.bare("broadcast-ind", true));
    fleet.talk(1);
    assertThat(fleet.gateway.await("denied").path("unit").asInt()).isOne();
    call.hangUp();
  }

  @Test
  void aGatewayThatComesBackRejoinsAndHearsWhatStands() {
    Ue bob = user("bob");
    connect("", "");
    putGroup(group, "", member(alice), member(bob), fleet.member());
    bob.ready(group);
    call(alice.inviteRequest(group, EMERGENCY, ALERT), alice, bob);
    fleet.inCall(true);
    fleet.close();
    Lab.eventually().until(() -> !lab.get("calls").contains(fleet.id));
    fleet.connect(lab);
    fleet.inCall(true);
    fleet.priority("emergency");
    fleet.alert(alice.id, true);
    dissolve(alice, bob);
  }

  @Test
  void aRadioInAPatchedGroupTakesPartInTheTemporaryOne() {
    connect("", "");
    String police = unique("police");
    String patch = unique("incident");
    Ue bob = user("bob");
    putGroup(police, "", member(bob));
    bob.ready(police);
    lab.put(
        "groups/" + patch, "{'constituents':['" + Lab.id(group) + "','" + Lab.id(police) + "']}");
    alice.ask(alice.affiliationRequest("2"), 200);
    bob.link.send(
        bob.response(Urgent.provoke(bob, Urgent.message(bob, patch, ALERT), "MESSAGE"), 200));
    assertThat(fleet.alert(bob.id, true).path("talkgroup").asInt()).isEqualTo(9);

    bob.answered(bob.link.send(bob.inviteRequest(patch)));
    fleet.inCall(true);
    fleet.ok("follow", ENGINE);
    fleet.roster(bob.id, fleet.id);
    Voice.say(bob, Voice.wide());
    bob.send(Floor.of(Floor.RELEASE));
    assertThat(fleet.gateway.receive(9).begin().path("user").asText()).isEqualTo(bob.id);
    fleet.talk(2);
    Patching.hearsOf(bob, fleet.ladder);
    for (String name : List.of(patch, police, group)) {
      lab.delete("groups/" + name);
    }
    bob.ok("BYE");
  }

  @Test
  void aHandsetCannotTalkInARadiosName() {
    connect("", "");
    Call call = aliceCallsAndListens();
    alice.send(Floor.request(0).with(Fleet.USER_ID, fleet.engine.getBytes(UTF_8)));
    alice.await(Floor.GRANTED);
    Voice.say(alice, Voice.wide());
    alice.send(Floor.of(Floor.RELEASE));
    assertThat(fleet.gateway.receive(9).begin().path("user").asText()).isEqualTo(alice.id);
    call.hangUp();
  }

  @Test
  void anOfferOfARadioCodecAloneGetsWarning300() {
    connect("", "");
    assertThat(
            alice
                .ask(alice.inviteRequest(group).replace("AMR-WB/16000", "TETRA/8000"), 488)
                .warning())
        .isEqualTo("300 LMR end-to-end encryption not permitted");
    Sip both =
        alice
            .inviteRequest(group)
            .replace("RTP/AVP 96", "RTP/AVP 100 96")
            .replace("i=speech", "i=speech\r\na=rtpmap:100 IMBE/8000");
    alice.answered(alice.link.send(both)).hangUp();
  }

  @Test
  void remotelyInitiatedCallsAreNotImplementedForTheIwfsUsersAndGroups() {
    connect("", "");
    assertThat(
            alice
                .ask(
                    BetweenSystems.listing(
                        Urgent.message(alice, group, BetweenSystems.REQUEST), fleet.id),
                    501)
                .warning())
        .contains("user homed in the IWF");
    putGroup(group, "'homedInIwf':true,", member(alice), fleet.member());
    for (String kind : List.of(BetweenSystems.REQUEST, BetweenSystems.RESPONSE)) {
      assertThat(
              alice
                  .ask(BetweenSystems.listing(Urgent.message(alice, group, kind), alice.id), 501)
                  .warning())
          .contains("group homed in the IWF");
    }
  }

  @Test
  void aChatsPriorityCallBringsInARadioThatHasNotJoined() {
    connect("'type':'chat',", Fleet.PER_RADIO);
    fleet.ok("follow", ENGINE);
    fleet.ok("affiliate", ENGINE);
    fleet.roster(fleet.engine);
    fleet.ok("affiliate", LADDER);
    Call call = alice.answered(alice.link.send(Urgent.chat(alice, group, PERIL)));
    fleet.priority("imminent-peril");
    fleet.roster(fleet.engine, fleet.ladder, alice.id);
    assertThat(fleet.gateway.ask("cancel", LADDER, "'priority':true")).startsWith("403");
    Urgent.change(alice, call, 200, NO_PERIL);
    fleet.priority("normal");
    fleet.ok("imminent-peril", LADDER);
    Urgent.invited(alice, "mcpttp.8", "imminentperil=true");
    fleet.priority("imminent-peril");
    fleet.ok("cancel", LADDER, "'priority':true");
    assertThat(Urgent.indications(alice.accept().fromServer)).isEqualTo("imminentperil=false");
    fleet.priority("normal");
    fleet.gateway.events.clear();
    fleet.ok("deaffiliate", LADDER);
    fleet.roster(fleet.engine, alice.id);
    dissolve(alice);
  }

  @Test
  void aHandsetWatchesARadiosAffiliationOnlyWithPermission() {
    connect("", Fleet.PER_RADIO);
    alice.ask(alice.subscribeRequest("presence").replace(alice.id, fleet.engine), 403);
    Ue bob = user("bob", "'permissions':{'allow-request-affiliated-groups':true},").register();
    fleet.ok("affiliate", ENGINE);
    bob.ask(bob.subscribeRequest("presence").set("Expires", 0).replace(bob.id, fleet.engine), 200);
    assertThat(bob.ok("NOTIFY").body()).contains(Lab.id(group) + "\" status=\"affiliated");
  }

  @Test
  void prioritySharingIsSaidToAPartnerThatInvitesARadio() {
    PartnerSystem county = partner("UDP");
    radioLink(fleet.name, fleet.fields(county.id("sheriff"), Fleet.PER_RADIO));
    fleet.connect(lab);
    PartnerLeg leg = PartnerLeg.inviting(county, handset(fleet.name, "UDP"), "sheriff").send();
    assertThat(leg.answered().header("Priority-Share")).isEqualTo("allowed");
    leg.hangUp();
  }
}
