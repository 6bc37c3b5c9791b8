package org.tenfour.sip;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tenfour.sip.Urgent.ALERT;
import static org.tenfour.sip.Urgent.EMERGENCY;
import static org.tenfour.sip.Urgent.INFO_PENDING;
import static org.tenfour.sip.Urgent.NO_ALERT;
import static org.tenfour.sip.Urgent.NO_EMERGENCY;
import static org.tenfour.sip.Urgent.NO_PERIL;
import static org.tenfour.sip.Urgent.PERIL;
import static org.tenfour.sip.Urgent.indications;
import static org.tenfour.sip.Urgent.without;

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
import org.tenfour.lab.Sip;
import org.tenfour.lab.Ue;
import org.tenfour.location.Xmllint;

/**
 * The originating participating function towards a partner's group (TS 29.379 10.1.3.1, 10.2.2).
 */
@ArquillianTest
class CallToPartnerTest extends BetweenSystems {
  private static final String LOCATION = "application/vnd.3gpp.mcptt-location-info+xml";

  private Ue alice = user("alice").ready();
  private Sip invite;
  private PartnerLeg far;

  @Deployment
  static WebArchive deployment() {
    return application();
  }

  private Sip abroad(Sip request) {
    return request.replace(Lab.id(group), county.id(group));
  }

  private Sip request(String... elements) {
    return abroad(alice.inviteRequest(group, elements));
  }

  private void dial(Sip request) {
    invite = alice.link.send(request);
    alice.link.expect("SIP/2.0 100");
    far = PartnerLeg.invited(county);
  }

  private Call connect(Sip request) {
    dial(request);
    far.accept();
    return answered();
  }

  private Call answered() {
    Call call = alice.answered(invite);
    alice.expectSilence();
    return call;
  }

  private void end(Call call) {
    call.hangUp();
    far.ok("BYE");
  }

  /** A partner's yes completes an implicit affiliation, which the server then publishes. */
  private void isAffiliated() {
    Sip subscribe = new PartnerPresence(county).confirm();
    assertThat(subscribe.element("mcptt-calling-user-id")).isEqualTo(alice.id);
    assertThat(subscribe.element("mcptt-request-uri")).isEqualTo(county.id(group));
  }

  /** Alice's re-INVITE, as it reaches the partner. */
  private Sip change(Call call, String... elements) {
    invite = alice.link.send(Urgent.reinvite(alice, call, PartnerLeg.FLOOR, elements));
    Sip passed = far.expect("INVITE ");
    assertThat(passed.element("mcptt-calling-user-id")).isEqualTo(alice.id);
    assertThat(passed.element("mcptt-request-uri")).isEqualTo(county.id(group));
    return passed;
  }

  private Sip changed(Call call, Sip response) {
    far.answer(response);
    Sip outcome = alice.outcomeOf(invite);
    assertThat(outcome.status()).isEqualTo(response.status());
    if (outcome.status() == 200) {
      call.ack(outcome);
    }
    return outcome;
  }

  @Test
  void passesOnABroadcastItsWarningsFloorAndVoiceAndLeavesNoTimer() throws Exception {
    int timers = lab.clock().pending();
    dial(
        request(Bodies.bare("broadcast-ind", true), alias(Lab.id("not-hers")))
            .add("Privacy", "id"));
    assertThat(far.invite.element("broadcast-ind")).isEqualTo("true");
    assertThat(far.invite.element("functional-alias-URI")).isNull();
    assertThat(far.invite.header("Privacy")).isEqualTo("id");
    far.answer(
        warned(far.acceptance(far.invite), "122 too many participants")
            .add("P-Answer-State", "Unconfirmed"));
    Call call = answered();
    assertThat(call.fromServer.warning()).isEqualTo("122 too many participants");
    assertThat(call.fromServer.header("P-Answer-State")).isEqualTo("Unconfirmed");
    alice.isHeardBy(far.media);
    far.media.send(Floor.of(Floor.REVOKE).with(Floor.CAUSE, 2));
    assertThat(alice.expect(Floor.REVOKE).number(Floor.CAUSE)).isEqualTo(2);
    alice.send(Floor.request(3));
    assertThat(far.media.expect(Floor.REQUEST).number(Floor.PRIORITY) >> 8).isEqualTo(3);
    end(call);
    lab.assertNoCallIsLeft();
    Lab.eventually().until(() -> lab.clock().pending() <= timers);
    Xmllint.assertValid(1, far.invite);
  }

  @Test
  void passesOnTheCallersLocationOnceAndDropsABadOne() {
    String report =
        """
        <location-info xmlns="urn:3gpp:ns:mcpttLocationInfo:1.0"><Report ReportType="NonEmergency">
        <CurrentLocation><CurrentCoordinate><longitude><threebytes>1234567</threebytes></longitude>
        <latitude><threebytes>4567890</threebytes></latitude></CurrentCoordinate></CurrentLocation>
        </Report></location-info>""";
    assertThat(passedOn(report)).containsOnlyOnce(LOCATION).contains("1234567", "4567890");
    assertThat(passedOn(report, EMERGENCY, ALERT)).containsOnlyOnce(LOCATION).contains("4567890");
    assertThat(passedOn("<location-info")).doesNotContain(LOCATION);
  }

  private String passedOn(String location, String... elements) {
    String info =
        Bodies.info(
            Bodies.bare("session-type", "prearranged"),
            Bodies.uri("mcptt-request-uri", county.id(group)),
            String.join("", elements));
    dial(
        request()
            .body(Bodies.SDP, alice.sdp(PartnerLeg.FLOOR), Bodies.INFO, info, LOCATION, location));
    far.answer(far.response(far.invite, 486));
    assertThat(alice.outcomeOf(invite).status()).isEqualTo(486);
    return far.invite.body();
  }

  @Test
  void relaysARefusalWithItsWarningButNotOneAboutTheHop() {
    dial(request());
    far.answer(warned(far.response(far.invite, 403), "120 user is not affiliated to this group"));
    Sip refusal = alice.outcomeOf(invite);
    assertThat(refusal.status()).isEqualTo(403);
    assertThat(refusal.warning()).isEqualTo("120 user is not affiliated to this group");

    dial(request(EMERGENCY));
    far.answer(far.response(far.invite, 403).body(Bodies.INFO, Bodies.info(NO_EMERGENCY)));
    assertThat(indications(alice.outcomeOf(invite))).isEqualTo("emergency=false");

    dial(request());
    far.answer(far.response(far.invite, 503));
    assertThat(alice.outcomeOf(invite).status()).isEqualTo(480);
    assertThat(alice.ask(request().replace(county.domain, "nowhere.example"), 404).warning())
        .startsWith("142 ");
    county.expectNo("PUBLISH"); // a refused emergency affiliates nobody
  }

  @Test
  void passesOnACancelAndEndsACallWhose200CrossesIt() {
    for (boolean crosses : List.of(false, true)) {
      dial(request());
      county.send(far.response(far.invite, 100));
      alice.link.send(Ue.sameTransaction("CANCEL", invite));
      List<Sip> answers = List.of(alice.link.next(), alice.link.next());
      assertThat(answers).extracting(Sip::status).containsExactlyInAnyOrder(200, 487);
      alice.link.send(
          Ue.sameTransaction("ACK", invite)
              .set("To", answers.get(answers.get(0).status() == 487 ? 0 : 1).header("To")));
      if (crosses) {
        far.ok("CANCEL");
        far.accept().ok("BYE");
      } else {
        far.cancelled();
      }
    }
  }

  @Test
  void keepsTheWordsOfACallerWhoHasGoneBeforeThePartnerAnswers() {
    dial(request());
    far.sayUnconfirmed();
    Call call = answered();
    byte[] words = alice.speak();
    alice.send(Floor.of(Floor.RELEASE));
    call.hangUp();
    county.expectNo("CANCEL");

    far.accept();
    assertThat(far.media.voice.receive()).isEqualTo(words);
    playOut();
    far.media.expect(Floor.RELEASE);
    far.ok("BYE");
  }

  /** Kept speech leaves at the pace of the server's clock. */
  private void playOut() {
    Lab.eventually()
        .until(
            () -> {
              lab.clock().skip(Duration.ofMillis(20));
              return lab.gauge("tenfour_media_ports") == 0;
            });
  }

  @Test
  void takesBackAnEarlyGrantThatThePartnerDoesNotMake() {
    dial(request());
    far.sayUnconfirmed();
    Call call = answered();
    far.answer(
        warned(far.acceptance(far.invite), "123 MCPTT session already exists")
            .replace(";mc_granted", ""));
    alice.expect(Floor.REVOKE);
    end(call);
  }

  @Test
  void grantsByFloorControlWhereSdpMayNotAndEndsAnEarlyCallThatIsRefused() {
    dial(request().replace(";mc_granted", ""));
    far.sayUnconfirmed();
    assertThat(answered().fromServer.body())
        .contains("mc_implicit_request")
        .doesNotContain("mc_granted");
    assertThat(alice.expect(Floor.GRANTED).number(Floor.DURATION)).isEqualTo(30);
    alice.speak();
    far.answer(far.response(far.invite, 480));
    alice.ok("BYE");
  }

  @Test
  void rejoinsByThePartnersSessionIdentityAlsoAfterAnEarlyAnswer() {
    dial(request());
    county.send(
        far.progress(far.invite)
            .add("P-Answer-State", "Unconfirmed")
            .set("Contact", "<" + county.controlling + ";gr=early>"));
    far.ok("PRACK");
    Call first = answered();
    far.accept();
    end(first);
    end(connect(request())); // which is given the identity of the 200

    end(connect(request().uri(first.target())));
    assertThat(far.invite.startLine())
        .isEqualTo("INVITE " + county.controlling + ";gr=lab SIP/2.0");
    alice.ask(request().uri(Ue.PSI + ";gr=unknown"), 404);
  }

  @Test
  void followsOneRedirection() {
    String target = county.id("non-controlling") + ";transport=udp";
    dial(request());
    redirect(target);
    far = PartnerLeg.invited(county);
    assertThat(far.invite.startLine()).isEqualTo("INVITE " + target + " SIP/2.0");
    assertThat(far.invite.element("mcptt-request-uri")).isEqualTo(county.id("north"));
    assertThat(far.invite.element("mcptt-calling-user-id")).isEqualTo(alice.id);
    far.accept();
    Call call = answered();
    alice.isHeardBy(far.media);
    end(call);

    dial(request());
    redirect("sip:someone@elsewhere.example");
    far = PartnerLeg.invited(county);
    assertThat(far.invite.startLine()).isEqualTo("INVITE " + county.controlling + " SIP/2.0");
    redirect(target);
    assertThat(alice.outcomeOf(invite).status()).isEqualTo(480);
  }

  private void redirect(String target) {
    far.answer(
        far.response(far.invite, 302)
            .set("Contact", "<" + target + ">")
            .body(
                Bodies.INFO,
                Bodies.info(
                    Bodies.bare("session-type", "prearranged"),
                    Bodies.uri("mcptt-request-uri", county.id("north")))));
  }

  @Test
  void givesUpOnAPartnerThatNeverAnswersAndOnOneThatIsDown() {
    dial(request());
    county.send(far.response(far.invite, 100));
    lab.expire(Duration.ofMinutes(3));
    assertThat(alice.outcomeOf(invite).status()).isEqualTo(480);
    far.cancelled();

    takeDown();
    assertThat(alice.ask(request(), 480).warning()).contains(county.domain);
    dial(request(EMERGENCY));
    far.answer(far.response(far.invite, 503));
    assertThat(alice.outcomeOf(invite).status()).isEqualTo(480);
  }

  @Test
  void eachHopHasASessionTimerOfItsOwn() {
    dial(request());
    far.answer(far.acceptance(far.invite).set("Session-Expires", "600;refresher=uac"));
    Call call = answered();
    call.ack(alice.ask(Urgent.reinvite(alice, call, PartnerLeg.FLOOR), 200));
    county.expectNo("INVITE");
    lab.expire(Duration.ofSeconds(300));
    far.answer(far.acceptance(far.expect("INVITE ")).set("Session-Expires", "600;refresher=uas"));
    alice.expectSilence();
    lab.expire(Duration.ofSeconds(568));
    far.ok("BYE");
    alice.ok("BYE");
  }

  @Test
  void endsTheCallsThatARestartedOrDeletedPartnerHasLost() {
    connect(request());
    county.stop();
    county.start();
    county.probe();
    far.answer(far.response(far.expect("INVITE "), 481));
    alice.ok("BYE");
    far.ok("BYE");

    connect(request());
    lab.delete("partners/" + county.domain);
    alice.ok("BYE");
    far.ok("BYE");
  }

  @Test
  void upgradesAndCancelsAndHearsOfOthersDoingSo() throws Exception {
    Call call = connect(request());
    Sip upgrade = change(call, EMERGENCY, ALERT);
    assertThat(upgrade.header("Resource-Priority")).isEqualTo("mcpttp.15");
    assertThat(indications(upgrade)).isEqualTo("emergency=true alert=true");
    changed(call, far.acceptance(upgrade));

    Sip cancel = change(call, NO_EMERGENCY, NO_ALERT);
    assertThat(cancel.header("Resource-Priority")).isEqualTo("mcpttp.0");
    assertThat(
            indications(
                changed(call, far.response(cancel, 403).body(Bodies.INFO, Bodies.info(EMERGENCY)))))
        .isEqualTo("emergency=true");
    changed(call, far.acceptance(change(call, NO_EMERGENCY)));

    far.change(200, Bodies.uri("mcptt-calling-user-id", county.id("zoe")), PERIL);
    assertThat(
            Urgent.invited(alice, "mcpttp.8", "imminentperil=true")
                .fromServer
                .element("mcptt-calling-user-id"))
        .isEqualTo(county.id("zoe"));
    far.change(200, NO_PERIL);
    Urgent.invited(alice, "mcpttp.0", "imminentperil=false");
    alice.expectSilence();
    county.expectNo("INVITE");
    end(call);
    Xmllint.assertValid(2, upgrade);
    Xmllint.assertValid(1, cancel);
  }

  @Test
  void relaysTheInfoThatFollowsWarning149() {
    Call call = connect(request());
    assertThat(
            changed(call, warned(far.acceptance(change(call, EMERGENCY, ALERT)), INFO_PENDING))
                .warning())
        .isEqualTo(INFO_PENDING);
    county.ask(
        far.request("INFO")
            .add("Info-Package", "g.3gpp.mcptt-info")
            .body(Bodies.INFO, Bodies.info(EMERGENCY, NO_ALERT)),
        200);
    Urgent.told(alice, "INFO", "emergency=true alert=false");

    invite = alice.link.send(Urgent.reinvite(alice, call, "mc_priority=2"));
    Sip later = far.expect("INVITE ");
    assertThat(later.header("Resource-Priority")).isEqualTo("mcpttp.15");
    changed(call, far.acceptance(later));
    end(call);
  }

  @Test
  void holdsAUserToTheirOwnPermissions() {
    alice = user("bob", without("allow-emergency-group-call")).ready();
    assertThat(indications(alice.ask(request(EMERGENCY), 403)))
        .isEqualTo("emergency=false alert=false");
    Call call = connect(request());
    Urgent.change(alice, call, 403, EMERGENCY);
    Urgent.change(alice, call, 403, NO_EMERGENCY, Bodies.uri("originated-by", county.id("zoe")));
    county.expectNo("INVITE");
    end(call);

    alice = user("carol", without("allow-activate-emergency-alert")).ready();
    alice.ask(abroad(Urgent.message(alice, group, ALERT)), 403);
    county.expectNo("MESSAGE");
    call = connect(request());
    Sip upgrade = change(call, EMERGENCY, ALERT);
    assertThat(indications(upgrade)).isEqualTo("emergency=true alert=false");
    assertThat(changed(call, far.acceptance(upgrade)).warning()).isEqualTo(INFO_PENDING);
    Urgent.told(alice, "INFO", "emergency=true alert=false");
    end(call);
  }

  @Test
  void joinsAChatGroupWhosePriorityThePartnerCorrects() {
    dial(abroad(Urgent.chat(alice, group)).add("Supported", "100rel"));
    assertThat(far.invite.element("session-type")).isEqualTo("chat");
    county.send(far.progress(far.invite).body(Bodies.SDP, far.media.sdp(PartnerLeg.FLOOR)));
    far.ok("PRACK");
    county.ask(
        far.request("UPDATE")
            .add("Resource-Priority", "mcpttp.15")
            .body(Bodies.SDP, far.media.sdp(PartnerLeg.FLOOR)),
        200);
    far.answer(far.response(far.invite, 200));

    Sip progress = alice.link.expect("SIP/2.0 183");
    alice.useMediaOf(progress);
    Call call = Call.outgoing(alice, progress);
    Sip update =
        Urgent.provoke(
            alice,
            call.request("PRACK").add("RAck", progress.header("RSeq") + " 1 INVITE"),
            "UPDATE");
    assertThat(update.header("Resource-Priority")).isEqualTo("mcpttp.15");
    alice.link.send(alice.response(update, 200).body(Bodies.SDP, alice.sdp(PartnerLeg.FLOOR)));
    call.ack(alice.link.expect("SIP/2.0 200"));
    far.media.isHeardBy(alice);
    isAffiliated();
    end(call);
  }

  @Test
  void sendsAnAlertAndItsCancellationAndRelaysTheAnswers() throws Exception {
    Sip alert = alice.link.send(abroad(Urgent.message(alice, group, ALERT)));
    Sip passed = message(county.controlling);
    assertThat(alice.outcomeOf(alert).status()).isEqualTo(200);
    assertThat(indications(passed)).isEqualTo("alert=true");
    assertThat(passed.element("mcptt-request-uri")).isEqualTo(county.id(group));
    assertThat(passed.element("mcptt-calling-user-id")).isEqualTo(alice.id);
    assertThat(passed.element("mcptt-client-id")).isEqualTo(alice.clientId);
    isAffiliated();

    Sip cancel = alice.link.send(abroad(Urgent.message(alice, group, NO_ALERT)));
    county.send(
        county.response(county.await("MESSAGE "), 403).body(Bodies.INFO, Bodies.info(ALERT)));
    Sip refusal = alice.outcomeOf(cancel);
    assertThat(refusal.status()).isEqualTo(403);
    assertThat(indications(refusal)).isEqualTo("alert=true");
    Xmllint.assertValid(2, passed);
  }

  @Test
  void passesOnARequestForARemotelyInitiatedCall() throws Exception {
    alice.ask(listing(abroad(Urgent.message(alice, group, REQUEST)), county.id("zoe")), 403);
    Ue desk = user("desk", MAY_ASK).ready();
    Sip request =
        desk.link.send(
            listing(abroad(Urgent.message(desk, group, REQUEST, NO_ALERT)), county.id("zoe")));
    Sip passed = county.await("MESSAGE " + county.controlling);
    assertThat(passed.element("mcptt-calling-user-id")).isEqualTo(desk.id);
    assertThat(passed.element("mcptt-request-uri")).isEqualTo(county.id(group));
    assertThat(passed.body())
        .contains("group-call-request", county.id("zoe"))
        .doesNotContain("alert-ind");
    county.send(county.response(passed, 501));
    assertThat(desk.outcomeOf(request).status()).isEqualTo(501);
    Xmllint.assertValid(2, passed);
  }
}
