package org.tenfour.sip;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tenfour.sip.Privately.KEYS;
import static org.tenfour.sip.Privately.TO_ALIAS;
import static org.tenfour.sip.Privately.cancelled;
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
import static org.tenfour.sip.Urgent.ALERT;
import static org.tenfour.sip.Urgent.EMERGENCY;
import static org.tenfour.sip.Urgent.INFO_PENDING;
import static org.tenfour.sip.Urgent.NO_ALERT;
import static org.tenfour.sip.Urgent.NO_EMERGENCY;
import static org.tenfour.sip.Urgent.change;
import static org.tenfour.sip.Urgent.indications;
import static org.tenfour.sip.Urgent.invited;
import static org.tenfour.sip.Urgent.reinvite;
import static org.tenfour.sip.Urgent.told;
import static org.tenfour.sip.Urgent.without;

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
import org.tenfour.location.Xmllint;

/** Private calls across partners (TS 29.379 11), with the controlling function at either side. */
@ArquillianTest
class PrivatePartnerTest extends InContainer {
  private final Ue alice = on(user("alice"), "manual");
  private final PartnerSystem county = partner("TCP");
  private final String zoe = county.id("zoe");

  @Deployment
  static WebArchive deployment() {
    return EmbeddedContainer.application("floor.t1=6s");
  }

  /** Zoe's call, from her participating function to our controlling one. */
  private PartnerLeg calling(String target, String... elements) {
    PartnerLeg leg = PartnerLeg.calling(county, "zoe", "unused");
    String info =
        Bodies.info(
            Bodies.bare("session-type", "private"),
            Bodies.uri("mcptt-calling-user-id", zoe),
            String.join("", elements));
    leg.invite.body(
        Bodies.SDP, leg.media.sdp(Ue.TALK_AT_ONCE), Bodies.INFO, info, Bodies.LISTS, list(target));
    return leg;
  }

  /** Zoe's call, from the partner's controlling function to our terminating one. */
  private PartnerLeg inviting(String... elements) {
    PartnerLeg leg = PartnerLeg.inviting(county, alice, "unused", elements);
    leg.invite
        .replace(">prearranged<", ">private<")
        .replace(Bodies.uri("mcptt-calling-group-id", county.id("unused")), "");
    return leg;
  }

  private void partnerControls() {
    county.enrol("'controlsPrivateCalls':true,").awaitState("up");
  }

  private void profile(String fields) {
    lab.put("users/" + alice.name, "{" + fields + "'displayName':'x'}");
  }

  @Test
  void weControlACallToAPartnersUser() throws Exception {
    Sip invite = alice.link.send(invite(alice, zoe).add("Answer-Mode", "Manual"));
    alice.link.expect("SIP/2.0 100");
    PartnerLeg leg = PartnerLeg.invited(county);
    assertThat(leg.invite.startLine()).contains(county.terminating);
    assertThat(leg.invite.header("Contact")).contains("isfocus");
    assertThat(leg.invite.headers("Answer-Mode")).containsExactly("Manual");
    assertThat(leg.invite.header("Referred-By")).contains(PartnerSystem.SERVER_CONTROLLING);
    assertThat(leg.invite.element("mcptt-request-uri")).isEqualTo(zoe);
    assertThat(leg.invite.element("mcptt-calling-user-id")).isEqualTo(alice.id);
    county.send(leg.response(leg.invite, 180));
    alice.link.expect("SIP/2.0 180");
    leg.accept().media.expect(Floor.TAKEN);
    Call call = alice.answered(invite);
    alice.isHeardBy(leg.media);

    change(alice, call, 200, EMERGENCY, ALERT);
    Sip upgrade = leg.reinvited();
    assertThat(indications(upgrade)).isEqualTo("emergency=true alert=true");
    assertThat(upgrade.header("Resource-Priority")).isEqualTo("mcpttp.15");
    assertThat(upgrade.element("mc-org")).isEqualTo(Lab.DOMAIN);
    assertThat(upgrade.element("mcptt-calling-user-id")).isEqualTo(alice.id);
    change(alice, call, 200, NO_EMERGENCY, NO_ALERT);
    Sip calm = leg.reinvited();
    assertThat(indications(calm)).isEqualTo("emergency=false alert=false");
    assertThat(calm.header("Resource-Priority")).isEqualTo("mcpttp.0");
    call.hangUp();
    leg.ok("BYE");
    Xmllint.assertValid(1, leg.invite, calm);
    Xmllint.assertValid(2, upgrade);
  }

  @Test
  void aPartnersProgressAndRefusalReachTheCallerInEitherRole() {
    for (int role = 0; role < 2; role++) {
      Sip invite = alice.link.send(invite(alice, zoe));
      alice.link.expect("SIP/2.0 100");
      PartnerLeg leg = PartnerLeg.invited(county);
      assertThat(leg.invite.header("Answer-Mode")).isEqualTo(role == 0 ? "Auto" : null);
      county.send(
          leg.response(leg.invite, 181).add("Warning", "399 county \"175 call is forwarded\""));
      assertThat(alice.link.expect("SIP/2.0 181").warning()).startsWith("175 ");
      leg.answer(
          leg.response(leg.invite, 403).add("Warning", "399 county \"127 not to be called\""));
      assertThat(outcome(alice.outcomeOf(invite))).isEqualTo("403 127 not to be called");

      invite = alice.link.send(invite(alice, zoe));
      alice.link.expect("SIP/2.0 100");
      leg = PartnerLeg.invited(county);
      county.send(leg.response(leg.invite, 180));
      alice.link.expect("SIP/2.0 180");
      alice.ask(Ue.sameTransaction("CANCEL", invite), 200);
      assertThat(alice.outcomeOf(invite).status()).isEqualTo(487);
      leg.cancelled();
      partnerControls();
    }
  }

  @Test
  void weControlACallFromAPartnersUser() {
    PartnerLeg leg = calling(alice.id).send();
    Sip offer = rings(alice);
    assertThat(offer.element("mcptt-calling-user-id")).isEqualTo(zoe);
    assertThat(leg.expect("SIP/2.0 180").header("Contact")).contains("isfocus");
    alice.accept(offer, alice.acceptance(offer));
    assertThat(leg.answered().body()).contains("mc_granted");
    assertThat(alice.expect(Floor.TAKEN).text(Floor.GRANTED_PARTY)).isEqualTo(zoe);
    leg.media.isHeardBy(alice);

    leg.change(200, EMERGENCY);
    invited(alice, "mcpttp.15", "emergency=true alert=false");
    leg.change(200, NO_EMERGENCY);
    invited(alice, "mcpttp.0", "emergency=false");
    leg.hangUp();
    alice.ok("BYE");
  }

  @Test
  void ourControllingFunctionChecksAPartnersRequest() {
    PartnerLeg listless = calling(alice.id);
    listless.invite.replace(Bodies.LISTS, "text/plain");
    assertThat(listless.refused(403).warning()).startsWith("145 ");
    assertThat(calling(alice.id + "\"/><entry uri=\"" + Lab.id("x")).refused(403).warning())
        .startsWith("145 ");
    PartnerLeg mute = calling(alice.id);
    mute.invite.replace("AMR-WB", "PCMU");
    mute.refused(488);
    PartnerLeg pushy = calling(alice.id);
    pushy.invite.add("Resource-Priority", "mcpttp.15");
    pushy.refused(403);
    PartnerLeg impostor = calling(alice.id);
    impostor.invite.replace(zoe, Lab.id("chief"));
    assertThat(impostor.refused(403).warning()).contains("only for its own domain");
    PartnerSystem third = partner("TCP");
    calling(third.id("max")).refused(404);
    third.expectSilence();

    lab.put(
        "users/zoe",
        "{" + without("allow-emergency-private-call") + "'id':'" + zoe + "','password':null}");
    assertThat(indications(calling(alice.id, EMERGENCY).refused(403)))
        .isEqualTo("emergency=false alert=false");
    lab.delete("users/zoe");
    alice.expectSilence();
  }

  @Test
  void aPartnerIsToldWhoHoldsOurAlias() {
    String chief = unique("chief");
    lab.put("functional-aliases/" + chief, "{'users':['" + alice.id + "']}");
    alice.ask(FunctionalAliasTest.activation(alice, chief), 200);
    assertThat(
            calling(Lab.id(chief), extensions(TO_ALIAS)).refused(300).element("mcptt-request-uri"))
        .isEqualTo(alice.id);

    PartnerLeg leg =
        calling(alice.id, extensions(Bodies.uri("called-functional-alias-URI", Lab.id(chief))))
            .send();
    assertThat(alice.accept().fromServer.element("called-functional-alias-URI"))
        .isEqualTo(Lab.id(chief));
    leg.answered();
    leg.hangUp();
    alice.ok("BYE");
  }

  @Test
  void aPartnerControlsOurUsersCall() throws Exception {
    partnerControls();
    profile(without("allow-activate-emergency-alert"));
    Sip invite =
        alice.link.send(
            invite(alice, zoe, EMERGENCY, ALERT)
                .add("Answer-Mode", "Auto")
                .replace("m=audio", KEYS + "m=audio"));
    PartnerLeg leg = PartnerLeg.invited(county);
    assertThat(leg.invite.startLine()).contains(county.controlling);
    assertThat(leg.invite.header("Contact")).doesNotContain("isfocus");
    assertThat(leg.invite.header("Answer-Mode")).isEqualTo("Auto");
    assertThat(leg.invite.header("Resource-Priority")).isEqualTo("mcpttp.15");
    assertThat(leg.invite.body()).contains("uri=\"" + zoe + "\"", "mc_implicit_request", KEYS);
    assertThat(leg.invite.element("mcptt-calling-user-id")).isEqualTo(alice.id);
    assertThat(indications(leg.invite)).isEqualTo("emergency=true alert=false");
    leg.accept();
    Call call = alice.answered(invite);
    assertThat(call.fromServer.warning()).isEqualTo(INFO_PENDING);
    told(alice, "INFO", "emergency=true alert=false");
    alice.isHeardBy(leg.media);
    leg.media.send(Floor.of(Floor.IDLE));
    alice.expect(Floor.IDLE);

    Sip cancel = alice.link.send(reinvite(alice, call, "mc_queueing", NO_EMERGENCY));
    Sip passed = leg.reinvited();
    assertThat(indications(passed)).isEqualTo("emergency=false");
    assertThat(passed.header("Resource-Priority")).isEqualTo("mcpttp.0");
    call.ack(alice.outcomeOf(cancel));
    profile(without("allow-emergency-private-call"));
    change(alice, call, 403, EMERGENCY);
    leg.hangUp();
    alice.ok("BYE");
    alice.ask(invite(alice, zoe, EMERGENCY), 403);
    county.expectNo("INVITE");
    Xmllint.assertValid(2, leg.invite);
    Xmllint.assertValid(1, passed);
  }

  @Test
  void aCallToAPartnersAliasFollowsItsChoice() {
    Sip invite = alice.link.send(invite(alice, county.id("chief"), extensions(TO_ALIAS)));
    PartnerLeg asked = PartnerLeg.invited(county);
    assertThat(asked.invite.startLine()).contains(county.controlling);
    assertThat(asked.invite.element("call-to-functional-alias-ind")).isEqualTo("true");
    asked.answer(
        asked
            .response(asked.invite, 300)
            .body(Bodies.INFO, Bodies.info(Bodies.uri("mcptt-request-uri", zoe))));

    PartnerLeg leg = PartnerLeg.invited(county);
    assertThat(leg.invite.body()).contains("uri=\"" + zoe + "\"");
    assertThat(leg.invite.element("called-functional-alias-URI")).isEqualTo(county.id("chief"));
    leg.answer(
        leg.response(leg.invite, 300)
            .body(Bodies.INFO, Bodies.info(Bodies.uri("mcptt-request-uri", zoe))));
    assertThat(alice.outcomeOf(invite).status()).isEqualTo(480);
  }

  @Test
  void aPartnerControlsACallToOurUser() throws Exception {
    PartnerLeg leg = inviting(EMERGENCY, NO_ALERT).send();
    Sip offer = rings(alice);
    assertThat(offer.element("session-type")).isEqualTo("private");
    assertThat(offer.element("mcptt-calling-user-id")).isEqualTo(zoe);
    assertThat(offer.header("Resource-Priority")).isEqualTo("mcpttp.15");
    assertThat(leg.expect("SIP/2.0 180").header("Contact"))
        .contains("+g.3gpp.mcptt")
        .doesNotContain("isfocus");
    Call call = alice.accept(offer, alice.acceptance(offer));
    Sip ok = leg.answered();
    assertThat(ok.header("Session-Expires")).isEqualTo("1800;refresher=uas");
    assertThat(ok.header("Require")).isEqualTo("timer");
    leg.media.isHeardBy(alice);
    alice.send(Floor.request(5));
    leg.media.expect(Floor.REQUEST);

    leg.change(200, NO_EMERGENCY);
    invited(alice, "mcpttp.0", "emergency=false");
    Sip upgrade = alice.link.send(reinvite(alice, call, "mc_queueing", EMERGENCY));
    Sip passed = leg.reinvited();
    assertThat(indications(passed)).isEqualTo("emergency=true");
    assertThat(passed.element("mcptt-calling-user-id")).isEqualTo(alice.id);
    call.ack(alice.outcomeOf(upgrade));
    call.hangUp();
    leg.ok("BYE");
    Xmllint.assertValid(1, offer, ok, passed);
  }

  @Test
  void ourTerminatingFunctionChecksAPartnersInvitation() {
    PartnerLeg unfocused = inviting();
    unfocused.invite.set("Contact", county.contact());
    assertThat(unfocused.refused(403).warning()).startsWith("104 ");
    PartnerLeg astray = inviting();
    astray.invite.replace(alice.id, county.id("max"));
    astray.refused(404);

    PartnerLeg declined = inviting().send();
    reject(alice, alice.response(rings(alice), 480).add("Warning", "399 alice \"110 no\""));
    assertThat(outcome(county.outcomeOf(declined.invite))).startsWith("480 110 ");
    PartnerLeg withdrawn = inviting().send();
    Sip offer = rings(alice);
    withdrawn.expect("SIP/2.0 180");
    withdrawn.cancel();
    cancelled(alice, offer);

    profile(without("allow-private-call-participation"));
    assertThat(inviting().refused(403).warning()).startsWith("127 ");
    profile(without("allow-to-receive-private-call-from-any-user"));
    assertThat(inviting().refused(403).warning()).startsWith("159 ");
  }

  @Test
  void aPartnerForcesAnAnswerOnlyIfItIsAllowedTo() {
    for (boolean allowed : List.of(false, true)) {
      county.enrol("'forceAutoAnswer':" + allowed + ",").awaitState("up");
      for (PartnerLeg leg : List.of(inviting(), calling(alice.id))) {
        leg.invite.add("Priv-Answer-Mode", "Auto").set("Supported", "timer");
        leg.send();
        Sip offer = alice.link.expect("INVITE");
        assertThat(offer.header("Priv-Answer-Mode")).isEqualTo(allowed ? "Auto" : null);
        assertThat(offer.header("Answer-Mode")).isEqualTo(allowed ? null : "Manual");
        reject(alice, alice.response(offer, 486));
        assertThat(county.outcomeOf(leg.invite).status()).isEqualTo(486);
      }
    }
  }

  @Test
  void aPartnersForcedCallWithoutFloorControl() {
    county.enrol("'forceAutoAnswer':true,").awaitState("up");
    PartnerLeg leg = inviting();
    leg.invite
        .add("Priv-Answer-Mode", "Auto")
        .set("Supported", "timer")
        .replace(
            leg.media.sdp(Sip.find(leg.invite.body(), "a=fmtp:MCPTT (.*)")), fullDuplex(leg.media));
    leg.send();
    Sip offer = alice.link.expect("INVITE");
    assertThat(offer.header("Priv-Answer-Mode")).isEqualTo("Auto");
    useVoiceOf(alice, offer);
    reject(alice, alice.response(offer, 200).body(Bodies.SDP, fullDuplex(alice)));
    Sip ok = county.outcomeOf(leg.invite);
    county.ack(ok);
    useVoiceOf(leg.media, ok);
    leg.media.isHeardBy(alice);
    alice.isHeardBy(leg.media);
    county.ask(county.inDialog("BYE", 2, ok), 200);
    alice.ok("BYE");
  }

  @Test
  void ourUsersCallWithoutFloorControlInEitherRole() {
    for (int role = 0; role < 2; role++) {
      Sip invite = alice.link.send(request(alice, "private", fullDuplex(alice), list(zoe)));
      Ue far = county.media("zoe");
      Sip offer = county.await("INVITE");
      useVoiceOf(far, offer);
      county.send(county.response(offer, 200).body(Bodies.SDP, fullDuplex(far)));
      county.await("ACK");
      Sip ok = alice.outcomeOf(invite);
      Call.outgoing(alice, ok).ack(ok);
      useVoiceOf(alice, ok);
      alice.isHeardBy(far);
      far.isHeardBy(alice);
      county.ask(county.inDialog("BYE", 2, offer), 200);
      alice.ok("BYE");
      partnerControls();
    }
  }

  @Test
  void firstToAnswerSpansSystems() {
    Ue bob = on(user("bob"), "manual");
    Sip invite =
        alice.link.send(
            request(alice, "first-to-answer", alice.sdp(Ue.TALK_AT_ONCE), list(bob.id, zoe)));
    Sip lost = rings(bob);
    PartnerLeg leg = PartnerLeg.invited(county).accept();
    assertThat(leg.invite.header("Priv-Answer-Mode")).isEqualTo("Manual");
    cancelled(bob, lost);
    assertThat(alice.answered(invite).fromServer.element("mcptt-called-party-id")).isEqualTo(zoe);
    alice.isHeardBy(leg.media);
    leg.hangUp();
    alice.ok("BYE");
  }

  @Test
  void aPartnerThatControlsIsToldOfHoldAndResume() {
    partnerControls();
    Sip invite = alice.link.send(invite(alice, zoe));
    PartnerLeg leg = PartnerLeg.invited(county).accept();
    Call call = alice.answered(invite);
    String floor = "mc_queueing;mc_priority=15";
    call.ack(alice.ask(reinvite(alice, call, floor).replace("i=speech", "a=sendonly"), 200));
    assertThat(leg.reinvited().body()).contains("a=sendonly");
    call.ack(alice.ask(reinvite(alice, call, floor), 200));
    assertThat(leg.reinvited().body()).contains("a=sendrecv");
    leg.media.isHeardBy(alice);
    call.hangUp();
    leg.ok("BYE");
  }
}
