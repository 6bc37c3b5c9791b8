package org.tenfour.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.tenfour.client.Events.done;

import java.io.IOException;
import java.net.DatagramPacket;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.tenfour.wire.floor.FloorCodec;
import org.tenfour.wire.floor.FloorMessage;
import org.tenfour.wire.floor.FloorMessageType;
import org.tenfour.wire.sdp.SessionDescription;
import org.tenfour.wire.sip.SipMessage;
import org.tenfour.wire.xml.AmbientListening;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/** Ambient listening, against a scripted server. */
class AmbientCallTest extends ScriptedClient {
  private static final String RELEASE = "*;+g.3gpp.mcptt.ambient-listening-call-release";

  private final AtomicInteger frames = new AtomicInteger();

  private SipMessage invitation(AmbientListening type) {
    return Line.with(
        server
            .request("INVITE", "ambient", "<sip:alice@mcptt.example>")
            .with("Answer-Mode", "Manual"),
        SessionDescription.offer(server.media(), FLOOR).toPart(),
        type.toInfo().with(McpttParam.CALLING_USER_ID, BOB).toPart());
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

  private void grant(SipMessage description) throws IOException {
    ScriptedServer.send(
        server.floor,
        FloorCodec.write(FloorMessage.of(FloorMessageType.GRANTED, 1)),
        sdp(description).floor().orElseThrow().address());
  }

  private void grantAndHear(SipMessage description) throws IOException {
    assertThat(frames).hasValue(0);
    grant(description);
    DatagramPacket packet = ScriptedServer.receive(server.voice);
    while (packet.getLength() == 8) {
      packet = ScriptedServer.receive(server.voice);
    }
    assertThat(frames).hasValue(1);
  }

  private List<ClientEvent> eventsOfCalls() {
    return events.of(ClientEvent.class).stream()
        .filter(
            event ->
                !(event instanceof ClientEvent.Registered
                    || event instanceof ClientEvent.AffiliationChanged))
        .toList();
  }

  @Test
  void aClientWithoutAMicrophoneCannotBeListenedTo() throws IOException {
    register();
    server.send(invitation(AmbientListening.REMOTE_INIT));
    acknowledge(480);
    assertThatThrownBy(() -> client.beListenedToBy(BOB)).hasMessageContaining("no microphone");
    assertThat(eventsOfCalls()).isEmpty();
  }

  @Test
  void theListenedToClientAnswersSendsAndShowsNothing() throws IOException {
    register();
    client.useMicrophone(frame -> frames.incrementAndGet());
    server.send(invitation(AmbientListening.REMOTE_INIT));
    SipMessage ok = acknowledge(200);
    grantAndHear(ok);
    server.send(server.request("BYE", "ambient", ok.required("To")));
    server.expect(200);
    seconds(1);
    server.expectQuiet();
    assertThat(frames).hasValue(1);
    assertThat(eventsOfCalls()).isEmpty();
  }

  @Test
  void aMicrophoneThatFailsEndsTheCall() throws IOException {
    register();
    client.useMicrophone(
        frame -> {
          throw new IllegalStateException("unplugged");
        });
    server.send(invitation(AmbientListening.REMOTE_INIT));
    grant(acknowledge(200));
    server.accept("BYE");
    assertThat(eventsOfCalls()).isEmpty();
  }

  @Test
  void aLocallyInitiatedCallShowsNothingEither() throws IOException {
    register();
    client.useMicrophone(frame -> frames.incrementAndGet());
    PrivateCall call = client.beListenedToBy(BOB);
    SipMessage invite = server.expect("INVITE");
    assertThat(invite.toString())
        .contains(
            "Priv-Answer-Mode: Auto",
            ">local-init<",
            ">ambient-listening<",
            "mc_implicit_request",
            BOB.uri());
    server.send(ok(invite).with("Feature-Caps", RELEASE));
    server.expect("ACK");
    server.expectQuiet();
    grantAndHear(invite);
    call.hangUp();
    server.accept("BYE");
    assertThat(eventsOfCalls()).isEmpty();
  }

  @Test
  void theListenerLearnsTheReasonAndReleasesOnlyWhenLet() throws IOException {
    register();
    PrivateCall call = client.listenTo(BOB);
    SipMessage invite = connect();
    assertThat(invite.toString()).contains(">remote-init<", "mc_implicit_request");
    assertThatThrownBy(() -> done(call.hangUp())).hasMessageContaining("does not let");
    server.send(
        Line.with(
            server.within(invite, "BYE"),
            McpttInfo.EMPTY.with(McpttParam.RELEASE_REASON, "administrator-action").toPart()));
    server.expect(200);
    assertThat(done(call.ended())).isEqualTo("ended by the server (administrator-action)");
    server.send(invitation(AmbientListening.LOCAL_INIT).with("Feature-Caps", RELEASE));
    acknowledge(200);
    PrivateCall offered = (PrivateCall) events.first(ClientEvent.IncomingCall.class).call();
    assertThat(offered.isAmbient()).isTrue();
    assertThatThrownBy(() -> client.services().transfer(offered, BOB))
        .hasMessageContaining("cannot be transferred");
    offered.hangUp();
    server.accept("BYE");
  }
}
