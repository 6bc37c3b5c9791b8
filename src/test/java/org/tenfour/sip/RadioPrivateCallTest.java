package org.tenfour.sip;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tenfour.sip.Privately.invite;
import static org.tenfour.sip.Privately.on;
import static org.tenfour.sip.Privately.refused;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;
import java.util.List;
import java.util.function.Supplier;
import org.jboss.arquillian.container.test.api.Deployment;
import org.jboss.arquillian.junit5.container.annotation.ArquillianTest;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.junit.jupiter.api.Test;
import org.tenfour.lab.Bodies;
import org.tenfour.lab.Call;
import org.tenfour.lab.DvmPeer;
import org.tenfour.lab.EmbeddedContainer;
import org.tenfour.lab.Floor;
import org.tenfour.lab.InContainer;
import org.tenfour.lab.Lab;
import org.tenfour.lab.PartnerLeg;
import org.tenfour.lab.PartnerSystem;
import org.tenfour.lab.Sip;
import org.tenfour.lab.Ue;
import org.tenfour.lab.UsrpPeer;
import org.tenfour.lab.Voice;
import org.tenfour.lab.WebSocketPeer;

/** Private calls with radios (TS 29.379 chapter 11). */
@ArquillianTest
class RadioPrivateCallTest extends InContainer {
  private static final int ENGINE = 3_100_001;

  /** Also the number of the talkgroup, so that only the private flag tells the two apart. */
  private static final int ALICE = 9;

  private static final int FRAMES = 51;
  private static final String UNIT = "'unit':" + ENGINE;
  private static final String TO_ALICE = "'to':" + ALICE;
  private static final String EMERGENCY = Bodies.flag("emergency-ind", true);

  private final Ue alice = on(user("alice"), "automatic");
  private final String link = unique("hilltop");
  private final String engine = Lab.id(unique("engine"));

  @Deployment
  static WebArchive deployment() {
    return EmbeddedContainer.application("floor.t4=1h");
  }

  private void link(String fields) {
    radioLink(
        link,
        fields
            + "'talkgroups':[{'talkgroup':9,'group':'%s'}],'units':[{%s,'user':'%s'}],'handsets':[{'unit':%d,'user':'%s'}]"
                .formatted(group, UNIT, engine, ALICE, alice.id));
  }

  private WebSocketPeer greeted(String name) {
    WebSocketPeer gateway = closing(WebSocketPeer.silent(lab, name, WebSocketPeer.TOKEN));
    gateway.ok("hello", "'version':1,'privateCalls':true");
    return gateway;
  }

  private WebSocketPeer webSocket() {
    link(WebSocketPeer.FIELDS);
    return greeted(link);
  }

  private UsrpPeer usrp(boolean privateCalls) {
    UsrpPeer gateway = closing(new UsrpPeer());
    link(gateway.fields() + "'squelchTailMillis':0,'privateCalls':" + privateCalls + ",");
    return gateway;
  }

  /** A handset on the link's talkgroup. */
  private Ue carol() {
    Ue carol = user("carol");
    putGroup(group, "", member(carol), "{'id':'" + Lab.id(link) + "'}");
    return carol.ready(group);
  }

  private static JsonNode state(WebSocketPeer gateway, String expected) {
    JsonNode event = gateway.await("private-call");
    assertThat(event.path("state").asText()).as("%s", event).isEqualTo(expected);
    return event;
  }

  private Call aliceCalls(Sip invite) {
    return alice.answered(alice.link.send(invite));
  }

  private void hears(Ue ue) {
    assertThat(ue.await(Floor.TAKEN).text(Floor.GRANTED_PARTY)).isEqualTo(engine);
    Voice.assertSame(Voice.narrow(), Voice.hear(ue, FRAMES));
    ue.await(Floor.IDLE);
  }

  private Sip duplexInvite() {
    return Privately.request(
        alice,
        "private",
        alice.sdp("").replaceAll("(?s)m=application.*", ""),
        Privately.list(engine));
  }

  private Sip reinvited() {
    Sip reinvite = alice.link.expect("INVITE");
    alice.accept(reinvite, alice.acceptance(reinvite));
    return reinvite;
  }

  private void change(Call call, String... elements) {
    call.ack(
        alice.ask(
            call.request("INVITE")
                .body(Bodies.SDP, alice.sdp("mc_queueing"), Bodies.INFO, Bodies.info(elements)),
            200));
  }

  private void awaitFault(String fault, int count) {
    Lab.eventually()
        .untilAsserted(
            () ->
                assertThat(lab.get("radio-links/" + link)).contains("\"" + fault + "\":" + count));
  }

  @Test
  void aRadioCallsAHandsetWhichRingsAndBothAreHeard() {
    Ue carol = carol();
    WebSocketPeer gateway = webSocket();
    int call = gateway.send("private-call", UNIT, TO_ALICE, "'commencement':'manual'");
    Sip offer = alice.link.expect("INVITE");
    assertThat(offer.element("session-type")).isEqualTo("private");
    assertThat(offer.element("mcptt-calling-user-id")).isEqualTo(engine);
    assertThat(offer.header("Answer-Mode")).isEqualTo("Manual");
    alice.link.send(alice.response(offer, 180));
    assertThat(state(gateway, "ringing").at("/peer/user").asText()).isEqualTo(alice.id);
    alice.accept(offer, alice.acceptance(offer));
    state(gateway, "active");
    assertThat(gateway.result(call).path("status").asInt()).isEqualTo(200);

    gateway.ok("private-key", UNIT);
    gateway.await("private-granted");
    gateway.speakPrivately(ENGINE, Voice.narrow());
    gateway.ok("private-unkey", UNIT);
    hears(alice);
    Voice.takeTurn(alice);
    WebSocketPeer.Transmission reply = gateway.receivePrivately(ENGINE);
    Voice.assertSame(Voice.narrow(), reply.samples());
    assertThat(reply.units()).containsExactly(ALICE);

    gateway.ok("private-hang-up", UNIT);
    alice.ok("BYE");
    assertThat(state(gateway, "ended").has("status")).isFalse();
    gateway.speakPrivately(ENGINE, Voice.narrow());
    assertThat(gateway.await("private-denied").path("cause").asText()).contains("no private call");
    assertThat(gateway.heardNothingElse()).isTrue();
    carol.expectSilence();
  }

  @Test
  void aRadioRingsAndDeclinesIsSparedOrAnswers() {
    WebSocketPeer gateway = webSocket();
    Supplier<Sip> ringing =
        () -> {
          Sip invite = alice.link.send(invite(alice, engine).add("Answer-Mode", "Manual"));
          alice.link.expect("SIP/2.0 100");
          alice.link.expect("SIP/2.0 180");
          assertThat(state(gateway, "incoming").at("/peer/unit").asInt()).isEqualTo(ALICE);
          return invite;
        };
    Sip declined = ringing.get();
    gateway.ok("private-decline", UNIT);
    Sip refusal = alice.outcomeOf(declined);
    assertThat(refusal.status()).isEqualTo(480);
    assertThat(refusal.header("Warning")).contains("110 user declined the call invitation");
    state(gateway, "ended");

    Sip cancelled = ringing.get();
    alice.ask(Ue.sameTransaction("CANCEL", cancelled), 200);
    assertThat(alice.outcomeOf(cancelled).status()).isEqualTo(487);
    state(gateway, "ended");
    assertThat(gateway.ask("private-answer", UNIT)).startsWith("409");

    Sip answered = ringing.get();
    gateway.ok("private-answer", UNIT);
    Call call = alice.answered(answered);
    state(gateway, "active");
    call.hangUp();
    state(gateway, "ended");
  }

  @Test
  void withoutFloorControlBothTalkAtOnce() {
    link(WebSocketPeer.FIELDS + "'squelchTailMillis':3000,");
    WebSocketPeer gateway = greeted(link);
    Sip invite = alice.link.send(duplexInvite());
    Sip ok = alice.outcomeOf(invite);
    assertThat(ok.body()).contains("m=audio").doesNotContain("m=application");
    Call call = Call.outgoing(alice, ok);
    call.ack(ok);
    alice.useMediaOf(new Sip("SIP/2.0 200 OK").body(Bodies.SDP, ok.body() + "m=application 9"));
    assertThat(state(gateway, "active").path("duplex").asBoolean()).isTrue();

    Voice.say(alice, Voice.wide());
    Lab.eventually().until(() -> !gateway.heardNothingElse());
    gateway.speakPrivately(ENGINE, Voice.narrow());
    Voice.assertSame(Voice.narrow(), Voice.hear(alice, FRAMES));
    Voice.assertSame(Voice.narrow(), gateway.receivePrivately(ENGINE).samples());
    call.hangUp();
    state(gateway, "ended");

    gateway.send("private-call", UNIT, TO_ALICE, "'duplex':true");
    Sip offer = alice.link.expect("INVITE");
    assertThat(offer.body()).contains("m=audio").doesNotContain("m=application");
    alice.link.send(alice.response(offer, 486));
    alice.link.expect("ACK");
    assertThat(state(gateway, "ended").path("status").asInt()).isEqualTo(486);
  }

  @Test
  void aRadiosEmergencyOutlastsItsCallUntilItIsCancelled() {
    WebSocketPeer gateway = webSocket();
    gateway.ok("locate", UNIT, "'latitude':51.5,'longitude':-0.12");
    gateway.send("private-call", UNIT, TO_ALICE, "'emergency':true,'alert':true");
    Call first = alice.accept();
    assertThat(first.fromServer.element("emergency-ind")).isEqualTo("true");
    assertThat(first.fromServer.element("alert-ind")).isEqualTo("true");
    assertThat(first.fromServer.header("Resource-Priority")).isEqualTo("mcpttp.15");
    assertThat(first.fromServer.body()).contains("latitude");
    assertThat(state(gateway, "active").path("urgency").asText()).isEqualTo("emergency");
    first.hangUp();
    state(gateway, "ended");

    gateway.send("private-call", UNIT, TO_ALICE);
    Call second = alice.accept();
    assertThat(second.fromServer.element("emergency-ind")).isEqualTo("true");
    state(gateway, "active");
    gateway.ok("private-cancel", UNIT, "'alert':true");
    assertThat(reinvited().element("emergency-ind")).isEqualTo("false");
    assertThat(state(gateway, "active").path("urgency").asText()).isEqualTo("normal");
    second.hangUp();
    state(gateway, "ended");

    gateway.send("private-call", UNIT, TO_ALICE);
    Call third = alice.accept();
    assertThat(third.fromServer.element("emergency-ind")).isNull();
    third.hangUp();
  }

  @Test
  void eitherSideUpgradesAndARadioInAnEmergencyTakesTheFloor() {
    WebSocketPeer gateway = webSocket();
    Call call = aliceCalls(invite(alice, engine));
    state(gateway, "active");
    gateway.ok("private-key", UNIT);
    gateway.await("private-denied");

    gateway.ok("private-key", UNIT, "'emergency':true");
    assertThat(reinvited().element("emergency-ind")).isEqualTo("true");
    alice.await(Floor.REVOKE);
    alice.send(Floor.of(Floor.RELEASE));
    gateway.await("private-granted");
    assertThat(state(gateway, "active").path("urgency").asText()).isEqualTo("emergency");
    gateway.ok("private-unkey", UNIT);

    change(call, Bodies.flag("emergency-ind", false));
    assertThat(state(gateway, "active").path("urgency").asText()).isEqualTo("normal");
    change(call, EMERGENCY, Bodies.flag("alert-ind", true));
    assertThat(state(gateway, "active").path("urgency").asText()).isEqualTo("emergency");
    assertThat(gateway.await("private-alert").toString()).contains(alice.id, "\"active\":true");
    change(call, Bodies.flag("emergency-ind", false), Bodies.flag("alert-ind", false));
    assertThat(gateway.await("private-alert").toString()).contains(alice.id, "\"active\":false");
    call.hangUp();
  }

  @Test
  void aBusyRadioTakesOnlyAnEmergencyAndLeavesWithItsLink() {
    WebSocketPeer gateway = webSocket();
    Ue bob = on(user("bob"), "automatic");
    aliceCalls(invite(alice, engine));
    state(gateway, "active");
    refused(bob, invite(bob, engine), 486, "the radio is in a private call");
    assertThat(gateway.ask("private-call", UNIT, "'user':'" + bob.id + "'")).startsWith("486");

    bob.answered(
        bob.link.send(
            invite(bob, engine, EMERGENCY, Bodies.flag("alert-ind", false)).add("Privacy", "id")));
    alice.ok("BYE");
    state(gateway, "ended");
    assertThat(state(gateway, "active").toString()).contains("emergency").doesNotContain(bob.name);
    gateway.close();
    bob.ok("BYE");
    refused(alice, invite(alice, engine), 480, "the radio link is down");
  }

  @Test
  void whatARadioMayNotAskIsRefusedWithItsCause() {
    lab.put(
        "users/" + Sip.find(engine, "sip:(.*)@"),
        "{'password':null,'permissions':{'allow-emergency-private-call':false}}");
    WebSocketPeer gateway = webSocket();
    assertThat(gateway.ask("private-call", "'unit':5", TO_ALICE)).startsWith("403 unit 5");
    assertThat(gateway.ask("private-call", UNIT, "'to':5")).startsWith("404");
    assertThat(gateway.ask("private-call", UNIT)).startsWith("400").contains("either");
    assertThat(gateway.ask("private-call", UNIT, TO_ALICE, "'talkgroup':9")).startsWith("400");
    assertThat(gateway.ask("private-emergency", UNIT)).startsWith("409");
    assertThat(gateway.ask("private-call", UNIT, TO_ALICE, "'commencement':'forced'"))
        .startsWith("403 143");
    assertThat(gateway.ask("private-call", UNIT, TO_ALICE, "'emergency':true")).startsWith("403");

    int ordinary = gateway.send("private-call", UNIT, TO_ALICE);
    Call call = alice.accept();
    gateway.result(ordinary);
    assertThat(gateway.ask("private-emergency", UNIT)).startsWith("403");
    call.hangUp();
  }

  @Test
  void aRadioThatCannotBeAddressedIsRefusedWithTheCause() {
    link(closing(new DvmPeer()).fields());
    refused(alice, invite(alice, engine), 480, "the radio's link cannot address one radio");
    refused(alice, invite(alice, Lab.id(link)), 480, "no radio link can take a private call");
    usrp(false);
    refused(alice, invite(alice, engine), 480, "the radio's link has not turned private calls on");
    usrp(true);
    refused(alice, duplexInvite(), 488, "the radio is half duplex");
    Sip first = Privately.request(alice, "first-to-answer", alice.sdp(""), Privately.list(engine));
    refused(alice, first, 480, "the radio's link cannot ring");
    link(WebSocketPeer.FIELDS);
    WebSocketPeer older = closing(WebSocketPeer.connect(lab, link));
    refused(alice, invite(alice, engine), 480, "the radio's link has not turned private calls on");
    assertThat(older.ask("private-call", UNIT, TO_ALICE)).contains("need privateCalls in hello");
  }

  @Test
  void aUsrpRadiosBurstMakesACallThatEndsByHangTime() {
    Ue carol = carol();
    UsrpPeer gateway = usrp(true);
    gateway.transmitPrivately(ENGINE, ALICE, Voice.narrow());
    assertThat(alice.accept().fromServer.element("mcptt-calling-user-id")).isEqualTo(engine);
    hears(alice);
    Voice.takeTurn(alice);
    UsrpPeer.Transmission reply = gateway.receive();
    assertThat(List.<Object>of(reply.privately(), reply.unit(), reply.talkgroup()))
        .containsExactly(true, ALICE, ENGINE);
    Voice.assertSame(Voice.narrow(), reply.samples());
    carol.expectSilence();

    awaitAcks();
    lab.expire(Duration.ofSeconds(30));
    alice.ok("BYE");
  }

  @Test
  void privateAndGroupBurstsShareUsrpsPathAndNeverMix() {
    Ue carol = carol();
    UsrpPeer gateway = usrp(true);
    Call call = aliceCalls(invite(alice, engine).add("Answer-Mode", "Manual"));
    alice.send(Floor.of(Floor.RELEASE));
    alice.await(Floor.IDLE);
    short[] other = new short[1600];

    // Its metadata is lost.
    gateway.speak(other);
    gateway.unkey();
    awaitFault("unknown-talkgroup", 1);
    carol.expectSilence();

    // Each end is lost.
    gateway.name(ENGINE, ALICE);
    gateway.speak(Voice.narrow());
    gateway.namePrivately(ENGINE, ALICE);
    gateway.speak(Voice.narrow());
    gateway.name(5, 77);
    gateway.speak(other);
    gateway.unkey();
    carol.accept();
    hears(carol);
    hears(alice);

    // Nothing more had reached either, or it would be heard first.
    gateway.transmitPrivately(ENGINE, 0, Voice.narrow());
    hears(alice);
    gateway.transmit(ENGINE, ALICE, Voice.narrow());
    hears(carol);

    Voice.takeTurn(carol);
    assertThat(gateway.receive().privately()).isFalse();
    Voice.takeTurn(alice);
    assertThat(gateway.receive().privately()).isTrue();
    call.hangUp();
    dissolve(carol);
  }

  @Test
  void aUsrpLinkWithoutPrivateCallsLetsNobodyHearOne() {
    Ue carol = carol();
    UsrpPeer gateway = usrp(false);
    gateway.transmitPrivately(ENGINE, ALICE, new short[1600]);
    gateway.transmit(ENGINE, ALICE, Voice.narrow());
    carol.accept();
    hears(carol);
    alice.expectSilence();
    dissolve(carol);
  }

  @Test
  void radiosOfTwoLinksCallEachOtherByTheirNumbers() {
    // The speech is paced here, so the buffers hold all of it, in case the machine stalls.
    String buffer = "'jitterBufferMillis':1000,";
    UsrpPeer usrp = closing(new UsrpPeer());
    link(usrp.fields() + buffer + "'privateCalls':true,");
    String depot = unique("depot");
    radioLink(
        depot,
        WebSocketPeer.FIELDS + buffer + "'units':[{'unit':44,'user':'" + unique("plough") + "'}]");
    WebSocketPeer gateway = greeted(depot);
    usrp.transmitPrivately(ENGINE, 44, Voice.narrow());
    assertThat(state(gateway, "active").at("/peer/unit").asInt()).isEqualTo(ENGINE);
    Voice.assertSame(Voice.narrow(), gateway.receivePrivately(44).samples());

    gateway.speakPrivately(44, Voice.narrow());
    UsrpPeer.Transmission reply = usrp.receive();
    assertThat(List.<Object>of(reply.privately(), reply.unit(), reply.talkgroup()))
        .containsExactly(true, 44, ENGINE);
    Voice.assertSame(Voice.narrow(), reply.samples());
    gateway.ok("private-hang-up", "'unit':44");
  }

  @Test
  void aRadioCallsAPartnersUserAndIsCalledByOne() {
    WebSocketPeer gateway = webSocket();
    PartnerSystem county = partner("TCP");
    String sheriff = county.id("sheriff");
    for (boolean controlsThere : List.of(false, true)) {
      county.enrol("'controlsPrivateCalls':" + controlsThere + ",");
      gateway.send("private-call", UNIT, "'user':'" + sheriff + "'");
      PartnerLeg leg = PartnerLeg.invited(county);
      assertThat(leg.invite.startLine())
          .contains(controlsThere ? county.controlling : county.terminating);
      assertThat(leg.invite.element("mcptt-calling-user-id")).isEqualTo(engine);
      leg.accept();
      state(gateway, "active");
      gateway.speakPrivately(ENGINE, Voice.narrow());
      if (controlsThere) {
        leg.media.await(Floor.REQUEST);
        leg.media.send(Floor.of(Floor.GRANTED));
      }
      Voice.assertSame(Voice.narrow(), Voice.hear(leg.media, FRAMES));

      int upgrade = gateway.send("private-emergency", UNIT);
      Sip reinvite = leg.reinvited();
      assertThat(reinvite.element("emergency-ind")).isEqualTo("true");
      assertThat(reinvite.header("Resource-Priority")).isEqualTo("mcpttp.15");
      assertThat(gateway.result(upgrade).path("status").asInt()).isEqualTo(200);
      assertThat(state(gateway, "active").path("urgency").asText()).isEqualTo("emergency");
      int cancel = gateway.send("private-cancel", UNIT);
      assertThat(leg.reinvited().header("Resource-Priority")).isEqualTo("mcpttp.0");
      assertThat(gateway.result(cancel).path("status").asInt()).isEqualTo(200);
      assertThat(state(gateway, "active").path("urgency").asText()).isEqualTo("normal");
      leg.hangUp();
      state(gateway, "ended");
    }

    for (boolean controlsThere : List.of(false, true)) {
      Sip invite =
          county
              .forMcptt(
                  "INVITE",
                  controlsThere
                      ? PartnerSystem.SERVER_TERMINATING
                      : PartnerSystem.SERVER_CONTROLLING)
              .set("Contact", county.contact() + (controlsThere ? ";isfocus" : ""))
              .add("Answer-Mode", "Auto")
              .add("Supported", "timer")
              .body(
                  Bodies.SDP,
                  county.media("sheriff").sdp(PartnerLeg.FLOOR),
                  Bodies.INFO,
                  Bodies.info(
                      Bodies.bare("session-type", "private"),
                      Bodies.uri("mcptt-request-uri", engine),
                      Bodies.uri("mcptt-calling-user-id", sheriff)),
                  Bodies.LISTS,
                  Privately.list(engine));
      Sip ok = county.ask(invite, 200);
      county.ack(ok);
      assertThat(ok.header("Require")).contains("timer");
      assertThat(state(gateway, "active").at("/peer/user").asText()).isEqualTo(sheriff);
      gateway.ok("private-hang-up", UNIT);
      county.ok("BYE");
      state(gateway, "ended");
    }
  }
}
