package org.tenfour.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.tenfour.client.Events.done;
import static org.tenfour.client.ScriptedServer.response;
import static org.tenfour.wire.xml.McpttParam.ALERT_IND;
import static org.tenfour.wire.xml.McpttParam.EMERGENCY_IND;

import java.io.IOException;
import java.net.DatagramPacket;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tenfour.floor.Urgency;
import org.tenfour.wire.id.AliasId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.mime.Part;
import org.tenfour.wire.sdp.Direction;
import org.tenfour.wire.sdp.FloorParameters;
import org.tenfour.wire.sdp.SessionDescription;
import org.tenfour.wire.sip.SipMessage;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;
import org.tenfour.wire.xml.ResourceLists;

/** Private calls, against a scripted server. */
class PrivateCallTest extends ScriptedClient {
  private static final McpttId CAROL = new McpttId("sip:carol@mcptt.example");
  private static final PrivateCallOptions TO_BOB = PrivateCallOptions.to(BOB);
  private static final String PRIORITY = "Resource-Priority";

  private static List<McpttId> targets(SipMessage invite) {
    return ResourceLists.in(Line.body(invite)).orElseThrow().users();
  }

  private static Direction direction(SipMessage message) {
    return sdp(message).speech().orElseThrow().direction();
  }

  private SipMessage invitation(String callId, String type, FloorParameters floor) {
    McpttInfo info =
        McpttInfo.EMPTY.with(McpttParam.SESSION_TYPE, type).with(McpttParam.CALLING_USER_ID, BOB);
    return Line.with(
        server.request("INVITE", callId, "<sip:alice@mcptt.example>").with("Supported", "timer"),
        SessionDescription.offer(server.media(), floor).toPart(),
        info.toPart());
  }

  private SipMessage acknowledge(int status) throws IOException {
    SipMessage answer = server.expect(status);
    server.send(
        server
            .request("ACK", answer.callId(), answer.required("To"))
            .replacing("CSeq", answer.sequence() + " ACK"));
    server.expectQuiet();
    return answer;
  }

  private SipMessage reinvite(SipMessage first, Part... parts) throws IOException {
    server.send(Line.with(server.within(first, "INVITE"), parts));
    return acknowledge(200);
  }

  private PrivateCall incoming(int index) {
    return (PrivateCall) events.of(ClientEvent.IncomingCall.class).get(index).call();
  }

  @Test
  void theInviteNamesTheUserTheCommencementAndWhatOthersAdd() throws IOException {
    register();
    PrivateCall call =
        client.call(
            TO_BOB
                .commencing(Commencement.FORCED)
                .pressing()
                .with(McpttParam.CALL_TRANSFER_IND, true)
                .withHeader("Subject", "water"));
    SipMessage invite = refuse(403, "143 not authorised to force auto answer");
    assertThat(targets(invite)).containsExactly(BOB);
    assertThat(info(invite).get(McpttParam.SESSION_TYPE)).contains("private");
    assertThat(info(invite).is(McpttParam.CALL_TRANSFER_IND)).isTrue();
    assertThat(invite.toString())
        .contains("Priv-Answer-Mode: Auto", "Subject: water", "mc_implicit_request");
    assertThat(invite.header("Answer-Mode")).isEmpty();
    assertThat(done(call.ended())).contains("call to " + BOB + " refused: 403", "143");
    client.call(TO_BOB.commencing(Commencement.AUTOMATIC));
    assertThat(refuse(486, "busy").header("Answer-Mode")).contains("Auto");
    assertThatThrownBy(() -> TO_BOB.withHeader("Subject", "a\r\nVia: b"))
        .hasMessageContaining("one line");
  }

  @Test
  void ringingIsToldOnceAndHangingUpCancels() throws IOException {
    register();
    PrivateCall call = client.call(TO_BOB.commencing(Commencement.MANUAL));
    SipMessage invite = server.expect("INVITE");
    assertThat(invite.header("Answer-Mode")).contains("Manual");
    server.send(response(invite, 180));
    server.send(response(invite, 180));
    server.expectQuiet();
    assertThat(events.of(ClientEvent.Ringing.class)).containsExactly(new ClientEvent.Ringing(call));
    call.hangUp();
    server.accept("CANCEL");
    server.send(response(invite, 487));
    server.expect("ACK");
    assertThat(done(call.ended())).isEqualTo("cancelled");
  }

  @ParameterizedTest
  @ValueSource(ints = {300, 380})
  void aCallToAnAliasGoesOnceToTheHolderThatTheServerNames(int status) throws IOException {
    register();
    AliasId chief = options.alias("chief");
    PrivateCall call = client.call(PrivateCallOptions.to(chief));
    List<SipMessage> invites = new ArrayList<>();
    for (int i = 0; i < 2; i++) {
      invites.add(server.expect("INVITE"));
      server.send(
          Line.with(
              response(invites.get(i), status),
              McpttInfo.EMPTY.with(McpttParam.REQUEST_URI, BOB.uri()).toPart()));
      server.expect("ACK");
    }
    assertThat(targets(invites.get(0))).containsExactly(new McpttId(chief.uri()));
    assertThat(info(invites.get(0)).is(McpttParam.CALL_TO_FUNCTIONAL_ALIAS)).isTrue();
    assertThat(targets(invites.get(1))).containsExactly(BOB);
    assertThat(info(invites.get(1)).get(McpttParam.CALL_TO_FUNCTIONAL_ALIAS)).isEmpty();
    assertThat(info(invites.get(1)).get(McpttParam.CALLED_FUNCTIONAL_ALIAS)).contains(chief);
    assertThat(done(call.ended())).contains("refused: " + status);
  }

  @Test
  void theAnswerSaysWhoWasFirstAndMayDeclineFloorControl() throws IOException {
    register();
    PrivateCall call = client.call(PrivateCallOptions.firstToAnswer(List.of(BOB, CAROL)));
    SipMessage invite = server.expect("INVITE");
    assertThat(targets(invite)).containsExactly(BOB, CAROL);
    assertThat(info(invite).get(McpttParam.SESSION_TYPE)).contains("first-to-answer");
    assertThat(call.peer()).isEmpty();
    assertThat(call.hasFloorControl()).isTrue();
    server.send(
        Line.with(
            response(invite, 200),
            sdp(invite).answer(server.media(), null).toPart(),
            McpttInfo.EMPTY.with(McpttParam.CALLED_PARTY_ID, CAROL).toPart()));
    server.expect("ACK");
    done(call.established());
    assertThat(call.peer()).contains(CAROL);
    assertThat(call.hasFloorControl()).isFalse();
  }

  @Test
  void withoutFloorControlSaySimplySends() throws IOException {
    register();
    PrivateCall call = client.call(TO_BOB.fullDuplex());
    assertThat(sdp(connect()).floor()).isEmpty();
    call.say(new short[320]);
    DatagramPacket packet = ScriptedServer.receive(server.voice);
    while (packet.getLength() == 8) {
      packet = ScriptedServer.receive(server.voice);
    }
    assertThat(packet.getData()[1] & 0x7F).isEqualTo(96);
    ScriptedServer.send(
        server.voice,
        Arrays.copyOf(packet.getData(), packet.getLength()),
        packet.getSocketAddress());
    assertThat(events.first(ClientEvent.Speech.class).call()).isSameAs(call);
  }

  @Test
  void aFullDuplexCallThatReplacesOneWithFloorControlStillRings() throws IOException {
    register();
    McpttInfo announcing =
        McpttInfo.EMPTY
            .with(McpttParam.SESSION_TYPE, "private")
            .with(McpttParam.TRANSFER_ANNOUNCED_IND, true);
    server.send(
        Line.with(
            server.request("INVITE", "old", "<sip:alice@mcptt.example>"),
            SessionDescription.offer(server.media(), FLOOR).toPart(),
            announcing.toPart()));
    String dialog =
        McpttInfo.in(Line.body(acknowledge(200))).orElseThrow().require(McpttParam.REPLACES);
    server.send(
        invitation("new", "private", null).with("Answer-Mode", "Manual").with("Replaces", dialog));
    server.expect(180);
    assertThat(incoming(0).ended()).isNotDone();
    incoming(1).answer();
    SipMessage ok = server.expect(200);
    assertThat(server.accept("BYE").callId()).isEqualTo("old");
    server.send(
        server.request("ACK", "new", ok.required("To")).replacing("CSeq", ok.sequence() + " ACK"));
    server.expectQuiet();
  }

  @Test
  void severalCallsRingOrNotByTheirCommencement() throws IOException {
    register();
    server.send(
        invitation("forced", "private", null)
            .with("Answer-Mode", "Manual")
            .with("Priv-Answer-Mode", "Auto"));
    SipMessage forced = acknowledge(200);
    assertThat(sdp(forced).floor()).isEmpty();
    server.send(invitation("manual", "private", FLOOR).with("Answer-Mode", "Manual"));
    assertThat(server.expect(180).header("Require")).contains("timer");
    incoming(1).decline();
    assertThat(Line.warnings(acknowledge(480)))
        .containsExactly("110 user declined the call invitation");
    server.send(invitation("first", "first-to-answer", FLOOR));
    server.expect(180);
    incoming(2).answer();
    SipMessage late = acknowledge(200);
    assertThat(sdp(late).floor()).isPresent();
    assertThat(incoming(2).peer()).contains(BOB);
    server.send(
        Line.with(
            server.request("BYE", "first", late.required("To")),
            McpttInfo.EMPTY.with(McpttParam.RELEASE_REASON, "not selected for call").toPart()));
    server.expect(200);
    assertThat(done(incoming(2).ended()))
        .isEqualTo("ended by the other side (not selected for call)");
    assertThat(incoming(0).ended()).isNotDone();
  }

  @Test
  void holdStopsSpeechUntilResumedAndARefusalUndoesIt() throws IOException {
    register();
    PrivateCall call = client.call(TO_BOB.fullDuplex());
    SipMessage first = connect();
    CompletableFuture<Void> refused = call.hold();
    refuse(488, "no");
    assertThatThrownBy(() -> done(refused)).hasMessageContaining("hold refused: 488");
    done(call.press(0));
    call.hold();
    assertThat(direction(connect())).isEqualTo(Direction.SENDONLY);
    assertThatThrownBy(() -> done(call.say(new short[320]))).hasMessageContaining("on hold");
    SessionDescription theirs = sdp(first).answer(server.media(), null);
    assertThat(direction(reinvite(first, theirs.toPart()))).isEqualTo(Direction.SENDONLY);
    call.resume();
    assertThat(direction(connect())).isEqualTo(Direction.SENDRECV);
    SipMessage held =
        reinvite(first, theirs.reoffer(server.media(), null, Direction.SENDONLY).toPart());
    assertThat(direction(held)).isEqualTo(Direction.RECVONLY);
    assertThatThrownBy(() -> done(call.send(new short[320]))).hasMessageContaining("on hold");
    reinvite(first, theirs.toPart());
    assertThat(events.of(ClientEvent.HoldChanged.class))
        .map(e -> e.own() + " " + e.held())
        .containsExactly("true true", "true false", "false true", "false false");
  }

  @Test
  void aTargetThatNamesNoDialogIsHungUpOnBeforeTheTransfer() throws IOException {
    register();
    PrivateCall first = client.call(TO_BOB.fullDuplex());
    connect();
    CompletableFuture<PrivateCall> consulting =
        client.services().consult(first, PrivateCallOptions.to(CAROL).fullDuplex());
    SipMessage hold = server.expect("INVITE");
    assertThat(direction(hold)).isEqualTo(Direction.SENDONLY);
    server.send(ok(hold));
    SipMessage announcing = server.expectBesideAck("INVITE");
    assertThat(info(announcing).is(McpttParam.TRANSFER_ANNOUNCED_IND)).isTrue();
    server.send(ok(announcing));
    server.expect("ACK");

    CompletableFuture<Void> transfer = client.services().transfer(first, done(consulting));
    assertThat(server.accept("BYE").callId()).isEqualTo(announcing.callId());
    SipMessage request = server.expect("MESSAGE");
    assertThat(targets(request)).containsExactly(BOB);
    assertThat(info(request).get(McpttParam.CALLED_PARTY_ID)).contains(CAROL);
    assertThat(info(request).get(McpttParam.REPLACES)).isEmpty();
    server.send(response(request, 403));
    assertThatThrownBy(() -> done(transfer)).hasMessageContaining("403");
    assertThat(first.ended()).isNotDone();
  }

  @Test
  void anEmergencyMarksTheUsersOtherCallsUntilItIsCancelled() throws IOException {
    register();
    PrivateCall call = client.call(TO_BOB.emergency(true));
    SipMessage invite = connect();
    assertThat(invite.header(PRIORITY)).contains("mcpttp.15");
    assertThat(info(invite).is(EMERGENCY_IND) && info(invite).is(ALERT_IND)).isTrue();
    assertThat(call.urgency()).isEqualTo(Urgency.EMERGENCY);
    client.call(PrivateCallOptions.to(CAROL));
    assertThat(info(refuse(486, "busy")).is(EMERGENCY_IND)).isTrue();
    call.cancel(Cancellation.EMERGENCY);
    refuse(403, "no");
    server.expectQuiet();
    assertThat(call.urgency()).isEqualTo(Urgency.EMERGENCY);
    call.cancel(Cancellation.EMERGENCY.withAlert());
    SipMessage cancel = connect();
    assertThat(cancel.header(PRIORITY)).contains("mcpttp.0");
    assertThat(info(cancel).isFalse(EMERGENCY_IND) && info(cancel).isFalse(ALERT_IND)).isTrue();
    assertThat(call.urgency()).isEqualTo(Urgency.NORMAL);
    assertThat(events.of(ClientEvent.PrivateAlertChanged.class))
        .map(e -> e.raised())
        .containsExactly(true, false);
    client.call(PrivateCallOptions.to(CAROL));
    assertThat(info(refuse(486, "busy")).get(EMERGENCY_IND)).isEmpty();
  }

  @Test
  void eitherSideUpgradesAndTheEmergencyEndsWithTheCall() throws IOException {
    register();
    PrivateCall call = client.call(TO_BOB.fullDuplex());
    SipMessage first = connect();
    Part theirs = sdp(first).answer(server.media(), null).toPart();
    reinvite(first, theirs, McpttInfo.EMPTY.with(EMERGENCY_IND, true).toPart());
    reinvite(first, theirs, McpttInfo.EMPTY.with(EMERGENCY_IND, false).toPart());
    call.upgradeToEmergency(false);
    SipMessage upgrade = connect();
    assertThat(upgrade.header(PRIORITY)).contains("mcpttp.15");
    assertThat(sdp(upgrade).floor()).isEmpty();
    assertThat(events.of(ClientEvent.PrivateEmergencyChanged.class))
        .containsExactly(
            new ClientEvent.PrivateEmergencyChanged(call, true, Optional.of(BOB)),
            new ClientEvent.PrivateEmergencyChanged(call, false, Optional.of(BOB)),
            new ClientEvent.PrivateEmergencyChanged(call, true, Optional.of(options.id())));
    call.hangUp();
    server.accept("BYE");
    client.call(FIRE);
    assertThat(info(refuse(480, "none")).get(EMERGENCY_IND)).isEmpty();
  }
}
