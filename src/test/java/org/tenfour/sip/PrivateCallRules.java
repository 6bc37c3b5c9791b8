package org.tenfour.sip;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tenfour.sip.Privately.TO_ALIAS;
import static org.tenfour.sip.Privately.connect;
import static org.tenfour.sip.Privately.extensions;
import static org.tenfour.sip.Privately.invite;
import static org.tenfour.sip.Privately.list;
import static org.tenfour.sip.Privately.on;
import static org.tenfour.sip.Privately.outcome;
import static org.tenfour.sip.Privately.refused;
import static org.tenfour.sip.Privately.request;
import static org.tenfour.sip.Urgent.ALERT;
import static org.tenfour.sip.Urgent.EMERGENCY;
import static org.tenfour.sip.Urgent.INFO_PENDING;
import static org.tenfour.sip.Urgent.NO_ALERT;
import static org.tenfour.sip.Urgent.NO_EMERGENCY;
import static org.tenfour.sip.Urgent.PERIL;
import static org.tenfour.sip.Urgent.change;
import static org.tenfour.sip.Urgent.indications;
import static org.tenfour.sip.Urgent.invited;
import static org.tenfour.sip.Urgent.originatedBy;
import static org.tenfour.sip.Urgent.reinvite;
import static org.tenfour.sip.Urgent.told;
import static org.tenfour.sip.Urgent.without;

import java.time.Duration;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.tenfour.lab.Bodies;
import org.tenfour.lab.Call;
import org.tenfour.lab.Floor;
import org.tenfour.lab.InContainer;
import org.tenfour.lab.Lab;
import org.tenfour.lab.Sip;
import org.tenfour.lab.Ue;
import org.tenfour.location.Xmllint;

/**
 * The permissions and emergencies of private calls. They run with {@link PrivateCallTest}, on its
 * server.
 */
abstract class PrivateCallRules extends InContainer {
  final Ue alice = on(user("alice"), "automatic");
  final Ue bob = on(user("bob"), "manual");

  final void profile(Ue ue, String fields) {
    lab.put("users/" + ue.name, "{" + fields + "'displayName':'x'}");
  }

  /** A new alias that these users hold, in this order. */
  final String alias(String fields, Ue... holders) {
    String name = unique("chief");
    String ids = Stream.of(holders).map(ue -> "'" + ue.id + "'").collect(Collectors.joining(","));
    lab.put(
        "functional-aliases/" + name, "{" + fields + "'maxActivations':9,'users':[" + ids + "]}");
    Stream.of(holders).forEach(ue -> ue.ask(FunctionalAliasTest.activation(ue, name), 200));
    return Lab.id(name);
  }

  final Sip firstToAnswer(String... users) {
    return request(alice, "first-to-answer", alice.sdp(Ue.TALK_AT_ONCE), list(users));
  }

  final void end(List<Call> calls) {
    calls.get(0).hangUp();
    bob.ok("BYE");
  }

  @Test
  void theTargetMustBeOneOtherUser() {
    refused(alice, invite(alice, bob.id).replace(Bodies.LISTS, "text/plain"), 403, "145 ");
    refused(
        alice,
        firstToAnswer(bob.id, Lab.id("x")).replace("first-to-answer", "private"),
        403,
        "145 ");
    refused(alice, invite(alice, alice.id), 403, "145 ");
    refused(alice, invite(alice, Lab.id("nobody")), 404, "the user is not registered");
    refused(alice, invite(alice, "sip:zoe@unknown.example"), 404, "the user is not registered");
    refused(alice, invite(alice, user("carol").register().id), 480, "146 ");
    refused(alice, invite(alice, bob.id).replace("AMR-WB", "PCMU"), 488, "the SDP offer");
    String[] crowd =
        IntStream.rangeClosed(0, 100).mapToObj(i -> "tel:+" + i).toArray(String[]::new);
    refused(alice, firstToAnswer(crowd), 403, "100 function not allowed due to a list of more");
    bob.expectSilence();
  }

  @Test
  void eachWayOfCallingNeedsItsPermission() {
    refused(alice, invite(alice, bob.id).add("Priv-Answer-Mode", "Auto"), 403, "143 ");
    profile(alice, without("allow-automatic-commencement"));
    refused(alice, invite(alice, bob.id).add("Answer-Mode", "Auto"), 403, "125 ");
    profile(alice, without("allow-manual-commencement"));
    refused(alice, invite(alice, bob.id).add("Answer-Mode", "Manual"), 403, "126 ");
    profile(alice, without("allow-request-first-to-answer-call"));
    refused(alice, firstToAnswer(bob.id), 403, "156 ");
    profile(alice, without("allow-private-call"));
    refused(alice, invite(alice, bob.id), 403, "107 ");
    bob.expectSilence();
  }

  @Test
  void aCallerMayBeHeldToAList() {
    Ue carol = on(user("carol"), "manual");
    String chief = alias("", carol);
    String limited = without("allow-private-call-to-any-user");
    profile(alice, limited + "'privateCalls':{'mayCall':['" + bob.id + "']},");
    refused(alice, invite(alice, carol.id), 403, "144 ");
    refused(alice, invite(alice, chief, extensions(TO_ALIAS)), 403, "144 ");
    refused(alice, firstToAnswer(carol.id, Lab.id("x")), 403, "153 ");
    end(connect(firstToAnswer(carol.id, bob.id), alice, bob));
    carol.expectSilence();

    profile(alice, limited + "'privateCalls':{'mayCall':['" + chief + "']},");
    String claim = extensions(Bodies.uri("called-functional-alias-URI", chief));
    refused(alice, invite(alice, bob.id, claim), 403, "144 ");
    connect(invite(alice, chief, extensions(TO_ALIAS)), alice, carol).get(0).hangUp();
    carol.ok("BYE");
  }

  @Test
  void aUserMayBeClosedToCallers() {
    profile(bob, without("allow-private-call-participation"));
    refused(alice, invite(alice, bob.id), 403, "127 ");
    String limited = without("allow-to-receive-private-call-from-any-user");
    profile(bob, limited);
    refused(alice, invite(alice, bob.id), 403, "159 ");
    profile(bob, limited + "'privateCalls':{'mayBeCalledBy':['" + alice.id + "']},");
    end(connect(invite(alice, bob.id), alice, bob));
  }

  @Test
  void aUserMayKeepTheReasonToItself() {
    profile(bob, "'permissions':{'allow-failure-restriction':true},");
    Sip invite = alice.link.send(invite(alice, bob.id));
    Urgent.decline(bob, 486);
    assertThat(outcome(alice.outcomeOf(invite))).isEqualTo("480 null");

    profile(
        bob,
        "'permissions':{'allow-failure-restriction':true,'allow-private-call-participation':false},");
    assertThat(outcome(alice.ask(invite(alice, bob.id)))).isEqualTo("480 null");
  }

  @Test
  void theNumberOfCallsIsLimitedOnBothSidesButNotForAnEmergency() {
    Ue carol = on(user("carol"), "automatic");
    profile(bob, "'privateCalls':{'maxCalls':1},");
    List<Call> first = connect(invite(alice, bob.id), alice, bob);
    refused(carol, invite(carol, bob.id), 486, "124 ");
    refused(bob, invite(bob, carol.id), 486, "124 ");

    connect(invite(carol, bob.id, EMERGENCY), carol, bob).get(0).hangUp();
    bob.ok("BYE");
    first.get(1).hangUp();
    alice.ok("BYE");
    end(connect(invite(carol, bob.id), carol, bob));
  }

  @Test
  void aliasesMayBeHeldToEachOther() {
    String other = "['" + Lab.id("other") + "'],";
    String open = alias("", bob);
    String under = Bodies.uri("functional-alias-URI", alias("'mayCall':" + other, alice));
    refused(alice, invite(alice, open, extensions(under, TO_ALIAS)), 403, "171 ");

    String medic = alias("", alice);
    under = Bodies.uri("functional-alias-URI", medic);
    String closed = alias("'mayBeCalledFrom':" + other, bob);
    refused(alice, invite(alice, closed, extensions(under, TO_ALIAS)), 403, "172 ");
    String forMedics = alias("'mayBeCalledFrom':['" + medic + "'],", bob);
    refused(alice, invite(alice, forMedics, extensions(TO_ALIAS)), 403, "172 ");
    List<Call> calls = connect(invite(alice, forMedics, extensions(under, TO_ALIAS)), alice, bob);
    assertThat(calls.get(1).fromServer.element("functional-alias-URI")).isEqualTo(medic);
    end(calls);
    refused(alice, invite(alice, open, extensions(TO_ALIAS)), 403, "145 ");
  }

  @Test
  void anEmergencyCallCarriesItsAlertAndIsCancelled() throws Exception {
    Sip invite =
        alice.link.send(
            invite(alice, bob.id, EMERGENCY, ALERT).add("Resource-Priority", "mcpttp.15"));
    Sip offer = invited(bob, "mcpttp.15", "emergency=true alert=true").fromServer;
    assertThat(offer.element("mc-org")).isEqualTo(Lab.DOMAIN);
    assertThat(bob.expect(Floor.TAKEN).number(Floor.INDICATOR) & 0x1000).isNotZero();
    Call call = alice.answered(invite);
    assertThat(call.fromServer.warning()).isNull();

    change(alice, call, 200, EMERGENCY, ALERT);
    bob.expectSilence();
    assertThat(change(alice, call, 200, NO_EMERGENCY, NO_ALERT).warning()).isNull();
    Sip calm = invited(bob, "mcpttp.0", "emergency=false alert=false").fromServer;
    assertThat(calm.element("mcptt-calling-user-id")).isEqualTo(alice.id);
    end(List.of(call));
    Xmllint.assertValid(2, offer);
    Xmllint.assertValid(1, calm);
  }

  @Test
  void theCalledUserUpgradesAndTakesTheFloor() {
    List<Call> calls = connect(invite(alice, bob.id), alice, bob);
    Sip ok = bob.ask(reinvite(bob, calls.get(1), Ue.TALK_AT_ONCE, EMERGENCY), 200);
    calls.get(1).ack(ok);
    assertThat(ok.body()).contains("mc_implicit_request");
    invited(alice, "mcpttp.15", "emergency=true alert=false");
    alice.await(Floor.REVOKE);
    alice.send(Floor.of(Floor.RELEASE));
    assertThat(alice.await(Floor.TAKEN).text(Floor.GRANTED_PARTY)).isEqualTo(bob.id);
    bob.isHeardBy(alice);

    change(alice, calls.get(0), 200, NO_EMERGENCY);
    invited(bob, "mcpttp.0", "emergency=false");
    end(calls);
  }

  @Test
  void anEmergencyThatIsNotAuthorisedOrMakesNoSenseIsRefused() throws Exception {
    refused(alice, invite(alice, bob.id, ALERT), 403, "150 ");
    refused(alice, invite(alice, bob.id, PERIL), 403, "150 ");
    refused(alice, invite(alice, bob.id).add("Resource-Priority", "mcpttp.15"), 403, "Resource-");
    profile(alice, without("allow-emergency-private-call"));
    Sip refusal = alice.ask(invite(alice, bob.id, EMERGENCY), 403);
    assertThat(indications(refusal)).isEqualTo("emergency=false alert=false");

    List<Call> calls = connect(invite(alice, bob.id, NO_EMERGENCY), alice, bob);
    assertThat(indications(change(alice, calls.get(0), 403, EMERGENCY)))
        .isEqualTo("emergency=false alert=false");
    bob.expectSilence();
    alice.isHeardBy(bob);
    end(calls);
    Xmllint.assertValid(1, refusal);
  }

  @Test
  void anAlertThatIsNotAuthorisedIsLeftOutAndReported() {
    profile(alice, without("allow-activate-emergency-alert"));
    Sip invite = alice.link.send(invite(alice, bob.id, EMERGENCY, ALERT));
    invited(bob, "mcpttp.15", "emergency=true alert=false");
    Call call = alice.answered(invite);
    assertThat(call.fromServer.warning()).isEqualTo(INFO_PENDING);
    told(alice, "INFO", "emergency=true alert=false");
    end(List.of(call));
  }

  @Test
  void cancellingNeedsPermission() {
    profile(
        alice,
        "'permissions':{'allow-cancel-private-emergency-call':false,'allow-cancel-emergency-alert':false},");
    List<Call> calls = connect(invite(alice, bob.id, EMERGENCY, ALERT), alice, bob);
    assertThat(indications(change(alice, calls.get(0), 403, NO_EMERGENCY, NO_ALERT)))
        .isEqualTo("emergency=true alert=true");

    Sip ok = change(bob, calls.get(1), 200, NO_EMERGENCY, NO_ALERT, originatedBy(alice));
    assertThat(ok.warning()).isEqualTo(INFO_PENDING);
    told(bob, "INFO", "alert=true");
    invited(alice, "mcpttp.0", "emergency=false");

    profile(bob, Urgent.DISPATCHER);
    change(bob, calls.get(1), 200, NO_EMERGENCY, NO_ALERT, originatedBy(alice));
    Call told = invited(alice, "mcpttp.0", "emergency=false alert=false");
    assertThat(told.fromServer.element("originated-by")).isEqualTo(alice.id);
    end(calls);
  }

  @Test
  void anEmergencyOutlastsItsCallUntilItIsCancelled() {
    end(connect(invite(alice, bob.id, EMERGENCY), alice, bob));
    refused(bob, invite(bob, alice.id).add("Resource-Priority", "mcpttp.15"), 403, "Resource-");
    for (Sip invite :
        List.of(
            invite(alice, bob.id, NO_EMERGENCY),
            invite(alice, bob.id).add("Resource-Priority", "mcpttp.15"))) {
      List<Call> later = connect(invite, alice, bob);
      assertThat(later.get(1).fromServer.header("Resource-Priority")).isEqualTo("mcpttp.15");
      assertThat(later.get(1).fromServer.element("emergency-ind")).isNull();
      end(later);
    }

    List<Call> calls = connect(invite(alice, bob.id), alice, bob);
    change(alice, calls.get(0), 200, NO_EMERGENCY);
    invited(bob, "mcpttp.0", "emergency=false");
    end(calls);
    refused(alice, invite(alice, bob.id).add("Resource-Priority", "mcpttp.15"), 403, "Resource-");
  }

  @Test
  void theMaximumDurationRunsWhileTheCallRings() {
    profile(alice, "'privateCalls':{'maxDuration':12},");
    Sip invite = alice.link.send(invite(alice, bob.id));
    Sip offer = bob.link.expect("INVITE");
    bob.link.send(bob.response(offer, 180));
    lab.expire(Duration.ofSeconds(12));
    bob.ok("CANCEL");
    bob.link.send(bob.response(offer, 487));
    bob.link.expect("ACK");
    assertThat(outcome(alice.outcomeOf(invite))).isEqualTo("480 the call has ended");
  }

  @Test
  void theMaximumDurationStandsStillForAnEmergency() {
    profile(alice, "'privateCalls':{'maxDuration':11},");
    Duration longest = Duration.ofSeconds(11);
    List<Call> calls = connect(invite(alice, bob.id), alice, bob);
    change(alice, calls.get(0), 200, EMERGENCY);
    bob.accept();
    awaitAcks();
    lab.clock().skip(longest.plusSeconds(1));
    change(alice, calls.get(0), 200, NO_EMERGENCY);
    bob.accept();
    lab.expire(longest);
    alice.ok("BYE");
    bob.ok("BYE");
  }
}
