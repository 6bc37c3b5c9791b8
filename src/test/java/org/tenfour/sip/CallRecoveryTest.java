package org.tenfour.sip;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tenfour.sip.Urgent.ALERT;
import static org.tenfour.sip.Urgent.EMERGENCY;
import static org.tenfour.sip.Urgent.NO_EMERGENCY;
import static org.tenfour.sip.Urgent.change;
import static org.tenfour.sip.Urgent.told;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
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
import org.tenfour.lab.Sip;
import org.tenfour.lab.Ue;

/** Lost legs, lost notices, and refusals that must leave no trace. */
@ArquillianTest
class CallRecoveryTest extends BetweenSystems {
  private static final String LOCATION = "application/vnd.3gpp.mcptt-location-info+xml";
  private static final String REPORT =
      """
      <location-info xmlns="urn:3gpp:ns:mcpttLocationInfo:1.0">
      <Report ReportType="Emergency"><CurrentLocation><CurrentCoordinate>
      <longitude type="Normal"><threebytes>1000</threebytes></longitude>
      <latitude type="Normal"><threebytes>2000</threebytes></latitude>
      </CurrentCoordinate></CurrentLocation></Report></location-info>
      """;

  private final Ue alice = user("alice");
  private final Ue bob = user("bob");

  @Deployment
  static WebArchive deployment() {
    return application();
  }

  @Test
  void aHandsetThatRestartsIsInvitedBackIntoItsCall() {
    team("", alice, bob);
    call(alice, bob);
    bob.register();
    Sip one = bob.link.next();
    Sip other = bob.link.next();
    Sip bye = one.method().equals("BYE") ? one : other;
    Sip invite = one.method().equals("BYE") ? other : one;
    assertThat(List.of(bye.method(), invite.method())).containsExactly("BYE", "INVITE");
    bob.link.send(bob.response(bye, 481));
    bob.accept(invite, bob.acceptance(invite));
    bob.await(Floor.TAKEN);
    alice.isHeardBy(bob);
    dissolve(alice, bob);
  }

  @Test
  void aHandsetThatRestartsAtAnotherAddressIsInvitedBackOnceItNamesItself() {
    team("", alice, bob);
    call(alice, bob);
    Ue restarted = handset(bob.name, "UDP").register();
    restarted.clientId = bob.clientId;
    restarted.expectSilence();
    restarted.link.send(restarted.settingsRequest("automatic"));
    Map<String, Sip> got =
        Stream.generate(restarted.link::next)
            .limit(3)
            .collect(
                Collectors.toMap(one -> one.header("CSeq").replaceAll("[\\d ]", ""), one -> one));
    assertThat(got).containsOnlyKeys("PUBLISH", "BYE", "INVITE");
    restarted.link.send(restarted.response(got.get("BYE"), 481));
    Sip invite = got.get("INVITE");
    restarted.accept(invite, restarted.acceptance(invite));
    restarted.await(Floor.TAKEN);
    alice.isHeardBy(restarted);
    dissolve(alice, restarted);
  }

  @Test
  void aHandsetThatMovesKeepsItsLeg() {
    team("", alice, bob);
    Sip register = bob.registerRequest();
    bob.register(register);
    call(alice, bob);
    Ue moved = handset(bob.name, "UDP");
    Sip again =
        moved
            .registerRequest()
            .set("Call-ID", register.header("Call-ID"))
            .set("CSeq", "10 REGISTER");
    assertThat(moved.register(again).status()).isEqualTo(200);
    moved.expectSilence();
    assertThat(lab.get("calls")).contains(bob.id);
    alice.isHeardBy(bob);
    dissolve(alice, moved);
  }

  @Test
  void aMemberWhoseLegAPartnerHasLostIsInvitedAgain() {
    String zoe = county.id("zoe");
    putGroup(group, "", member(alice), "{'id':'" + zoe + "'}");
    alice.ready(group);
    new PartnerPresence(county).affiliate(zoe, Lab.id(group), "urn:uuid:zoes-radio");
    Sip invite = alice.link.send(alice.inviteRequest(group));
    PartnerLeg lost = PartnerLeg.invited(county).accept();
    alice.answered(invite);
    county.stop();
    county.start();
    county.probe();
    Sip refresh =
        county.await(
            "",
            request ->
                request.header("Call-ID").equals(lost.invite.header("Call-ID"))
                    && request.header("Session-Expires") != null);
    county.send(county.response(refresh, 481));
    lost.ok("BYE");
    PartnerLeg anew = PartnerLeg.invited(county).accept();
    anew.media.await(Floor.TAKEN);
    alice.isHeardBy(anew.media);
    dissolve(alice);
    anew.ok("BYE");
  }

  @Test
  void anAlertInAReinviteThatTimedOutFollowsByMessage() {
    team("", alice, bob);
    change(alice, call(alice, bob).get(0), 200, EMERGENCY, ALERT);
    bob.link.send(bob.response(bob.link.expect("INVITE"), 408));
    for (Sip next : List.of(bob.link.next(), bob.link.next())) {
      if (next.method().equals("BYE")) {
        bob.link.send(bob.response(next, 200));
      }
    }
    alice.ok("BYE");
    lab.expire(Duration.ofSeconds(10));
    assertThat(told(bob, "MESSAGE", "alert=true").element("mcptt-calling-user-id"))
        .isEqualTo(alice.id);
  }

  @Test
  void aClientIsAffiliatingAndHasAPlaceLessUntilThePartnerRefuses() {
    Ue carol = user("carol", "'maxAffiliations':1,").ready();
    Sip invite =
        carol.link.send(
            carol.inviteRequest(group, EMERGENCY).replace(Lab.id(group), county.id(group)));
    carol.link.expect("SIP/2.0 100");
    PartnerLeg far = PartnerLeg.invited(county);
    assertThat(affiliationsOf(carol)).contains(county.id(group), "\"affiliating\"");
    Sip alert = Urgent.message(carol, "other", ALERT).replace(Lab.id("other"), county.id("other"));
    assertThat(carol.ask(alert, 486).warning()).startsWith("102 ");
    county.expectNo("PUBLISH ");
    far.answer(far.response(far.invite, 403));
    assertThat(carol.outcomeOf(invite).status()).isEqualTo(403);
    assertThat(affiliationsOf(carol)).doesNotContain(county.id(group));

    alert = carol.link.send(carol.again(alert));
    Sip passed = county.await("MESSAGE ");
    assertThat(affiliationsOf(carol)).contains(county.id("other"), "\"affiliating\"");
    county.send(county.response(passed, 403));
    assertThat(carol.outcomeOf(alert).status()).isEqualTo(403);
    assertThat(affiliationsOf(carol)).doesNotContain(county.id("other"));
  }

  private static String affiliationsOf(Ue ue) {
    ue.ask(ue.subscribeRequest("presence").set("Expires", 0), 200);
    return ue.ok("NOTIFY").body();
  }

  @Test
  void aStrangersCancellationLearnsNothing() {
    team("", alice);
    bob.register();
    alice.ask(alice.inviteRequest(group, EMERGENCY), 480);
    Sip refusal = bob.ask(Urgent.message(bob, group, NO_EMERGENCY), 403);
    assertThat(refusal.warning()).startsWith("120 ");
    assertThat(refusal.body()).isEmpty();
  }

  @Test
  void onlyAnAlertThatIsGrantedLeavesAPosition() {
    team("'allowEmergencyAlert':false,", alice);
    alice.ask(locatedAlert(), 403);
    assertThat(lab.get("locations")).doesNotContain(alice.id);
    putGroup(group, "", member(alice));
    alice.ask(locatedAlert(), 200);
    alice.ok("MESSAGE");
    assertThat(lab.get("users/" + alice.name + "/location"))
        .containsPattern("\"emergency\" ?: ?true");
  }

  @Test
  void anEmergencyWhoseCallFailsLeavesItsPosition() {
    team("", alice);
    String info =
        Bodies.info(
            Bodies.bare("session-type", "prearranged"),
            Bodies.uri("mcptt-request-uri", Lab.id(group)),
            EMERGENCY);
    alice.ask(
        alice
            .inviteRequest(group)
            .body(Bodies.SDP, alice.sdp(Ue.TALK_AT_ONCE), Bodies.INFO, info, LOCATION, REPORT),
        480);
    assertThat(lab.get("locations")).contains(alice.id);
  }

  private Sip locatedAlert() {
    Sip alert = Urgent.message(alice, group, ALERT);
    return alert.body(Bodies.INFO, alert.body(), LOCATION, REPORT);
  }

  @Test
  void aRefusedPublishDisplacesNoBinding() {
    team("", alice);
    Ue spare = handset(alice.name, "UDP").register();
    spare.clientId = alice.clientId;
    spare.ask(spare.settingsRequest("manual").add("SIP-If-Match", "unknown"), 412);
    spare.ask(spare.affiliationRequest("2", group).add("SIP-If-Match", "unknown"), 412);
    spare.ask(spare.affiliationRequest("3", group).set("Expires", 60), 423);
    assertThat(spare.register(spare.registerRequest().remove("Contact")).toString())
        .contains(alice.contactUri());
  }

  @Test
  void theByeThatEndsACallPassesOnItsReasonAlone() {
    team("", alice, bob);
    List<Call> calls = call(alice, bob);
    String reason = "authentication of the MIKEY-SAKE I_MESSAGE failed";
    String info =
        Bodies.info(
            Bodies.uri("mcptt-calling-user-id", bob.id),
            NO_EMERGENCY,
            Bodies.bare("anyExt", Bodies.bare("release-reason", reason)));
    alice.ask(calls.get(0).request("BYE").body(Bodies.INFO, info), 200);
    Sip bye = bob.ok("BYE");
    assertThat(bye.element("release-reason")).isEqualTo(reason);
    assertThat(bye.body()).doesNotContain(bob.id, "emergency-ind");
  }

  @Test
  void theReasonOfAByeCrossesToAndFromAPartnersGroup() {
    String info =
        Bodies.info(Bodies.bare("anyExt", Bodies.bare("release-reason", "administrator-action")));
    alice.ready();
    Sip invite =
        alice.link.send(alice.inviteRequest(group).replace(Lab.id(group), county.id(group)));
    PartnerLeg leg = PartnerLeg.invited(county).accept();
    alice.ask(alice.answered(invite).request("BYE").body(Bodies.INFO, info), 200);
    assertThat(leg.ok("BYE").element("release-reason")).isEqualTo("administrator-action");

    leg = PartnerLeg.inviting(county, alice, "sheriff");
    leg.invite.set("Supported", "timer");
    leg.send();
    alice.accept();
    leg.answered();
    county.ask(leg.request("BYE").body(Bodies.INFO, info), 200);
    assertThat(alice.ok("BYE").element("release-reason")).isEqualTo("administrator-action");

    leg = PartnerLeg.inviting(county, alice, "sheriff");
    leg.invite.set("Supported", "timer");
    leg.send();
    Call call = alice.accept();
    leg.answered();
    alice.ask(call.request("BYE").body(Bodies.INFO, info), 200);
    assertThat(leg.ok("BYE").element("release-reason")).isEqualTo("administrator-action");
  }

  @Test
  void aByeWithABrokenBodyEndsTheCallAllTheSame() {
    team("", alice, bob);

    bob.ask(call(alice, bob).get(1).request("BYE").body(Bodies.INFO, "<broken"), 200);
    assertThat(alice.ok("BYE").body()).isEmpty();
  }
}
