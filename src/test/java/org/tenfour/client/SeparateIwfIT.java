package org.tenfour.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.tenfour.client.Events.done;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tenfour.Command;
import org.tenfour.ServerProcess;
import org.tenfour.audio.Signals;
import org.tenfour.audio.WavReader;
import org.tenfour.audio.WavWriter;
import org.tenfour.client.ClientEvent.FloorTaken;
import org.tenfour.floor.Urgency;
import org.tenfour.lab.Lab;
import org.tenfour.lab.Voice;
import org.tenfour.lab.WebSocketPeer;
import org.tenfour.wire.floor.FloorIndicator;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.radio.InterSdMessage;
import org.tenfour.wire.xml.LocationPoint;
import org.tenfour.wire.xml.McpttParam;

/**
 * The IWF is a packaged server of its own and the MCPTT server's partner. The radios are tenfour
 * radio.
 */
class SeparateIwfIT {
  private static final GroupId FIRE = new GroupId("sip:fire@city.example");
  private static final GroupId ROADS = new GroupId("sip:roads@city.example");
  private static final String ALICE = "sip:alice@city.example";
  private static final String ENGINE = "sip:engine-7@lmr.example";
  private static final String PLOUGH = "sip:plough-3@lmr.example";
  private static final int LINK_PORT = ServerProcess.freePort();
  private static final int RADIO_PORT = ServerProcess.freePort();

  @TempDir static Path folder;
  private static ServerProcess city;
  private static ServerProcess iwf;

  private final Events events = new Events();

  @BeforeAll
  static void start() throws IOException {
    city = ServerProcess.started("domain=city.example");
    iwf = ServerProcess.started("domain=lmr.example");
    put(
        city,
        "partners/lmr.example",
        "{'address':'sip:127.0.0.1:%d;transport=tcp'}",
        iwf.port("sip.port"));
    put(
        iwf,
        "partners/city.example",
        "{'address':'sip:127.0.0.1:%d;transport=tcp'}",
        city.port("sip.port"));
    put(city, "users/alice", "{'password':'secret','displayName':'Alice'}");
    String members = "{'members':[{'id':'%s'},{'id':'sip:%s@lmr.example'},{'id':'%s'}]}";
    put(city, "groups/fire", members, ALICE, "hilltop", ENGINE);
    put(city, "groups/roads", members, ALICE, "depot", PLOUGH);
    // A deep buffer, or a stall of the machine would shift the speech that is compared.
    String rest =
        "'jitterBufferMillis':1000,'talkgroups':[{'talkgroup':9,'group':'%s'}],'units':[{'unit':7,'user':'%s'}],'handsets':[{'unit':77,'user':'%s'}]}";
    put(iwf, "radio-links/hilltop", "{" + WebSocketPeer.FIELDS + rest, FIRE, ENGINE, ALICE);
    put(
        iwf,
        "radio-links/depot",
        "{'type':'usrp','listen':'127.0.0.1:%d','peer':'127.0.0.1:%d'," + rest,
        LINK_PORT,
        RADIO_PORT,
        ROADS,
        PLOUGH,
        ALICE);
    for (String link : List.of("hilltop", "depot")) {
      Lab.eventually()
          .untilAsserted(
              () ->
                  assertThat(iwf.rest().get("/api/v1/radio-links/" + link).body())
                      .contains("\"affiliated\":true"));
    }
    try (WavWriter file = new WavWriter(folder.resolve("words.wav"))) {
      file.write(Voice.wide());
    }
  }

  @AfterAll
  static void stop() {
    try (ServerProcess one = city;
        ServerProcess other = iwf) {
      assertThat(one.errors() + other.errors()).doesNotContain("ERROR", "Exception");
    }
  }

  private static void put(ServerProcess server, String entry, String json, Object... values) {
    var reply = server.rest().put("/api/v1/" + entry, json.formatted(values).replace('\'', '"'));
    assertThat(reply.status()).as(reply.body()).isIn(200, 201);
  }

  private McpttClient alice(GroupId group) {
    McpttClient alice =
        new McpttClient(
            ClientOptions.forUser("alice")
                .domain("city.example")
                .password("secret")
                .server("127.0.0.1", city.port("sip.port"))
                .build(),
            events);
    done(alice.register());
    done(alice.affiliate(group));
    return alice;
  }

  private static Command radio(String script, String... link) throws IOException {
    List<String> words =
        ServerProcess.command(
            "radio",
            "--unit",
            "7",
            "--talkgroup",
            "9",
            "--record",
            "heard.wav",
            "--script",
            script);
    words.addAll(List.of(link));
    return new Command(folder, Map.of("MCPTT_RADIO_TOKEN", WebSocketPeer.TOKEN), words);
  }

  private static Command webSocketRadio(String script) throws IOException {
    return radio(
        script,
        "--websocket",
        "hilltop",
        "--server",
        "127.0.0.1:" + iwf.port("https.port"),
        "--ca",
        iwf.data().resolve("tls/server.pem").toString());
  }

  private FloorTaken aliceHears(String radio) {
    events.first(ClientEvent.SpeechEnded.class);
    Voice.assertSame(Voice.narrow(), Voice.halved(events.heard()));
    assertThat(events.of(FloorTaken.class))
        .map(FloorTaken::talker)
        .containsOnly(Optional.of(radio));
    return events.first(FloorTaken.class);
  }

  private void converse(Command radio, String id) throws IOException {
    aliceHears(id);
    events.first(ClientEvent.FloorIdle.class);
    Call call = events.first(ClientEvent.IncomingCall.class).call();
    done(call.say(Voice.wide()));
    assertThat(radio.awaitSuccess()).containsPattern("hearing alice.*, unit 77");
    Voice.assertSame(Voice.narrow(), Voice.halved(WavReader.read(folder.resolve("heard.wav"))));
    done(call.hangUp());
  }

  @Test
  void aUsrpRadioIsHeardUnderItsOwnIdAndHearsTheReply() throws IOException {
    try (McpttClient alice = alice(ROADS);
        Command radio =
            radio(
                "say words.wav; wait burst 60",
                "--server",
                "127.0.0.1:" + LINK_PORT,
                "--listen",
                "127.0.0.1:" + RADIO_PORT)) {
      converse(radio, PLOUGH);
    }
  }

  @Test
  void securityDataCrossesBothWays() {
    Lab radios = new Lab(Map.of("http.port", Integer.toString(iwf.port("http.port"))), null);
    InterSdMessage message = InterSdMessage.of(InterSdMessage.P25, new byte[] {0, -1, '\r', '\n'});
    try (McpttClient alice = alice(FIRE);
        WebSocketPeer gateway = WebSocketPeer.connect(radios, "hilltop")) {
      done(alice.sendSecurityData(new McpttId(ENGINE), message));
      assertThat(gateway.await("security-data").toString()).contains(ENGINE, ALICE, "AP8NCg==");
      gateway.ok("security-data", "'unit':7,'to':'" + ALICE + "','network':1,'payload':'AP8NCg=='");
      assertThat(events.first(ClientEvent.SecurityData.class))
          .isEqualTo(new ClientEvent.SecurityData(Optional.of(new McpttId(ENGINE)), message));
    }
  }

  @Test
  void aHandsetAndARadioCallEachOtherPrivately() throws IOException {
    String script =
        """
        wait for 'private call from alice' 60; answer; say words.wav; wait burst 60
        wait for 'private call ended' 60; call 77 emergency; hang up""";
    try (McpttClient alice = alice(FIRE);
        Command radio = webSocketRadio(script)) {
      radio.awaitOutput("connected");
      Call call =
          alice.call(PrivateCallOptions.to(new McpttId(ENGINE)).commencing(Commencement.MANUAL));
      done(call.established());
      events.first(ClientEvent.Ringing.class);
      aliceHears(ENGINE);
      done(call.say(Voice.wide()));
      radio.awaitOutput("heard");
      done(call.hangUp());

      PrivateCall back = (PrivateCall) events.first(ClientEvent.IncomingCall.class).call();
      assertThat(back.peer()).contains(new McpttId(ENGINE));
      assertThat(back.invitation().is(McpttParam.EMERGENCY_IND)).isTrue();
      done(back.ended());
      assertThat(radio.awaitSuccess())
          .contains("unit 77, privately", "unit 77, emergency")
          .doesNotContain("in a call");
      Voice.assertSame(Voice.narrow(), Voice.halved(WavReader.read(folder.resolve("heard.wav"))));
    }
  }

  @Test
  void soIsAWebSocketRadio() throws IOException {
    try (McpttClient alice = alice(FIRE);
        Command radio = webSocketRadio("say words.wav; wait burst 60")) {
      converse(radio, ENGINE);
    }
  }

  @Test
  void aRadiosEmergencyPreemptsATalkingHandsetAndAHandsetsAlertReachesTheRadio()
      throws IOException {
    String script =
        """
        wait for 'hearing alice' 60; locate 51.5 -0.12; emergency alert; say words.wav
        wait for 'alert from alice' 60; cancel emergency alert; wait for 'alert cancelled for alice' 60""";
    try (McpttClient alice = alice(FIRE);
        Command radio = webSocketRadio(script)) {
      radio.awaitOutput("connected");
      Call call = alice.callAndPress(FIRE);
      CompletableFuture<Void> talking = call.say(Signals.glide(25 * 16_000));
      assertThat(events.first(ClientEvent.FloorRevoked.class).reason()).contains("pre-empted");
      assertThatThrownBy(() -> done(talking)).hasCauseInstanceOf(ClientException.class);
      assertThat(aliceHears(ENGINE).indicator().has(FloorIndicator.EMERGENCY)).isTrue();
      ClientEvent.AlertRaised alert = events.first(ClientEvent.AlertRaised.class);
      assertThat(alert.user().uri()).isEqualTo(ENGINE);
      assertThat(alert.location().orElseThrow().latitude()).isCloseTo(51.5, within(0.001));
      assertThat(call.urgency()).isEqualTo(Urgency.EMERGENCY);

      done(alice.locate(LocationPoint.ofDegrees(48.85, 2.35)));
      done(alice.alert(FIRE));
      assertThat(events.first(ClientEvent.AlertCancelled.class).user().uri()).isEqualTo(ENGINE);
      Lab.eventually().until(() -> call.urgency() == Urgency.NORMAL);
      done(alice.cancel(FIRE, Cancellation.ALERT));
      assertThat(radio.awaitSuccess())
          .containsPattern("alert from alice <" + ALICE + ">, unit 77 at 48.8\\d+, 2.3");
      done(call.hangUp());
    }
  }
}
