package org.tenfour.radio;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jboss.arquillian.container.test.api.Deployment;
import org.jboss.arquillian.junit5.container.annotation.ArquillianTest;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.junit.jupiter.api.Test;
import org.tenfour.admin.ApiInContainer;
import org.tenfour.lab.Call;
import org.tenfour.lab.EmbeddedContainer;
import org.tenfour.lab.Floor;
import org.tenfour.lab.Lab;
import org.tenfour.lab.Port;
import org.tenfour.lab.Ue;
import org.tenfour.lab.UsrpPeer;
import org.tenfour.lab.Voice;

/** What real gateways get wrong, from a USRP socket to a handset and back. */
@ArquillianTest
class GatewayFaultsTest extends ApiInContainer {
  private static final int ENGINE = 3_100_001;

  private final Ue alice = user("alice");
  private final UsrpPeer gateway = closing(new UsrpPeer());
  private final String link = unique("hilltop");
  private final String engine = unique("engine");

  @Deployment
  static WebArchive deployment() {
    return EmbeddedContainer.application("floor.t4=1h");
  }

  private String fields(UsrpPeer peer) {
    return peer.fields() + "'talkgroups':[{'talkgroup':9,'group':'" + group + "'}]";
  }

  private void putLink(String fields) {
    radioLink(
        link,
        fields + fields(gateway) + ",'units':[{'unit':%d,'user':'%s'}]".formatted(ENGINE, engine));
  }

  private void connect(String fields) {
    putGroup(group, "", member(alice, "'priority':255,"), "{'id':'" + Lab.id(link) + "'}");
    alice.ready(group);
    putLink(fields);
  }

  private Call aliceCalls() {
    return alice.answered(alice.link.send(alice.inviteRequest(group)));
  }

  /** The engine transmits, and repeats its metadata, until this is closed. */
  private AutoCloseable carrier() {
    ScheduledExecutorService sender = Executors.newSingleThreadScheduledExecutor();
    Future<?> sending =
        sender.scheduleAtFixedRate(
            () -> {
              gateway.name(ENGINE, 9);
              gateway.speak(new short[160]);
            },
            0,
            20,
            TimeUnit.MILLISECONDS);
    return () -> {
      sending.cancel(false);
      sender.shutdown();
      assertThat(sender.awaitTermination(Lab.PATIENCE.toSeconds(), TimeUnit.SECONDS)).isTrue();
      gateway.unkey();
    };
  }

  private JsonNode faults() {
    return get("radio-links/" + link).at("/status/faults");
  }

  private void awaitFault(String fault) {
    Lab.eventually().alias(fault).until(() -> faults().has(fault));
  }

  private void aliceTakesTheFloor(int priority) {
    alice.send(Floor.request(priority));
    alice.await(Floor.GRANTED);
  }

  private void aliceIsHeard() {
    Voice.say(alice, Voice.wide());
    alice.send(Floor.of(Floor.RELEASE));
    alice.await(Floor.IDLE);
    Voice.assertSame(Voice.narrow(), gateway.receive().samples());
  }

  private void engineHasTheFloor() {
    assertThat(alice.await(Floor.TAKEN).text(Floor.GRANTED_PARTY)).isEqualTo(Lab.id(engine));
  }

  private void aliceHearsTheEngine() {
    engineHasTheFloor();
    Voice.assertSame(Voice.narrow(), Voice.hear(alice, 51));
    alice.await(Floor.IDLE);
  }

  /** Reads up to a mark that it sends itself. */
  private void aliceForgetsWhatSheHeard() {
    alice.voice.send(new byte[1], alice.voice.number());
    int length;
    do {
      length = alice.voice.receive().length;
    } while (length > 1);
  }

  @Test
  void aStuckTransmitterIsCutOffAndBothDirectionsRecover() throws Exception {
    connect("'talkLimit':1.5,");
    AutoCloseable carrier = carrier();
    Call call;
    try (carrier) {
      call = alice.accept();
      awaitFault("stuck");
      Lab.eventually().until(() -> get("calls").at("/0/talkers").isEmpty());
      aliceTakesTheFloor(0);
      aliceForgetsWhatSheHeard();
      aliceIsHeard();
    }
    // Her second is longer than the rest that the transmitter needs.
    aliceTakesTheFloor(0);
    aliceIsHeard();
    gateway.transmit(ENGINE, 9, Voice.narrow());
    aliceHearsTheEngine();
    assertThat(faults().path("stuck").asInt()).isOne();
    call.hangUp();
  }

  @Test
  void aSquelchTailTakesNoFloor() {
    connect("'squelchTailMillis':3000,");
    Call call = aliceCalls();
    aliceIsHeard();
    gateway.speak(new short[1600]);
    gateway.unkey();
    awaitFault("squelch-tail");
    alice.send(Floor.request(0));
    alice.expect(Floor.GRANTED);
    call.hangUp();
  }

  @Test
  void aRadioThatIsRefusedOrPreEmptedIsHeardOnceTheFloorIsFree() throws Exception {
    connect("'priority':1,");
    Call call = aliceCalls();
    AutoCloseable carrier = carrier();
    try (carrier) {
      awaitFault("denied");
      alice.send(Floor.of(Floor.RELEASE));
      engineHasTheFloor();
      assertThat(alice.voice.receive()).hasSizeGreaterThan(13);

      aliceTakesTheFloor(255);
      awaitFault("revoked");
      aliceForgetsWhatSheHeard();
      aliceIsHeard();
      engineHasTheFloor();
      assertThat(alice.voice.receive()).hasSizeGreaterThan(13);
    }
    call.hangUp();
  }

  @Test
  void metadataAndPingsInMidBurstCutNothing() {
    connect("");
    short[] speech = Voice.narrow();
    List<Runnable> interruptions =
        List.of(
            () -> gateway.name(ENGINE, 9),
            () -> gateway.name(42, 9),
            () -> gateway.name(ENGINE, 10),
            () -> gateway.name(0, 0),
            () -> gateway.port.send(gateway.packet(false, 3, new byte[4]), gateway.serverPort));
    gateway.name(ENGINE, 9);
    for (int i = 0; i < interruptions.size(); i++) {
      gateway.speak(Arrays.copyOfRange(speech, i * 1600, (i + 1) * 1600));
      interruptions.get(i).run();
    }
    gateway.unkey();
    Call call = alice.accept();
    aliceHearsTheEngine();
    assertThat(faults()).hasToString("{\"unknown-unit\":1,\"unknown-talkgroup\":1}");
    call.hangUp();
  }

  @Test
  void twoLinksInOneGroupHearEachOther() {
    UsrpPeer valley = closing(new UsrpPeer());
    String other = unique("valley");
    putGroup(group, "", "{'id':'" + Lab.id(link) + "'}", "{'id':'" + Lab.id(other) + "'}");
    putLink("'unit':5,");
    radioLink(other, fields(valley));

    gateway.transmit(ENGINE, 9, Voice.narrow());
    UsrpPeer.Transmission there = valley.receive();
    valley.transmit(0, 9, Voice.narrow());
    UsrpPeer.Transmission back = gateway.receive();

    Voice.assertSame(Voice.narrow(), there.samples());
    Voice.assertSame(Voice.narrow(), back.samples());
    assertThat(List.of(there.unit(), there.name(), back.unit(), back.name()))
        .containsExactly(ENGINE, engine, 5, other);
    dissolve();
  }

  @Test
  void aLinkWhosePortIsTakenIsDownAndSaysWhy() {
    String taken = "127.0.0.1:" + closing(new Port("127.0.0.1")).number();
    radioLink(
        link,
        "'type':'usrp','listen':'%s','peer':'127.0.0.1:%d'"
            .formatted(taken, gateway.port.number()));
    JsonNode status = get("radio-links/" + link).get("status");
    assertThat(status.get("state").asText()).isEqualTo("down");
    assertThat(status.get("cause").asText()).startsWith("cannot listen on " + taken + ": ");

    putLink("");
    assertThat(get("radio-links/" + link).at("/status/state").asText()).isEqualTo("up");
  }

  @Test
  void theApiListsReplacesRefusesAndDeletesLinks() {
    connect("'gainToRadio':-3,'talkLimit':0.5,");
    JsonNode shown = get("radio-links/" + link);
    assertThat(shown.at("/status/talkgroups/0/affiliated").asBoolean()).isTrue();
    assertThat(put("radio-links/" + link, shown.toString()).status()).isEqualTo(200);
    assertThat(get("radio-links")).containsExactly(shown);

    assertThat(put("radio-links/twin", "{" + fields(gateway) + "}").json().get("path").asText())
        .isEqualTo("$.listen");
    assertThat(put("radio-links/twin", "{'user':'" + link + "'," + fields(gateway) + "}").status())
        .isEqualTo(409);
    assertThat(status("DELETE", "radio-links/" + link)).isEqualTo(204);
    assertThat(status("GET", "radio-links/" + link)).isEqualTo(404);
    assertThat(status("DELETE", "radio-links/" + link)).isEqualTo(404);
  }
}
