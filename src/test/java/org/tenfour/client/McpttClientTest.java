package org.tenfour.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.tenfour.client.Events.done;
import static org.tenfour.client.ScriptedServer.response;

import java.io.IOException;
import java.net.DatagramSocket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.tenfour.audio.AmrWb;
import org.tenfour.audio.Signals;
import org.tenfour.client.voice.VoiceSender;
import org.tenfour.time.ManualScheduler;
import org.tenfour.wire.auth.Aka;
import org.tenfour.wire.auth.DigestAlgorithm;
import org.tenfour.wire.auth.DigestChallenge;
import org.tenfour.wire.auth.DigestCredentials;
import org.tenfour.wire.floor.FloorCodec;
import org.tenfour.wire.floor.FloorMessage;
import org.tenfour.wire.floor.FloorMessageType;
import org.tenfour.wire.sdp.SessionDescription;
import org.tenfour.wire.sip.SipMessage;
import org.tenfour.wire.xml.AffiliationPidf;
import org.tenfour.wire.xml.AffiliationPidf.Affiliation;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/** What a well-behaved server seldom does, or does only after minutes. */
class McpttClientTest extends ScriptedClient {
  private void challenge(SipMessage request, String nonce, DigestAlgorithm... algorithms)
      throws IOException {
    SipMessage response = response(request, 401);
    for (DigestAlgorithm algorithm : algorithms) {
      var challenge = new DigestChallenge("mcptt.example", nonce, algorithm, true, false, null);
      response = response.with("WWW-Authenticate", challenge.header());
    }
    server.send(response);
  }

  private static DigestCredentials credentials(SipMessage request) {
    return DigestCredentials.read(request.required("Authorization")).orElseThrow();
  }

  @Test
  void publishesAgainWhileACoreHasNotYetToldTheServer() throws IOException {
    CompletableFuture<Void> registered = client.register();
    assertThat(server.accept("REGISTER").required("Contact"))
        .contains("+sip.instance=\"<" + options.clientId().text() + ">\"");
    server.send(
        response(server.expect("PUBLISH"), 404).with("Warning", "399 s \"141 user unknown\""));
    server.expectQuiet();
    clock.advance(Duration.ofMillis(100));
    finishRegistering();
    done(registered);
  }

  @Test
  void prefersSha256AndRefreshesAtHalfTime() throws IOException {
    client.register();
    challenge(server.expect("REGISTER"), "n", DigestAlgorithm.MD5, DigestAlgorithm.SHA_256);
    SipMessage second = server.expect("REGISTER");
    String ha1 = DigestAlgorithm.SHA_256.ha1("alice", "mcptt.example", "pässword".getBytes(UTF_8));
    assertThat(credentials(second).proves(ha1, "REGISTER")).isTrue();
    server.send(response(second, 200).with("Contact", second.required("Contact") + ";expires=60"));
    finishRegistering();
    seconds(29);
    seconds(1);
    challenge(server.expect("REGISTER"), "m", DigestAlgorithm.MD5);
    challenge(server.expect("REGISTER"), "o", DigestAlgorithm.MD5);
    assertThat(events.first(ClientEvent.Disconnected.class).cause()).contains("401", "password");
  }

  @Test
  void resynchronisesWhenAnAkaSequenceNumberIsOld() throws IOException {
    Aka aka = new Aka(KEY, KEY);
    String old = aka.nonce(new byte[16], 40, (short) 0);
    client.register();
    challenge(server.expect("REGISTER"), old, DigestAlgorithm.AKA_V1_MD5);
    server.accept("REGISTER");
    challenge(server.expect("PUBLISH"), old, DigestAlgorithm.AKA_V1_MD5);
    SipMessage resync = server.expect("PUBLISH");
    assertThat(aka.sequenceOfAuts(old, credentials(resync).auts())).hasValue(40);
    String fresh = aka.nonce(new byte[16], 41, (short) 0);
    challenge(resync, fresh, DigestAlgorithm.AKA_V1_MD5);
    String ha1 = DigestAlgorithm.AKA_V1_MD5.ha1("alice", "mcptt.example", aka.res(fresh));
    assertThat(credentials(server.expect("PUBLISH")).proves(ha1, "PUBLISH")).isTrue();
  }

  @Test
  void affiliationKeepsStoredGroupsAndWaitsForItsOwnResult() throws IOException {
    register(MEDIC);
    CompletableFuture<Void> affiliated = client.affiliate(FIRE);
    AffiliationPidf asked = AffiliationPidf.in(Line.body(server.accept("PUBLISH"))).orElseThrow();
    assertThat(asked.tuples().get(0).affiliations())
        .map(Affiliation::group)
        .containsExactly(MEDIC, FIRE);
    report("another", AffiliationPidf.Status.AFFILIATED, MEDIC);
    report(asked.pId(), AffiliationPidf.Status.AFFILIATING, MEDIC, FIRE);
    server.expectQuiet();
    assertThat(affiliated).isNotDone();
    report(null, AffiliationPidf.Status.AFFILIATED, MEDIC, FIRE);
    done(affiliated);
  }

  @Test
  void aGroupThatARestartedServerIsConfirmingIsKeptAndDelaysNoOther() throws IOException {
    register(MEDIC);
    report(null, AffiliationPidf.Status.AFFILIATING, MEDIC);
    CompletableFuture<Void> affiliated = client.affiliate(FIRE);
    String id = AffiliationPidf.in(Line.body(server.accept("PUBLISH"))).orElseThrow().pId();
    var states =
        List.of(
            new Affiliation(MEDIC, AffiliationPidf.Status.AFFILIATING, null),
            new Affiliation(FIRE, AffiliationPidf.Status.AFFILIATED, null));
    var tuple = new AffiliationPidf.Tuple(options.clientId(), states);
    var pidf = new AffiliationPidf(options.id(), List.of(tuple), id);
    server.send(Line.with(server.within(subscription, "NOTIFY"), pidf.toPart()));
    server.expect(200);
    done(affiliated);
    assertThat(events.of(ClientEvent.AffiliationChanged.class))
        .isNotEmpty()
        .allSatisfy(change -> assertThat(change.groups()).contains(MEDIC));
  }

  @Test
  void closingUndoesEverythingInOrder() throws IOException {
    register(FIRE);
    Call call = client.call(FIRE);
    server.send(ok(server.expect("INVITE")));
    server.expect("ACK");
    done(call.established());
    CompletableFuture<Void> closed = client.closeAsync();
    server.accept("BYE");
    assertThat(server.accept("PUBLISH").toString()).contains("Event: presence", "Expires: 0");
    assertThat(server.accept("SUBSCRIBE").number("Expires")).hasValue(0);
    server.send(server.within(subscription, "NOTIFY").with("Subscription-State", "terminated"));
    server.expect(200);
    assertThat(server.accept("PUBLISH").toString())
        .contains("Event: poc-settings", "Expires: 0", "SIP-If-Match");
    assertThat(server.accept("REGISTER").number("Expires")).hasValue(0);
    done(closed);
  }

  @Test
  void aCancelThatCrossesThe200EndsInBye() throws IOException {
    register();
    Call call = client.call(FIRE);
    SipMessage invite = server.expect("INVITE");
    server.send(response(invite, 100));
    call.hangUp();
    server.accept("CANCEL");
    server.send(ok(invite));
    server.expect("ACK");
    server.accept("BYE");
    assertThat(done(call.ended())).isEqualTo("cancelled");
    assertThatThrownBy(() -> done(call.press(0))).hasMessageContaining("cancelled");
  }

  @Test
  void mediaThatBeatsThe200IsHeldAndAStrangersIsNot() throws IOException {
    register();
    Call call = client.call(FIRE);
    SipMessage invite = server.expect("INVITE");
    var speech = sdp(invite).speech().orElseThrow();
    var floor = sdp(invite).floor().orElseThrow().address();
    short[] sound = Signals.glide(3200);
    ManualScheduler talkerClock = new ManualScheduler();
    List<byte[]> packets = new ArrayList<>();
    new VoiceSender(talkerClock, AmrWb.best(), 5, packets::add).play(sound, speech.preferred());
    talkerClock.advance(Duration.ofSeconds(1));
    try (DatagramSocket stranger = ScriptedServer.socket()) {
      ScriptedServer.send(
          stranger, FloorCodec.write(FloorMessage.of(FloorMessageType.IDLE, 1)), floor);
      ScriptedServer.send(stranger, server.within(invite, "OPTIONS").toBytes(), server.client);
    }
    ScriptedServer.send(
        server.floor, FloorCodec.write(FloorMessage.of(FloorMessageType.TAKEN, 1)), floor);
    for (byte[] packet : packets) {
      ScriptedServer.send(server.voice, packet, speech.address());
    }
    server.expectQuiet();
    server.send(ok(invite));
    server.expect("ACK");
    assertThat(ScriptedServer.receive(server.voice).getSocketAddress()).isEqualTo(speech.address());
    assertThat(ScriptedServer.receive(server.floor).getSocketAddress()).isEqualTo(floor);
    events.first(ClientEvent.FloorTaken.class);
    server.send(server.within(invite, "BYE"));
    server.expect(200);
    done(call.ended());
    assertThat(events.of(ClientEvent.FloorIdle.class)).isEmpty();
    assertThat(Signals.afterCodec(sound, events.heard(), 0, sound.length)).isGreaterThan(0.85);
  }

  @Test
  void theSessionIsLengthenedRefreshedAndEndedWhenRefreshesStop() throws IOException {
    register();
    Call call = client.call(FIRE);
    server.send(response(server.expect("INVITE"), 422).with("Min-SE", "2000"));
    server.expect("ACK");
    SipMessage invite = server.expect("INVITE");
    assertThat(invite.number("Session-Expires")).hasValue(2000);
    assertThat(invite.number("Min-SE")).hasValue(2000);
    server.send(ok(invite).with("Session-Expires", "2000;refresher=uac").with("Allow", "UPDATE"));
    server.expect("ACK");
    seconds(999);
    seconds(1);
    server.send(
        response(server.expect("UPDATE"), 200).with("Session-Expires", "2000;refresher=uas"));
    seconds(1500);
    SipMessage again = server.within(invite, "INVITE").with("Session-Expires", "90;refresher=uac");
    server.send(Line.with(again, SessionDescription.offer(server.media(), FLOOR).toPart()));
    SipMessage answer = server.expect(200);
    assertThat(sdp(answer).speech().get().address())
        .isEqualTo(sdp(invite).speech().get().address());
    server.send(server.within(invite, "ACK").replacing("CSeq", again.sequence() + " ACK"));
    seconds(59);
    seconds(1);
    server.accept("BYE");
    assertThat(done(call.ended())).isEqualTo("the session expired");
  }

  @Test
  void aManualCallRingsAndIsDeclinedWithWarning110() throws IOException {
    register();
    server.send(
        Line.with(
            server
                .request("INVITE", "in", "<sip:alice@mcptt.example>")
                .with("Answer-Mode", "Manual"),
            SessionDescription.offer(server.media(), FLOOR).toPart(),
            McpttInfo.EMPTY.with(McpttParam.CALLING_GROUP_ID, FIRE).toPart()));
    server.expect(180);
    done(events.first(ClientEvent.IncomingCall.class).call().decline());
    assertThat(server.expect(480).required("Warning")).contains("\"110 user declined");
  }
}
