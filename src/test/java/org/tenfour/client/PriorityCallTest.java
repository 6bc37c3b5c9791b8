package org.tenfour.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.tenfour.client.Events.done;
import static org.tenfour.client.ScriptedServer.response;
import static org.tenfour.wire.xml.McpttParam.ALERT_IND;
import static org.tenfour.wire.xml.McpttParam.EMERGENCY_IND;
import static org.tenfour.wire.xml.McpttParam.IMMINENT_PERIL_IND;

import java.io.IOException;
import java.net.DatagramPacket;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.tenfour.floor.Urgency;
import org.tenfour.wire.floor.FloorCodec;
import org.tenfour.wire.floor.FloorField;
import org.tenfour.wire.floor.FloorIndicator;
import org.tenfour.wire.floor.FloorMessage;
import org.tenfour.wire.mime.Part;
import org.tenfour.wire.sdp.SessionDescription;
import org.tenfour.wire.sip.SipMessage;
import org.tenfour.wire.xml.LocationInfo;
import org.tenfour.wire.xml.LocationPoint;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/** Kinds of call, their priority, and alerts. */
class PriorityCallTest extends ScriptedClient {
  private static final String PRIORITY = "Resource-Priority";
  private static final LocationPoint HERE = LocationPoint.ofDegrees(-33.9, 18.4);

  private void acceptPromising(SipMessage invite, McpttInfo verdict) throws IOException {
    server.send(ok(invite).with("Warning", "399 s \"149 SIP INFO request pending\""));
    server.expect("ACK");
    server.send(
        Line.with(
            server.within(invite, "INFO").with("Info-Package", "g.3gpp.mcptt-info"),
            verdict.toPart()));
    server.expect(200);
    server.expectQuiet();
  }

  private void confirm(McpttParam<Boolean> receipt, McpttInfo verdict) throws IOException {
    message(verdict.with(receipt, true).with(McpttParam.CLIENT_ID, options.clientId()).toPart());
  }

  private FloorMessage floorMessage() throws IOException {
    List<FloorMessage> messages = List.of();
    while (messages.isEmpty()) {
      DatagramPacket packet = ScriptedServer.receive(server.floor);
      messages = FloorCodec.read(ByteBuffer.wrap(packet.getData(), 0, packet.getLength()));
    }
    return messages.get(0);
  }

  @Test
  void chatBroadcastAndRejoinEachMarkTheirInvite() throws IOException {
    register();
    client.call(FIRE, CallOptions.CHAT);
    SipMessage chat = refuse(404, "117");
    assertThat(info(chat).get(McpttParam.SESSION_TYPE)).contains("chat");
    assertThat(chat.header(PRIORITY)).isEmpty();
    client.call(FIRE, CallOptions.PREARRANGED.broadcasting());
    SipMessage broadcast = refuse(480, "none");
    assertThat(info(broadcast).is(McpttParam.BROADCAST_IND)).isTrue();
    assertThat(broadcast.toString()).contains("mc_implicit_request");
    Call call = client.call(FIRE, CallOptions.PREARRANGED.rejoining("sip:c@x;gr=7"));
    assertThat(connect().uri()).isEqualTo("sip:c@x;gr=7");
    assertThat(call.session()).contains("sip:s@nowhere");
  }

  @Test
  void anEmergencyCallStandsWhenItsAlertIsRefused() throws IOException {
    register();
    client.locate(HERE);
    Call call = client.call(FIRE, CallOptions.PREARRANGED.emergency(true));
    SipMessage invite = server.expect("INVITE");
    assertThat(invite.header(PRIORITY)).contains("mcpttp.15");
    assertThat(info(invite).is(EMERGENCY_IND) && info(invite).is(ALERT_IND)).isTrue();
    assertThat(LocationReporter.pointIn(Line.body(invite))).contains(HERE);
    acceptPromising(invite, McpttInfo.EMPTY.with(EMERGENCY_IND, true).with(ALERT_IND, false));
    assertThat(call.urgency()).isEqualTo(Urgency.EMERGENCY);
    assertThat(events.first(ClientEvent.Failed.class).reason())
        .isEqualTo("the alert was not allowed");
    assertThat(events.of(ClientEvent.AlertRaised.class)).isEmpty();
    call.press(0);
    FloorMessage request = floorMessage();
    assertThat(request.get(FloorField.INDICATOR)).contains(new FloorIndicator(0x1400));
    assertThat(Speaker.locationIn(request)).contains(HERE);
  }

  @Test
  void anImminentPerilCallMayFindAnEmergency() throws IOException {
    register();
    Call call = client.call(FIRE, CallOptions.PREARRANGED.imminentPeril());
    SipMessage invite = server.expect("INVITE");
    assertThat(invite.header(PRIORITY)).contains("mcpttp.8");
    acceptPromising(
        invite, McpttInfo.EMPTY.with(EMERGENCY_IND, true).with(IMMINENT_PERIL_IND, false));
    assertThat(events.of(ClientEvent.UrgencyChanged.class))
        .map(e -> e.urgency())
        .containsExactly(Urgency.EMERGENCY);
    assertThat(call.urgency()).isEqualTo(Urgency.EMERGENCY);
  }

  @Test
  void anUpgradeOutlastsGlareAndOnlyAnAcceptedCancellationEndsIt() throws IOException {
    register();
    Call call = client.call(FIRE);
    connect();
    CompletableFuture<Void> upgraded = call.upgradeToEmergency(false);
    refuse(491, "glare");
    seconds(4);
    SipMessage upgrade = connect();
    done(upgraded);
    assertThat(upgrade.header(PRIORITY)).contains("mcpttp.15");
    assertThat(info(upgrade).isFalse(ALERT_IND)).isTrue();
    assertThat(upgrade.toString()).contains("mc_implicit_request");

    CompletableFuture<Void> refused = client.cancel(FIRE, Cancellation.EMERGENCY.withAlertOf(BOB));
    SipMessage cancel = refuse(403, "no");
    assertThat(cancel.header(PRIORITY)).contains("mcpttp.0");
    assertThat(info(cancel).get(McpttParam.ORIGINATED_BY)).contains(BOB);
    assertThat(info(cancel).isFalse(EMERGENCY_IND) && info(cancel).isFalse(ALERT_IND)).isTrue();
    assertThatThrownBy(() -> done(refused)).hasMessageContaining("403");
    assertThat(call.urgency()).isEqualTo(Urgency.EMERGENCY);

    CompletableFuture<Void> cancelled = call.cancel(Cancellation.EMERGENCY);
    assertThat(connect().toString()).doesNotContain("mc_implicit_request");
    done(cancelled);
    assertThat(call.urgency()).isEqualTo(Urgency.NORMAL);
  }

  @Test
  void aReliable183IsAcknowledgedOnceAndAnUpdateGivesThePriority() throws IOException {
    register();
    Call call = client.call(FIRE);
    SipMessage invite = server.expect("INVITE");
    assertThat(invite.list("Supported")).contains("100rel");
    SipMessage progress =
        Line.with(
            response(invite, 183).with("Require", "100rel").with("RSeq", "7"),
            sdp(invite).answer(server.media(), FLOOR).toPart());
    server.send(progress);
    assertThat(server.accept("PRACK").header("RAck"))
        .contains("7 " + invite.sequence() + " INVITE");
    server.send(progress);
    server.send(
        Line.with(
            server.within(invite, "UPDATE").with(PRIORITY, "mcpttp.15"),
            SessionDescription.offer(server.media(), FLOOR).toPart()));
    assertThat(sdp(server.expect(200)).speech()).isPresent();
    server.send(response(invite, 200));
    server.expect("ACK");
    done(call.established());
    assertThat(call.urgency()).isEqualTo(Urgency.EMERGENCY);
  }

  @Test
  void theServersReinvitesChangeTheStateOfTheGroup() throws IOException {
    register();
    client.call(FIRE);
    SipMessage invite = connect();
    for (McpttInfo notice :
        List.of(
            fromBob().with(IMMINENT_PERIL_IND, true),
            fromBob().with(EMERGENCY_IND, true).with(ALERT_IND, false),
            fromBob().with(IMMINENT_PERIL_IND, false),
            fromBob().with(EMERGENCY_IND, false))) {
      SipMessage again = server.within(invite, "INVITE");
      server.send(
          Line.with(
              again, SessionDescription.offer(server.media(), FLOOR).toPart(), notice.toPart()));
      server.expect(200);
      server.send(server.within(invite, "ACK").replacing("CSeq", again.sequence() + " ACK"));
    }
    server.expectQuiet();
    assertThat(events.of(ClientEvent.UrgencyChanged.class))
        .map(e -> e.urgency())
        .containsExactly(Urgency.IMMINENT_PERIL, Urgency.EMERGENCY, Urgency.NORMAL);
    assertThat(events.of(ClientEvent.AlertCancelled.class)).isEmpty();
  }

  @Test
  void aCallBearsThePriorityOfItsGroupUnlessThatProvesStale() throws IOException {
    register();
    message(fromBob().with(EMERGENCY_IND, true).toPart());
    Call call = client.call(FIRE);
    SipMessage first = refuse(403, "wrong priority");
    assertThat(first.header(PRIORITY)).contains("mcpttp.15");
    assertThat(info(first).get(EMERGENCY_IND)).isEmpty();
    assertThat(connect().header(PRIORITY)).isEmpty();
    assertThat(call.urgency()).isEqualTo(Urgency.NORMAL);
  }

  @Test
  void anUnconfirmedAlertMakesCallsEmergenciesUntilAThirdPartyCancelsIt() throws IOException {
    register();
    CompletableFuture<Void> raised = client.alert(FIRE);
    SipMessage alert = server.accept("MESSAGE");
    assertThat(info(alert).is(ALERT_IND)).isTrue();
    assertThat(info(alert).requestedGroup()).contains(FIRE);
    assertThat(alert.toString()).contains("Accept-Contact", "P-Preferred-Service", "location-info");
    seconds(32);
    assertThatThrownBy(() -> done(raised)).hasMessageContaining("did not confirm");
    client.call(MEDIC);
    assertThat(info(refuse(480, "none")).is(EMERGENCY_IND)).isTrue();
    message(fromBob().with(ALERT_IND, false).with(McpttParam.ORIGINATED_BY, options.id()).toPart());
    client.call(MEDIC);
    assertThat(info(refuse(480, "none")).get(EMERGENCY_IND)).isEmpty();
    assertThat(events.of(ClientEvent.AlertCancelled.class))
        .containsExactly(new ClientEvent.AlertCancelled(FIRE, options.id(), Optional.of(BOB)));
  }

  @Test
  void aConfirmationSaysWhichPartsWereCancelled() throws IOException {
    register();
    message(
        fromBob().with(EMERGENCY_IND, true).with(ALERT_IND, true).toPart(),
        new Part(LocationInfo.MEDIA_TYPE, "<broken".getBytes(StandardCharsets.UTF_8)));
    assertThat(events.first(ClientEvent.AlertRaised.class).user()).isEqualTo(BOB);
    CompletableFuture<Void> both = client.cancel(FIRE, Cancellation.EMERGENCY.withAlertOf(BOB));
    server.accept("MESSAGE");
    confirm(
        McpttParam.ALERT_IND_RCVD,
        McpttInfo.EMPTY.with(ALERT_IND, false).with(EMERGENCY_IND, true));
    assertThatThrownBy(() -> done(both)).hasMessageEndingWith("the emergency was not cancelled");
    assertThat(events.first(ClientEvent.AlertCancelled.class).user()).isEqualTo(BOB);

    CompletableFuture<Void> state = client.cancel(FIRE, Cancellation.EMERGENCY);
    assertThat(info(server.accept("MESSAGE")).get(ALERT_IND)).isEmpty();
    confirm(McpttParam.EMERGENCY_IND_RCVD, McpttInfo.EMPTY.with(EMERGENCY_IND, false));
    done(state);
    assertThat(events.of(ClientEvent.UrgencyChanged.class))
        .map(e -> e.urgency())
        .containsExactly(Urgency.EMERGENCY, Urgency.NORMAL);
  }

  @Test
  void aCancellationThatOvertakesTheAnswerToAnAlertStillEndsIt() throws IOException {
    register();
    CompletableFuture<Void> raised = client.alert(FIRE);
    SipMessage alert = server.expect("MESSAGE");
    message(fromBob().with(ALERT_IND, false).with(McpttParam.ORIGINATED_BY, options.id()).toPart());
    server.send(response(alert, 200));
    confirm(McpttParam.ALERT_IND_RCVD, McpttInfo.EMPTY.with(ALERT_IND, true));
    done(raised);
    client.call(FIRE);
    assertThat(info(refuse(480, "none")).get(EMERGENCY_IND)).isEmpty();
  }
}
