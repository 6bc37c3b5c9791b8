package org.tenfour.radio.websocket;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tenfour.lab.WebSocketPeer.radio;

import java.net.http.WebSocketHandshakeException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.stream.IntStream;
import org.jboss.arquillian.container.test.api.Deployment;
import org.jboss.arquillian.junit5.container.annotation.ArquillianTest;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.junit.jupiter.api.Test;
import org.tenfour.audio.Signals;
import org.tenfour.lab.Call;
import org.tenfour.lab.EmbeddedContainer;
import org.tenfour.lab.Floor;
import org.tenfour.lab.InContainer;
import org.tenfour.lab.Lab;
import org.tenfour.lab.Ue;
import org.tenfour.lab.Voice;
import org.tenfour.lab.WebSocketPeer;

/** The WebSocket link, as a gateway sees it. */
@ArquillianTest
class WebSocketLinkTest extends InContainer {
  private static final int ENGINE = 3_100_001;
  private static final int FRAMES = 51;

  private final Ue alice = user("alice", "'displayName':'Alice',");
  private final String link = unique("hilltop");
  private final String engine = unique("engine");

  @Deployment
  static WebArchive deployment() {
    return EmbeddedContainer.application("floor.t4=1h");
  }

  private void putLink(String fields) {
    radioLink(
        link,
        fields
            + "'talkgroups':[{'talkgroup':9,'group':'%s'}],'units':[{'unit':%d,'user':'%s'}],'handsets':[{'unit':77,'user':'%s'}]"
                .formatted(group, ENGINE, engine, alice.name));
  }

  private WebSocketPeer connect() {
    putGroup(group, "", member(alice), "{'id':'" + Lab.id(link) + "'}");
    alice.ready(group);
    putLink(WebSocketPeer.FIELDS);
    return closing(WebSocketPeer.connect(lab, link));
  }

  private int handshake(String name, String token) {
    try {
      WebSocketPeer.silent(lab, name, token).close();
      return 101;
    } catch (CompletionException e) {
      return ((WebSocketHandshakeException) e.getCause()).getResponse().statusCode();
    }
  }

  private void awaitStatus(String... parts) {
    Lab.eventually()
        .untilAsserted(() -> assertThat(lab.get("radio-links/" + link)).contains(parts));
  }

  @Test
  void speechGoesBothWaysFromItsFirstFrameAndEachSideKnowsTheTalker() {
    WebSocketPeer gateway = connect();
    assertThat(gateway.await("hello").toString())
        .contains("\"version\":1", "{\"talkgroup\":9,\"group\":\"" + Lab.id(group) + "\"}");
    gateway.transmit(ENGINE, 9, Voice.narrow());
    Call call = alice.accept();
    assertThat(alice.await(Floor.TAKEN).text(Floor.GRANTED_PARTY)).isEqualTo(Lab.id(engine));
    Voice.assertSame(Voice.narrow(), Voice.hear(alice, FRAMES));
    alice.await(Floor.IDLE);
    assertThat(gateway.await("granted").path("unit").asInt()).isEqualTo(ENGINE);
    assertThat(gateway.await("call").path("active").asBoolean()).isTrue();

    alice.send(Floor.request(0));
    alice.await(Floor.GRANTED);
    gateway.ok("key", radio(ENGINE, 9));
    assertThat(gateway.await("denied").path("cause").asText()).isNotEmpty();
    gateway.ok("unkey", radio(ENGINE, 9));
    Voice.say(alice, Voice.wide());
    alice.send(Floor.of(Floor.RELEASE));
    alice.await(Floor.IDLE);
    WebSocketPeer.Transmission reply = gateway.receive(9);
    Voice.assertSame(Voice.narrow(), reply.samples());
    assertThat(reply.units()).containsExactly(77);
    assertThat(reply.begin().toString())
        .contains("\"unit\":77", "\"name\":\"Alice\"", alice.id, "\"urgency\":\"normal\"");
    call.hangUp();
  }

  @Test
  void onlyTheLinksOwnTokenOpensIt() {
    putLink("'type':'websocket',");
    awaitStatus("the link has no token");
    assertThat(handshake(link, "none")).isEqualTo(401);
    putLink(WebSocketPeer.FIELDS);
    assertThat(handshake(link, WebSocketPeer.TOKEN + "x")).isEqualTo(401);
    assertThat(handshake(link, "")).isEqualTo(401);
    assertThat(handshake("other", WebSocketPeer.TOKEN)).isEqualTo(401);
    awaitStatus("\"stranger\":1", "\"down\"");
    WebSocketPeer gateway = closing(WebSocketPeer.connect(lab, link));
    assertThat(lab.get("radio-links/" + link) + lab.get("radio-links"))
        .contains("\"up\"")
        .doesNotContain("token", WebSocketPeer.TOKEN);

    putLink("'type':'websocket','unit':5,");
    assertThat(gateway.closeCode()).isEqualTo(1001);
    assertThat(handshake(link, WebSocketPeer.TOKEN)).as("kept").isEqualTo(101);
    putLink("'type':'websocket','token':null,");
    assertThat(handshake(link, WebSocketPeer.TOKEN)).as("removed").isEqualTo(401);
  }

  @Test
  void aNewConnectionReplacesTheOldAndALostOneTakesTheLinkDown() {
    WebSocketPeer old = connect();
    WebSocketPeer next = closing(WebSocketPeer.connect(lab, link));
    assertThat(old.closeCode()).isEqualTo(4000);
    next.ok("locate", radio(ENGINE, 9), "'latitude':51.5,'longitude':-0.12");
    awaitStatus("\"up\"");
    next.close();
    awaitStatus("the gateway has disconnected");
  }

  @Test
  void aGatewayMustBeginWithAHelloOfOurVersion() {
    putLink(WebSocketPeer.FIELDS);
    WebSocketPeer newer = closing(WebSocketPeer.silent(lab, link, WebSocketPeer.TOKEN));
    assertThat(newer.ask("hello", "'version':2")).isEqualTo("505 this server speaks version 1");
    assertThat(newer.closeCode()).isEqualTo(1008);
    WebSocketPeer hasty = closing(WebSocketPeer.silent(lab, link, WebSocketPeer.TOKEN));
    assertThat(hasty.ask("alert")).isEqualTo("400 the first message must be hello");
    assertThat(hasty.closeCode()).isEqualTo(1008);
  }

  @Test
  void badEventsAreRefusedWithTheirCauseAndTheConnectionStays() {
    WebSocketPeer gateway = connect();
    assertThat(gateway.ask("dance")).startsWith("501");
    assertThat(gateway.ask("key", "'urgncy':'emergency'"))
        .startsWith("400")
        .contains("did you mean urgency");
    assertThat(gateway.ask("key", "'urgency':'high'")).startsWith("400").contains("$.urgency");
    assertThat(gateway.ask("key", "'unit':16777216")).startsWith("400").contains("$.unit");
    assertThat(gateway.ask("locate", "'latitude':91,'longitude':0"))
        .startsWith("400")
        .contains("$.latitude");
    assertThat(gateway.ask("cancel")).startsWith("400").contains("alert");
    assertThat(gateway.ask("cancel", "'alert':true,'of':'no one'"))
        .startsWith("400")
        .contains("$.of");
    assertThat(gateway.ask("alert", radio(ENGINE, 10)))
        .isEqualTo("404 the link has no talkgroup 10");
    for (String text :
        List.of("", "{", "[]", "{}", "{'event':'alert'} 1", "{'event':'alert','id':[]}")) {
      gateway.sendText(text);
      assertThat(gateway.await("result").path("status").asInt()).as(text).isEqualTo(400);
    }
    for (byte[] octets :
        List.of(new byte[3], new byte[11], new byte[] {1, 0, 0, 9, 0, 0, 0, 0, 0, 0})) {
      gateway.sendBinary(octets);
      assertThat(gateway.await("result").path("status").asInt()).isEqualTo(400);
    }
    awaitStatus("\"up\"", "\"malformed\":16");
    alice.expectSilence();
    gateway.sendBinary(new byte[16_010]);
    assertThat(gateway.closeCode()).isEqualTo(1009);
    awaitStatus("\"down\"");
  }

  @Test
  void twoTalkgroupsRunAtOnce() {
    Ue bob = user("bob");
    String roads = unique("roads");
    putGroup(group, "", member(alice), "{'id':'" + Lab.id(link) + "'}");
    putGroup(roads, "", member(bob), "{'id':'" + Lab.id(link) + "'}");
    alice.ready(group);
    bob.ready(roads);
    radioLink(
        link,
        WebSocketPeer.FIELDS
            + "'talkgroups':[{'talkgroup':9,'group':'%s'},{'talkgroup':10,'group':'%s'}]"
                .formatted(group, roads));
    WebSocketPeer gateway = closing(WebSocketPeer.connect(lab, link));
    List<Call> calls =
        List.of(
            alice.answered(alice.link.send(alice.inviteRequest(group))),
            bob.answered(bob.link.send(bob.inviteRequest(roads))));
    short[] other = Signals.glide(16_000);
    Voice.say(alice, Voice.wide());
    Voice.say(bob, other);
    Lab.eventually()
        .until(
            () ->
                gateway.events.stream()
                        .filter(event -> event.path("event").asText().equals("begin"))
                        .count()
                    == 2);
    alice.send(Floor.of(Floor.RELEASE));
    bob.send(Floor.of(Floor.RELEASE));
    Voice.assertSame(Voice.narrow(), gateway.receive(9).samples());
    Voice.assertSame(Voice.halved(other), gateway.receive(10).samples());
    calls.forEach(Call::hangUp);
    lab.delete("groups/" + roads);
  }

  @Test
  void afterTwentyWrongTokensEvenTheRightOneWaitsItsTurn() {
    putLink(WebSocketPeer.FIELDS);
    IntStream.range(0, 20).forEach(i -> assertThat(handshake(link, "wrong-" + i)).isEqualTo(401));
    CompletableFuture<Integer> next =
        CompletableFuture.supplyAsync(() -> handshake(link, WebSocketPeer.TOKEN));
    lab.expire(Duration.ofMillis(250));
    assertThat(next.join()).isEqualTo(101);
  }
}
