package org.tenfour.sip;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tenfour.sip.Urgent.ALERT;
import static org.tenfour.sip.Urgent.DISPATCHER;
import static org.tenfour.sip.Urgent.EMERGENCY;
import static org.tenfour.sip.Urgent.NO_ALERT;
import static org.tenfour.sip.Urgent.NO_EMERGENCY;
import static org.tenfour.sip.Urgent.change;
import static org.tenfour.sip.Urgent.chat;
import static org.tenfour.sip.Urgent.decline;
import static org.tenfour.sip.Urgent.invited;
import static org.tenfour.sip.Urgent.message;
import static org.tenfour.sip.Urgent.originatedBy;
import static org.tenfour.sip.Urgent.reinvite;
import static org.tenfour.sip.Urgent.told;

import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.jboss.arquillian.container.test.api.Deployment;
import org.jboss.arquillian.junit5.container.annotation.ArquillianTest;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.junit.jupiter.api.Test;
import org.tenfour.lab.Bodies;
import org.tenfour.lab.Call;
import org.tenfour.lab.EmbeddedContainer;
import org.tenfour.lab.Floor;
import org.tenfour.lab.Lab;
import org.tenfour.lab.Sip;
import org.tenfour.lab.Ue;

/** Temporary groups whose constituents are all this server's. */
@ArquillianTest
class PatchTest extends Patching {
  private final String medic = unique("medic");
  private final Ue carol = user("carol", DISPATCHER);
  private final Ue dave = user("dave");

  @Deployment
  static WebArchive deployment() {
    return EmbeddedContainer.application();
  }

  private void twoTeams(String medicFields) {
    team("", alice, bob);
    putGroup(medic, medicFields, member(carol), member(dave));
    carol.ready(medic);
    dave.ready(medic);
  }

  private void patchBoth() {
    patch("", Lab.id(group), Lab.id(medic));
  }

  private void endAll(Ue... inACall) {
    lab.delete("groups/" + medic);
    dissolve(inACall);
  }

  /** The first calls with the floor, and the others accept. */
  private Call start(Ue caller, String target, Ue... others) {
    Sip invite = caller.link.send(caller.inviteRequest(target));
    Stream.of(others).forEach(Ue::accept);
    Call call = caller.answered(invite);
    Stream.of(others).forEach(other -> hearsOf(other, caller));
    awaitAcks();
    return call;
  }

  @Test
  void aCallToTheTemporaryGroupHasOneFloorAndEndsWithItsLastTwo() {
    twoTeams("");
    patchBoth();
    Sip invite = alice.link.send(alice.inviteRequest(patch));
    List<Call> calls = Stream.of(bob, carol, dave).map(Ue::accept).toList();
    Call own = alice.answered(invite);
    Sip offer = calls.get(1).fromServer;
    assertThat(offer.warning()).isEqualTo("148 group is regrouped");
    assertThat(offer.element("mcptt-calling-group-id")).isEqualTo(Lab.id(patch));
    assertThat(offer.element("associated-group-id")).isEqualTo(Lab.id(medic));
    assertThat(offer.element("mcptt-calling-user-id")).isEqualTo(alice.id);
    assertThat(hearsOf(carol, alice).number(Floor.INDICATOR) & TEMPORARY).isEqualTo(TEMPORARY);
    hearsOf(dave, alice);
    hearsOf(bob, alice);
    alice.isHeardBy(bob, carol, dave);

    dave.send(Floor.request(5));
    dave.await(Floor.POSITION_INFO);
    alice.send(Floor.of(Floor.RELEASE));
    dave.await(Floor.GRANTED);
    Stream.of(alice, bob, carol).forEach(ue -> hearsOf(ue, dave));
    dave.isHeardBy(alice, bob, carol);

    calls.get(0).hangUp();
    calls.get(1).hangUp();
    dave.isHeardBy(alice);
    own.hangUp();
    dave.ok("BYE");
  }

  @Test
  void aCallToAConstituentReachesTheOthersThoughNobodyOfItsOwnAnswers() {
    twoTeams("");
    patchBoth();
    Sip invite = alice.link.send(alice.inviteRequest(group));
    decline(bob, 486);
    decline(dave, 486);
    carol.accept();
    Call call = alice.answered(invite);
    assertThat(call.fromServer.body()).contains("mc_granted");
    hearsOf(carol, alice);
    alice.isHeardBy(carol);
    call.hangUp();
    carol.ok("BYE");

    invite = alice.link.send(alice.inviteRequest(group));
    Stream.of(bob, carol, dave).forEach(ue -> decline(ue, 486));
    assertThat(alice.outcomeOf(invite).status()).isEqualTo(486);
  }

  @Test
  void onlyTheMemberOfAConstituentMayCallAndItsRulesApply() {
    twoTeams("'disabled':true,");
    patchBoth();
    Ue eve = user("eve").ready();
    assertThat(eve.ask(eve.inviteRequest(patch), 403).warning()).startsWith("116 ");
    assertThat(carol.ask(carol.inviteRequest(patch), 403).warning()).startsWith("115 ");
    String asMedic = Bodies.uri("associated-group-id", Lab.id(medic));
    assertThat(alice.ask(alice.inviteRequest(patch, asMedic), 403).warning()).startsWith("116 ");
    bob.ask(bob.affiliationRequest("2"), 200);
    assertThat(bob.ask(bob.inviteRequest(patch), 403).warning()).startsWith("120 ");
  }

  @Test
  void aDisabledTemporaryGroupPatchesNothingUntilItIsEnabled() {
    twoTeams("");
    patch("'disabled':true,", Lab.id(group), Lab.id(medic));
    assertThat(alice.ask(alice.inviteRequest(patch), 403).warning()).startsWith("115 ");
    assertThat(call(alice, bob).get(1).fromServer.warning()).isNull();
    carol.expectSilence();
    patchBoth();
    carol.accept();
    dave.accept();
    hearsOf(carol, alice);
    alice.isHeardBy(bob, carol);
    patch("'disabled':true,", Lab.id(group), Lab.id(medic));
    carol.await(Floor.IDLE);
    endAll(alice, bob, carol, dave);
  }

  @Test
  void aNewBurstCallsBackTheConstituentThatHasHungUp() {
    twoTeams("");
    patchBoth();
    Sip invite = alice.link.send(alice.inviteRequest(group));
    bob.accept();
    alice.answered(invite);
    decline(dave, 486);
    Call call = carol.accept();
    hearsOf(carol, alice);
    alice.send(Floor.of(Floor.RELEASE));
    carol.await(Floor.IDLE);
    call.hangUp();
    Lab.eventually().until(() -> lab.gauge("tenfour_media_legs") == 2);
    carol.expectSilence();

    bob.send(Floor.request(5));
    carol.accept();
    dave.accept();
    hearsOf(dave, bob);
    endAll(alice, bob, carol, dave);
  }

  @Test
  void anImminentPerilAndItsEndCrossThePatch() {
    twoTeams("");
    patchBoth();
    Call call = start(alice, group, bob, carol, dave);
    change(alice, call, 200, Urgent.PERIL);
    Stream.of(bob, carol, dave).forEach(ue -> invited(ue, "mcpttp.8", "imminentperil=true"));
    change(alice, call, 200, Urgent.NO_PERIL);
    Stream.of(bob, carol, dave).forEach(ue -> invited(ue, "mcpttp.0", "imminentperil=false"));
    endAll(alice, bob, carol, dave);
  }

  @Test
  void aMemberOfTwoConstituentsIsInTheCallOnceAndGetsBothAfterTheSplit() {
    team("", alice, bob);
    putGroup(medic, "", member(bob), member(carol), member(dave));
    bob.ask(bob.affiliationRequest("2", group, medic), 200);
    carol.ready(medic);
    dave.ready(medic);
    patchBoth();
    start(carol, medic, alice, bob, dave);
    carol.isHeardBy(alice, bob, dave);
    carol.isHeardBy(alice, bob, dave);
    bob.expectSilence();

    lab.delete("groups/" + patch);
    assertThat(bob.accept().fromServer.element("mcptt-calling-group-id")).isEqualTo(Lab.id(medic));
    lab.delete("groups/" + medic);
    Stream.of(bob, carol, dave).forEach(ue -> ue.ok("BYE"));
    dissolve(alice, bob);
  }

  @Test
  void aCallerInTwoConstituentsIsNotInvitedToItsOwnCall() {
    team("", alice, bob);
    putGroup(medic, "", member(bob), member(carol));
    bob.ask(bob.affiliationRequest("2", group, medic), 200);
    carol.ready(medic);
    patchBoth();
    start(bob, medic, alice, carol);
    bob.isHeardBy(alice, carol);
    bob.expectSilence();
    lab.delete("groups/" + medic);
    Stream.of(alice, bob, carol).forEach(ue -> ue.ok("BYE"));
  }

  @Test
  void patchingMergesCallsInProgressAndUnpatchingSplitsThem() {
    twoTeams("");
    start(alice, group, bob);
    start(carol, medic, dave);
    carol.send(Floor.of(Floor.RELEASE));
    dave.await(Floor.IDLE);
    for (int round = 0; round < 3; round++) {
      patchBoth();
      hearsOf(carol, alice);
      hearsOf(dave, alice);
      comesToBeHeard(alice, bob, carol, dave);
      lab.delete("groups/" + patch);
      carol.await(Floor.IDLE);
      dave.await(Floor.IDLE);
    }
    carol.send(Floor.request(5));
    carol.await(Floor.GRANTED);
    comesToBeHeard(alice, bob);
    comesToBeHeard(carol, dave);
    Stream.of(alice, bob, carol, dave).forEach(Ue::expectSilence);
    lab.delete("groups/" + medic);
    dissolve(alice, bob, carol, dave);
  }

  @Test
  void ofTwoTalkersWhoseCallsMergeTheOneInAnEmergencyGoesOn() {
    twoTeams("");
    start(alice, group, bob);
    change(carol, start(carol, medic, dave), 200, EMERGENCY);
    invited(dave, "mcpttp.15", "emergency=true alert=false");
    patchBoth();
    invited(alice, "mcpttp.15", "emergency=true alert=false");
    invited(bob, "mcpttp.15", "emergency=true alert=false");
    alice.await(Floor.REVOKE);
    alice.send(Floor.of(Floor.RELEASE));
    hearsOf(bob, carol);
    carol.isHeardBy(bob, dave);

    lab.delete("groups/" + patch);
    invited(alice, "mcpttp.0", "emergency=false");
    invited(bob, "mcpttp.0", "emergency=false");
    Lab.eventually()
        .untilAsserted(
            () ->
                assertThat(lab.get("emergencies"))
                    .contains(Lab.id(medic))
                    .doesNotContain(Lab.id(group), Lab.id(patch)));
    lab.delete("groups/" + medic);
    dissolve(alice, bob, carol, dave);
  }

  @Test
  void anUpgradeTakesTheFloorAcrossThePatchAndADispatcherBeyondItCancels() {
    twoTeams("");
    patchBoth();
    Sip invite = dave.link.send(dave.inviteRequest(patch));
    List<Call> calls = Stream.of(alice, bob, carol).map(Ue::accept).toList();
    dave.answered(invite);
    hearsOf(alice, dave);
    String floor = "mc_queueing;mc_priority=1;mc_implicit_request";
    calls.get(0).ack(alice.ask(reinvite(alice, calls.get(0), floor, EMERGENCY, ALERT), 200));
    for (Ue ue : List.of(bob, carol, dave)) {
      Sip news = invited(ue, "mcpttp.15", "emergency=true alert=true").fromServer;
      assertThat(news.element("mcptt-calling-user-id")).isEqualTo(alice.id);
    }
    dave.await(Floor.REVOKE);
    dave.send(Floor.of(Floor.RELEASE));
    alice.await(Floor.GRANTED);
    hearsOf(carol, alice);
    alice.isHeardBy(carol);

    change(carol, calls.get(2), 200, NO_EMERGENCY, NO_ALERT, originatedBy(alice));
    for (Ue ue : List.of(alice, bob, dave)) {
      invited(ue, "mcpttp.0", "emergency=false alert=false");
    }
    awaitCalm();
    endAll(alice, bob, carol, dave);
  }

  @Test
  void anEmergencyCallInvitesEachMemberOnceAsSuch() {
    twoTeams("");
    patchBoth();
    Sip invite = alice.link.send(alice.inviteRequest(patch, EMERGENCY, ALERT));
    Stream.of(bob, carol, dave)
        .forEach(ue -> invited(ue, "mcpttp.15", "emergency=true alert=true"));
    alice.answered(invite);
    assertThat(hearsOf(dave, alice).number(Floor.INDICATOR) & 0x1000).isEqualTo(0x1000);
    Stream.of(bob, carol, dave).forEach(Ue::expectSilence);
    lab.delete("groups/" + medic);
    Stream.of(carol, dave).forEach(ue -> ue.ok("BYE"));
    dissolve(alice, bob);
    lab.delete("groups/" + patch);
    awaitCalm();
  }

  @Test
  void anAlertCrossesThePatchWithoutACallAndStaysOnlyWhereItWasRaised() {
    team("", alice, bob);
    putGroup(medic, "", member(alice), member(carol));
    carol.ready(medic);
    patchBoth();
    Sip receipt = Urgent.provoke(alice, message(alice, patch, ALERT), "MESSAGE");
    alice.link.send(alice.response(receipt, 200));
    assertThat(receipt.element("mcptt-calling-group-id")).isEqualTo(Lab.id(patch));
    told(bob, "MESSAGE", "alert=true");
    assertThat(told(carol, "MESSAGE", "alert=true").element("mcptt-calling-user-id"))
        .isEqualTo(alice.id);
    lab.delete("groups/" + patch);
    told(carol, "MESSAGE", "alert=false");
    bob.expectSilence();
    assertThat(lab.get("emergencies")).contains(Lab.id(group)).doesNotContain(Lab.id(medic));
  }

  @Test
  void aConstituentThatHadNobodyEntersLate() {
    team("", alice, bob);
    putGroup(medic, "", member(carol));
    patchBoth();
    start(alice, patch, bob);
    carol.register().ask(carol.settingsRequest("automatic"), 200);
    Sip invite = Urgent.provoke(carol, carol.affiliationRequest("1", medic), "INVITE");
    carol.accept(invite, carol.acceptance(invite));
    hearsOf(carol, alice);
    alice.isHeardBy(bob, carol);
    endAll(alice, bob, carol);
  }

  @Test
  void whoJoinsAChatConstituentHearsTheCallAndStaysAfterIt() {
    twoTeams("'type':'chat',");
    patchBoth();
    start(alice, group, bob);
    Sip join = chat(carol, medic).replace(";mc_granted;mc_implicit_request", "");
    Call joined = carol.answered(carol.link.send(join));
    hearsOf(carol, alice);
    alice.isHeardBy(bob, carol);
    dissolve(alice, bob);
    carol.await(Floor.IDLE);
    dave.expectSilence();
    joined.hangUp();
  }

  @Test
  void aBurstInAChatConstituentCallsThePrearrangedOne() {
    twoTeams("'type':'chat',");
    patchBoth();
    Sip join = chat(carol, medic).replace(";mc_granted;mc_implicit_request", "");
    Call joined = carol.answered(carol.link.send(join));
    alice.expectSilence();
    carol.send(Floor.request(5));
    carol.await(Floor.GRANTED);
    alice.accept();
    decline(bob, 486);
    hearsOf(alice, carol);
    carol.isHeardBy(alice);
    joined.hangUp();
    alice.ok("BYE");

    joined = carol.answered(carol.link.send(chat(carol, medic)));
    decline(alice, 486);
    decline(bob, 486);
    assertThat(carol.await(Floor.REVOKE).number(Floor.CAUSE)).as("only one client").isEqualTo(1);
    joined.hangUp();
  }

  @Test
  void aBroadcastHasOneTalkerInAllConstituentsAndEndsWithIt() {
    twoTeams("");
    patchBoth();
    Sip invite = alice.link.send(alice.inviteRequest(patch, Bodies.bare("broadcast-ind", true)));
    bob.accept();
    assertThat(carol.accept().fromServer.element("broadcast-ind")).isEqualTo("true");
    dave.accept();
    Call call = alice.answered(invite);
    hearsOf(carol, alice);
    carol.send(Floor.request(5));
    carol.await(Floor.DENY);
    alice.isHeardBy(carol);
    call.hangUp();
    Stream.of(bob, carol, dave).forEach(ue -> ue.ok("BYE"));
  }

  @Test
  void theCallerWaitsForTheRequiredMembersOfAnotherConstituent() {
    team("", alice, bob);
    putGroup(medic, "", member(carol, "'required':true,"), member(dave));
    carol.ready(medic);
    dave.ready(medic);
    patchBoth();
    Sip invite = alice.link.send(alice.inviteRequest(patch));
    alice.link.expect("SIP/2.0 100");
    bob.accept();
    dave.accept();
    alice.expectSilence();
    decline(carol, 486);
    assertThat(alice.answered(invite).fromServer.warning()).startsWith("111 ");
    hearsOf(dave, alice);
    endAll(alice, bob, dave);
  }

  @Test
  void theTemporaryGroupsTimerStandsInForThoseOfItsConstituents() {
    twoTeams("'maxDuration':2.25,");
    start(carol, medic, dave);
    assertThat(lab.clock().hasTimerIn(Duration.ofMillis(2250))).isTrue();
    patch("'maxDuration':2.75,", Lab.id(group), Lab.id(medic));
    alice.accept();
    bob.accept();
    Lab.eventually().until(() -> !lab.clock().hasTimerIn(Duration.ofMillis(2250)));
    lab.delete("groups/" + patch);
    Lab.eventually().until(() -> lab.clock().hasTimerIn(Duration.ofMillis(2250)));

    patch("'maxDuration':0.25,", Lab.id(group), Lab.id(medic));
    Lab.eventually()
        .until(
            () ->
                !lab.clock().hasTimerIn(Duration.ofMillis(2250))
                    && !lab.clock().hasTimerIn(Duration.ofHours(12)));
    lab.expire(Duration.ofMillis(250));
    Stream.of(alice, bob, carol, dave).forEach(ue -> assertThat(ue.ok("BYE").body()).isEmpty());
  }
}
