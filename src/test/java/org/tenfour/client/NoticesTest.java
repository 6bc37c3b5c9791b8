package org.tenfour.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.tenfour.client.Events.done;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.tenfour.wire.id.AliasId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.mime.Part;
import org.tenfour.wire.sip.SipMessage;
import org.tenfour.wire.xml.AffiliationPidf;
import org.tenfour.wire.xml.AliasPidf;
import org.tenfour.wire.xml.ConferenceInfo;
import org.tenfour.wire.xml.GroupFilter;
import org.tenfour.wire.xml.GroupPidf;
import org.tenfour.wire.xml.LocationConfiguration;
import org.tenfour.wire.xml.LocationInfo;
import org.tenfour.wire.xml.LocationPoint;
import org.tenfour.wire.xml.LocationReport;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;
import org.tenfour.wire.xml.ResourceLists;

/** Location, areas, aliases, subscriptions and remotely initiated calls. */
class NoticesTest extends ScriptedClient {
  private static final AliasId CHIEF = new AliasId("sip:chief@mcptt.example");

  private LocationReport reported() throws IOException {
    return LocationInfo.in(Line.body(server.accept("MESSAGE")))
        .flatMap(LocationInfo::report)
        .orElseThrow();
  }

  private Part aliases(String pId, AliasPidf.Status... status) {
    var aliases = Stream.of(status).map(one -> new AliasPidf.Alias(CHIEF, one, null)).toList();
    return new AliasPidf(options.id(), options.clientId(), aliases, false, pId).toPart();
  }

  private static Part roster(int version, boolean partial, McpttId user) {
    return new ConferenceInfo(
            FIRE, version, partial, 2, List.of(new ConferenceInfo.User(user, true, null)))
        .toPart();
  }

  @Test
  void positionIsReportedOnRequestByDistanceAndByTime() throws IOException {
    register();
    message(LocationInfo.request("r1").toPart());
    assertThat(reported().requestId()).contains("r1");
    var wanted =
        new LocationConfiguration(
            Optional.of(Duration.ofSeconds(60)), Optional.of(100), Optional.empty());
    message(LocationInfo.of(wanted).toPart());
    done(client.locate(LocationPoint.ofDegrees(60, 10)));
    assertThat(reported().triggers()).containsExactly("distance");
    seconds(2);
    done(client.locate(LocationPoint.ofDegrees(60, 10.0016))); // 89 m
    server.expectQuiet();
    done(client.locate(LocationPoint.ofDegrees(60, 10.002))); // 111 m
    assertThat(reported().place().point()).contains(LocationPoint.ofDegrees(60, 10.002));
    seconds(58);
    assertThat(reported().triggers()).containsExactly("periodic");
    message(LocationInfo.of(LocationConfiguration.OFF).toPart());
    seconds(120);
    server.expectQuiet();
  }

  @Test
  void areasAffiliateAndRaiseOneAlert() throws IOException {
    register();
    McpttInfo area = McpttInfo.EMPTY.with(McpttParam.ASSOCIATED_GROUP_ID, FIRE);
    Part danger = McpttInfo.EMPTY.with(McpttParam.EMERGENCY_ALERT_AREA_IND, true).toPart();
    message(area.with(McpttParam.GROUP_GEO_AREA_IND, true).toPart());
    AffiliationPidf asked = AffiliationPidf.in(Line.body(server.accept("PUBLISH"))).orElseThrow();
    message(danger);
    report(asked.pId(), AffiliationPidf.Status.AFFILIATED, FIRE);
    McpttInfo alert = info(server.accept("MESSAGE"));
    assertThat(alert.is(McpttParam.ALERT_IND)).isTrue();
    assertThat(alert.requestedGroup()).contains(FIRE);
    message(danger);
    message(area.with(McpttParam.GROUP_GEO_AREA_IND, false).toPart());
    assertThat(server.accept("PUBLISH").number("Expires")).hasValue(0);
  }

  @Test
  void anUnknownOrBrokenMessageIsRefused() throws IOException {
    register();
    for (var each : Map.of("text/plain", 415, McpttInfo.MEDIA_TYPE, 400).entrySet()) {
      server.send(
          server
              .request("MESSAGE", "m", "<sip:alice@mcptt.example>")
              .withBody(each.getKey(), new byte[] {'<'}));
      server.expect(each.getValue());
    }
  }

  @Test
  void anAliasIsUsedFromItsTakeOverUntilItIsLost() throws IOException {
    register();
    CompletableFuture<Void> activated = client.activate(CHIEF);
    SipMessage watch = server.accept("SUBSCRIBE");
    notify(watch, aliases(null));
    AliasPidf asked = AliasPidf.in(Line.body(server.accept("PUBLISH"))).orElseThrow();
    notify(watch, aliases(asked.pId(), AliasPidf.Status.TAKE_OVER_POSSIBLE));
    assertThatThrownBy(() -> done(activated)).hasMessageContaining("may be taken over");

    CompletableFuture<Void> taken = client.takeOver(CHIEF);
    asked = AliasPidf.in(Line.body(server.accept("PUBLISH"))).orElseThrow();
    assertThat(asked.takeOver()).isTrue();
    notify(watch, aliases(asked.pId(), AliasPidf.Status.ACTIVATING));
    notify(watch, aliases(null, AliasPidf.Status.ACTIVATED));
    done(taken);
    client.call(FIRE);
    assertThat(info(refuse(480, "none")).get(McpttParam.FUNCTIONAL_ALIAS)).contains(CHIEF);
    notify(watch, aliases(null));
    client.call(FIRE);
    assertThat(info(refuse(480, "none")).get(McpttParam.FUNCTIONAL_ALIAS)).isEmpty();
  }

  @Test
  void aRosterIsPiecedTogetherAndAskedForAgainAfterAGap() throws IOException {
    register();
    Call call = client.call(FIRE);
    SipMessage invite = connect();
    call.watchParticipants();
    SipMessage watch = server.accept("SUBSCRIBE");
    assertThat(watch.uri()).isEqualTo("sip:s@nowhere");
    notify(watch, roster(1, false, options.id()));
    notify(watch, roster(2, true, BOB));
    notify(watch, roster(4, true, new McpttId("sip:carol@mcptt.example")));
    assertThat(server.accept("SUBSCRIBE").callId()).isEqualTo(watch.callId());
    assertThat(events.of(ClientEvent.ParticipantsChanged.class))
        .map(e -> e.users().size())
        .containsExactly(1, 2);
    server.send(server.within(invite, "BYE"));
    server.expect(200);
    assertThat(server.accept("SUBSCRIBE").number("Expires")).hasValue(0);
  }

  @Test
  void aWatchedGroupShowsItsMembersAndItsCall() throws IOException {
    register();
    CompletableFuture<Void> watched = client.watch(FIRE);
    SipMessage watch = server.accept("SUBSCRIBE");
    assertThat(GroupFilter.in(Line.body(watch))).contains(GroupFilter.everything(FIRE));
    var bob =
        new GroupPidf.Tuple(
            BOB,
            List.of(new GroupPidf.Affiliation(options.clientId(), Instant.EPOCH)),
            List.of(CHIEF));
    notify(watch, new GroupPidf(FIRE, List.of(bob), true).toPart());
    done(watched);
    assertThat(events.of(ClientEvent.GroupChanged.class))
        .containsExactly(new ClientEvent.GroupChanged(FIRE, List.of(bob), true));
  }

  @Test
  void aRemoteRequestFindsTheTypeOfItsGroupAndIsAnswered() throws IOException {
    register(FIRE);
    McpttInfo request = fromBob().with(McpttParam.REQUEST_TYPE, RemoteCalls.REQUEST);
    message(request.with(McpttParam.NOTIFY_REMOTE_USER, false).toPart());
    refuse(480, "none");
    assertThat(info(server.accept("MESSAGE")).get(McpttParam.REMOTE_CALL_OUTCOME)).contains("fail");
    assertThat(events.of(ClientEvent.RemoteCallRequested.class)).isEmpty();

    message(request.toPart());
    refuse(404, "118 chat group");
    SipMessage chat = server.expect("INVITE");
    assertThat(info(chat).get(McpttParam.SESSION_TYPE)).contains("chat");
    server.send(ok(chat));
    server.expect("ACK");
    SipMessage outcome = server.accept("MESSAGE");
    assertThat(info(outcome).get(McpttParam.REMOTE_CALL_OUTCOME)).contains("success");
    assertThat(ResourceLists.in(Line.body(outcome))).contains(ResourceLists.of(BOB));
    assertThat(events.of(ClientEvent.RemoteCallRequested.class)).hasSize(1);
  }

  @Test
  void theOutcomeOfARemoteCallComesFromItsUser() throws IOException {
    register();
    CompletableFuture<Void> asked = client.callRemotely(BOB, FIRE, true);
    assertThat(info(server.accept("MESSAGE")).get(McpttParam.REQUEST_TYPE))
        .contains(RemoteCalls.REQUEST);
    McpttInfo response = fromBob().with(McpttParam.RESPONSE_TYPE, RemoteCalls.RESPONSE);
    message(
        response
            .with(McpttParam.CALLING_USER_ID, options.id())
            .with(McpttParam.REMOTE_CALL_OUTCOME, "success")
            .toPart());
    message(response.with(McpttParam.REMOTE_CALL_OUTCOME, "fail").toPart());
    assertThatThrownBy(() -> done(asked)).hasMessageContaining("could not call");
  }
}
