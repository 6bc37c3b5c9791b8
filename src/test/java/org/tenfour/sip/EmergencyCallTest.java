package org.tenfour.sip;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tenfour.sip.Urgent.ALERT;
import static org.tenfour.sip.Urgent.DISPATCHER;
import static org.tenfour.sip.Urgent.EMERGENCY;
import static org.tenfour.sip.Urgent.INFO_PENDING;
import static org.tenfour.sip.Urgent.NO_ALERT;
import static org.tenfour.sip.Urgent.NO_EMERGENCY;
import static org.tenfour.sip.Urgent.NO_PERIL;
import static org.tenfour.sip.Urgent.PERIL;
import static org.tenfour.sip.Urgent.change;
import static org.tenfour.sip.Urgent.decline;
import static org.tenfour.sip.Urgent.indications;
import static org.tenfour.sip.Urgent.invited;
import static org.tenfour.sip.Urgent.message;
import static org.tenfour.sip.Urgent.originatedBy;
import static org.tenfour.sip.Urgent.reinvite;
import static org.tenfour.sip.Urgent.told;
import static org.tenfour.sip.Urgent.without;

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
import org.tenfour.lab.Sip;
import org.tenfour.lab.Ue;

/** Emergency and imminent peril in a prearranged group (TS 29.379 10.1.4.2, 10.1.4.7, 10.1.4.8). */
@ArquillianTest
class EmergencyCallTest extends InContainer {
  private static final String RAISED = "emergency=true alert=false";

  private final Ue alice = user("alice", "'organization':'Fire & Rescue',");
  private final Ue bob = userOn("TCP", "bob");
  private final Ue carol = user("carol");

  @Deployment
  static WebArchive deployment() {
    return EmbeddedContainer.application();
  }

  private void permit(Ue ue, String permissions) {
    lab.put("users/" + ue.name, "{" + permissions + "'displayName':'x'}");
  }

  /** Alice and Bob are in a call that Carol has declined. */
  private List<Call> callWithoutCarol(String groupFields) {
    team(groupFields, alice, bob, carol);
    List<Call> calls = call(alice, bob);
    decline(carol, 486);
    return calls;
  }

  private List<Call> emergencyOfAlice(String groupFields) {
    List<Call> calls = callWithoutCarol(groupFields);
    change(alice, calls.get(0), 200, EMERGENCY, ALERT);
    invited(bob, "mcpttp.15", "emergency=true alert=true");
    told(carol, "MESSAGE", "emergency=true alert=true");
    return calls;
  }

  @Test
  void anEmergencyCallAffiliatesItsCallerAndOutlastsItself() {
    team("", alice, bob);
    alice.ask(alice.affiliationRequest("2"), 200);
    Sip invite =
        alice.link.send(
            alice.inviteRequest(group, EMERGENCY, ALERT).add("Resource-Priority", "mcpttp.15"));
    Sip offer = invited(bob, "mcpttp.15", "emergency=true alert=true").fromServer;
    assertThat(offer.element("mc-org")).isEqualTo("Fire &amp; Rescue");
    assertThat(offer.element("mcptt-calling-user-id")).isEqualTo(alice.id);
    assertThat(offer.body()).contains("mcptt-location-info+xml");
    assertThat(bob.expect(Floor.TAKEN).number(Floor.INDICATOR) & 0x9800).isEqualTo(0x1000);
    Call call = alice.answered(invite);
    assertThat(call.fromServer.warning()).isNull();
    assertThat(lab.get("groups/" + group + "/affiliations")).contains(alice.id);
    call.hangUp();
    bob.ok("BYE");

    invite = bob.link.send(bob.inviteRequest(group).add("Resource-Priority", "mcpttp.15"));
    Call again = invited(alice, "mcpttp.15", "");
    bob.answered(invite);
    change(alice, again, 200, EMERGENCY, ALERT);
    told(bob, "MESSAGE", "emergency=true alert=true");
    dissolve(alice, bob);
  }

  @Test
  void refusesWhatIsNotAuthorisedAndChangesNothing() {
    team("'allowImminentPerilCall':false,", alice, bob);
    permit(alice, without("allow-emergency-group-call"));
    assertThat(indications(alice.ask(alice.inviteRequest(group, EMERGENCY), 403)))
        .isEqualTo("emergency=false alert=false");
    assertThat(indications(bob.ask(bob.inviteRequest(group, PERIL), 403)))
        .isEqualTo("imminentperil=false");
    for (String combination : List.of(EMERGENCY + PERIL, ALERT, ALERT + PERIL)) {
      assertThat(bob.ask(bob.inviteRequest(group, combination), 403).warning()).startsWith("150 ");
    }
    bob.ask(bob.inviteRequest(group).add("Resource-Priority", "mcpttp.8"), 403);

    List<Call> calls = call(alice.inviteRequest(group, NO_EMERGENCY, NO_ALERT), alice, bob);
    assertThat(indications(calls.get(1).fromServer)).isEmpty();
    assertThat(indications(change(alice, calls.get(0), 403, EMERGENCY)))
        .isEqualTo("emergency=false alert=false");
    assertThat(indications(change(bob, calls.get(1), 403, PERIL))).isEqualTo("imminentperil=false");
    assertThat(change(bob, calls.get(1), 403, EMERGENCY, PERIL).warning()).startsWith("150 ");
    bob.ask(reinvite(bob, calls.get(1), "mc_queueing").add("Resource-Priority", "mcpttp.15"), 403);
    assertThat(change(bob, calls.get(1), 200, NO_EMERGENCY, NO_ALERT).warning()).isNull();
    alice.isHeardBy(bob);
    dissolve(alice, bob);
  }

  @Test
  void anUpgradeTakesTheFloorFromANormalTalker() {
    List<Call> calls = callWithoutCarol("");
    Sip ok =
        bob.ask(
            reinvite(bob, calls.get(1), "mc_queueing;mc_priority=1;mc_implicit_request", EMERGENCY),
            200);
    calls.get(1).ack(ok);
    assertThat(ok.header("Supported") + ok.headers("Supported")).contains("tdialog", "norefersub");
    assertThat(invited(alice, "mcpttp.15", RAISED).fromServer.element("mcptt-calling-user-id"))
        .isEqualTo(bob.id);
    Sip message = told(carol, "MESSAGE", RAISED);
    assertThat(message.element("mcptt-calling-group-id")).isEqualTo(Lab.id(group));
    assertThat(message.element("mcptt-request-uri")).isEqualTo(carol.id);

    assertThat(alice.await(Floor.REVOKE).number(Floor.CAUSE)).isEqualTo(4);
    alice.send(Floor.of(Floor.RELEASE));
    assertThat(bob.await(Floor.GRANTED).number(Floor.INDICATOR) & 0x1000).isNotZero();
    bob.isHeardBy(alice);
    dissolve(alice, bob);
  }

  @Test
  void aJoinerUpgradesTheCallAndASecondEmergencyIsAMessage() {
    List<Call> calls = callWithoutCarol("");
    Call joined = carol.answered(carol.link.send(carol.inviteRequest(group, EMERGENCY)));
    assertThat(joined.fromServer.warning()).startsWith("123 ");
    invited(alice, "mcpttp.15", RAISED);
    invited(bob, "mcpttp.15", RAISED);

    change(bob, calls.get(1), 200, EMERGENCY);
    told(alice, "MESSAGE", RAISED);
    told(carol, "MESSAGE", RAISED);
    change(bob, calls.get(1), 200, EMERGENCY);

    assertThat(change(carol, joined, 200, NO_EMERGENCY).warning()).isEqualTo(INFO_PENDING);
    told(carol, "INFO", "emergency=true");
    change(bob, calls.get(1), 200, NO_EMERGENCY);
    invited(alice, "mcpttp.0", "emergency=false");
    invited(carol, "mcpttp.0", "emergency=false");
    dissolve(alice, bob, carol);
  }

  @Test
  void theInitiatorCancelsAndABystanderMayNot() {
    List<Call> calls = emergencyOfAlice("");
    assertThat(
            indications(
                change(bob, calls.get(1), 403, NO_EMERGENCY, NO_ALERT, originatedBy(alice))))
        .isEqualTo("emergency=true alert=true");
    assertThat(indications(change(bob, calls.get(1), 403, NO_EMERGENCY, NO_ALERT)))
        .isEqualTo("emergency=true");
    assertThat(change(alice, calls.get(0), 200, NO_EMERGENCY, NO_ALERT).warning()).isNull();
    invited(bob, "mcpttp.0", "emergency=false alert=false");
    told(carol, "MESSAGE", "emergency=false alert=false");
    dissolve(alice, bob);
  }

  @Test
  void aDispatcherCancelsForAnother() {
    List<Call> calls = emergencyOfAlice("");
    permit(bob, DISPATCHER);
    change(bob, calls.get(1), 200, NO_EMERGENCY, NO_ALERT, originatedBy(alice));
    assertThat(
            invited(alice, "mcpttp.0", "emergency=false alert=false")
                .fromServer
                .element("originated-by"))
        .isEqualTo(alice.id);
    assertThat(
            told(carol, "MESSAGE", "emergency=false alert=false").element("mcptt-calling-user-id"))
        .isEqualTo(bob.id);
    dissolve(alice, bob);
  }

  @Test
  void whatIsNotGrantedFollowsTheAckAsAnInfo() {
    team("", alice, bob);
    permit(alice, without("allow-activate-emergency-alert"));
    permit(bob, without("allow-cancel-emergency-alert"));
    Sip invite = alice.link.send(alice.inviteRequest(group, EMERGENCY, ALERT));
    Call listening = invited(bob, "mcpttp.15", RAISED);
    Sip ok = alice.outcomeOf(invite);
    assertThat(ok.warning()).isEqualTo(INFO_PENDING);
    alice.expectSilence();
    Call calling = Call.outgoing(alice, ok);
    calling.ack(ok);
    assertThat(told(alice, "INFO", RAISED).header("Info-Package")).isEqualTo("g.3gpp.mcptt-info");

    assertThat(change(bob, listening, 200, PERIL).warning()).isEqualTo(INFO_PENDING);
    told(bob, "INFO", "emergency=true imminentperil=false");

    change(alice, calling, 200, NO_EMERGENCY);
    invited(bob, "mcpttp.0", "emergency=false");
    change(bob, listening, 200, EMERGENCY, ALERT);
    invited(alice, "mcpttp.15", "emergency=true alert=true");
    assertThat(change(bob, listening, 200, NO_EMERGENCY, NO_ALERT).warning())
        .isEqualTo(INFO_PENDING);
    told(bob, "INFO", "alert=true");
    invited(alice, "mcpttp.0", "emergency=false");
    dissolve(alice, bob);
  }

  @Test
  void anImminentPerilIsRaisedCancelledAndOverriddenByAnEmergency() {
    List<Call> calls = callWithoutCarol("");
    change(alice, calls.get(0), 200, PERIL);
    invited(bob, "mcpttp.8", "imminentperil=true");
    told(carol, "MESSAGE", "imminentperil=true");
    assertThat(indications(change(bob, calls.get(1), 403, NO_PERIL)))
        .isEqualTo("imminentperil=false");
    change(alice, calls.get(0), 200, NO_PERIL);
    invited(bob, "mcpttp.0", "imminentperil=false");
    told(carol, "MESSAGE", "imminentperil=false");

    change(alice, calls.get(0), 200, PERIL);
    invited(bob, "mcpttp.8", "imminentperil=true");
    carol.ok("MESSAGE");
    change(bob, calls.get(1), 200, PERIL);
    told(alice, "MESSAGE", "imminentperil=true");
    carol.ok("MESSAGE");
    change(bob, calls.get(1), 200, EMERGENCY);
    invited(alice, "mcpttp.15", RAISED + " imminentperil=false");
    carol.ok("MESSAGE");
    dissolve(alice, bob);
  }

  @Test
  void tng2EndsTheEmergencyAndOnlyThenDoesTng3Run() {
    emergencyOfAlice("'emergencyTimeout':7,'maxDuration':6,");
    lab.expire(Duration.ofSeconds(7));
    invited(alice, "mcpttp.0", "emergency=false");
    invited(bob, "mcpttp.0", "emergency=false");
    told(carol, "MESSAGE", "emergency=false");
    lab.expire(Duration.ofSeconds(6));
    alice.ok("BYE");
    bob.ok("BYE");
  }

  @Test
  void aMemberWhoIsStillRingingHearsOfItAtOnceAndAgainOnAnswering() {
    team("", alice, bob, carol);
    List<Call> calls = call(alice, bob);
    Sip ringing = carol.link.expect("INVITE");
    carol.link.send(carol.response(ringing, 180));
    change(alice, calls.get(0), 200, EMERGENCY);
    invited(bob, "mcpttp.15", RAISED);
    told(carol, "MESSAGE", RAISED);
    carol.accept(ringing, carol.acceptance(ringing));
    invited(carol, "mcpttp.15", RAISED);
    dissolve(alice, bob, carol);
  }

  @Test
  void theNewsIsSentAgainAfterGlare() {
    List<Call> calls = callWithoutCarol("");
    change(bob, calls.get(1), 200, EMERGENCY);
    carol.ok("MESSAGE");
    decline(alice, 491);
    passBackOff();
    invited(alice, "mcpttp.15", RAISED);
    dissolve(alice, bob);
  }

  private void passBackOff() {
    Lab.eventually().until(() -> lab.clock().hasTimerWithin(Duration.ofSeconds(2)));
    lab.clock().skip(Duration.ofSeconds(2));
  }

  @Test
  void aCancellationThatLostToGlareIsNotSentIntoANewEmergency() {
    List<Call> calls = callWithoutCarol("");
    change(bob, calls.get(1), 200, EMERGENCY);
    invited(alice, "mcpttp.15", RAISED);
    change(bob, calls.get(1), 200, NO_EMERGENCY);
    decline(alice, 491);
    change(alice, calls.get(0), 200, EMERGENCY);
    invited(bob, "mcpttp.15", RAISED);
    passBackOff();
    change(alice, calls.get(0), 200);
    for (int i = 0; i < 3; i++) {
      carol.ok("MESSAGE");
    }
    dissolve(alice, bob);
  }

  @Test
  void nobodyEndsAnEmergencyThatTheyDidNotName() {
    List<Call> calls = emergencyOfAlice("");
    change(bob, calls.get(1), 200, EMERGENCY);
    List.of(alice, carol).forEach(ue -> told(ue, "MESSAGE", RAISED));
    change(bob, calls.get(1), 403, NO_EMERGENCY, originatedBy(alice));
    permit(bob, DISPATCHER);
    change(bob, calls.get(1), 200, NO_EMERGENCY);
    told(bob, "INFO", "emergency=true");
    change(bob, calls.get(1), 200, NO_EMERGENCY, PERIL);
    told(bob, "INFO", "emergency=true imminentperil=false");
    assertThat(lab.get("groups/" + group + "/emergency")).contains(alice.id).doesNotContain(bob.id);
    dissolve(alice, bob);
  }

  @Test
  void anEmergencyIsHeardInABroadcast() {
    team("", alice, bob);
    List<Call> calls =
        call(alice.inviteRequest(group, Bodies.bare("broadcast-ind", true)), alice, bob);
    calls
        .get(1)
        .ack(
            bob.ask(
                reinvite(bob, calls.get(1), "mc_queueing;mc_implicit_request", EMERGENCY), 200));
    invited(alice, "mcpttp.15", RAISED);
    alice.await(Floor.REVOKE);
    alice.send(Floor.of(Floor.RELEASE));
    bob.await(Floor.GRANTED);
    bob.isHeardBy(alice);
    dissolve(alice, bob);
  }

  @Test
  void anEmergencyGetsPastN6AndIntoAFullCall() {
    putGroup(
        group, "'maxParticipants':2,", member(alice, "'priority':9,"), member(bob), member(carol));
    permit(carol, "'maxGroupCalls':0,");
    List.of(alice, bob, carol).forEach(ue -> ue.ready(group));
    call(alice, bob);
    assertThat(carol.ask(carol.inviteRequest(group), 486).warning()).startsWith("103 ");
    carol.answered(carol.link.send(carol.inviteRequest(group, EMERGENCY)));
    List<Sip> toBob = List.of(bob.link.next(), bob.link.next());
    assertThat(toBob).extracting(Sip::method).containsExactlyInAnyOrder("BYE", "MESSAGE");
    toBob.forEach(request -> bob.link.send(bob.response(request, 200)));
    invited(alice, "mcpttp.15", RAISED);
    dissolve(alice, carol);
  }
}
