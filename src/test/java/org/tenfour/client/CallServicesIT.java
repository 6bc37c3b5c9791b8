package org.tenfour.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.tenfour.client.Events.done;

import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tenfour.Command;
import org.tenfour.ServerProcess;
import org.tenfour.audio.Signals;
import org.tenfour.lab.Bodies;
import org.tenfour.lab.Lab;
import org.tenfour.lab.Sip;
import org.tenfour.lab.Ue;
import org.tenfour.wire.id.McpttId;

/** Private calls and their services between two packaged servers. */
class CallServicesIT {
  private static final String COUNTY = "county.example";
  private static final String MAY =
      "'permissions':{'allow-call-transfer':true,'allow-call-transfer-to-any-user':true,"
          + "'allow-call-forward-manual-input':true,'allow-request-remote-init-private-call':true}";
  private static final int FRAMES = 25;
  private static final int FRAME = 320;
  private static final short[] SOUND = Signals.glide(FRAMES * FRAME);
  private static ServerProcess city;
  private static ServerProcess county;
  private static int names;

  private final List<McpttClient> clients = new ArrayList<>();

  private record Person(String name, McpttId id, McpttClient client, Events events) {
    PrivateCall call(McpttId other) {
      return done(client.call(PrivateCallOptions.to(other)).connected());
    }

    PrivateCall incoming() {
      return (PrivateCall) events.first(ClientEvent.IncomingCall.class).call();
    }
  }

  @BeforeAll
  static void start() {
    city = ServerProcess.started();
    county = ServerProcess.started("domain=" + COUNTY);
    put(
        city,
        "partners/" + COUNTY,
        "{'address':'sip:127.0.0.1:" + county.port("sip.port") + ";transport=tcp'}");
    put(
        county,
        "partners/" + Lab.DOMAIN,
        "{'remoteInitiation':true,'address':'sip:127.0.0.1:"
            + city.port("sip.port")
            + ";transport=tcp'}");
  }

  @AfterAll
  static void stop() {
    city.close();
    county.close();
  }

  @AfterEach
  void nothingIsLeft() {
    clients.forEach(McpttClient::close);
    for (ServerProcess server : List.of(city, county)) {
      Lab.eventually()
          .untilAsserted(
              () ->
                  assertThat(server.rest().get("/metrics").body())
                      .containsPattern("(?m)^tenfour_media_ports\\S* 0"));
      assertThat(server.errors()).doesNotContain("ERROR", "Exception");
    }
  }

  @Test
  void aLabHandsetGetsValidRtpBeforeAndAfterItsTransfer() {
    Person zoe = person(county, "");
    Person yan = person(county, "");
    put(city, "users/bob", "{'password':'" + Ue.PASSWORD + "'}");
    try (Ue bob =
        new Ue(
            new Lab(Map.of("sip.port", Integer.toString(city.port("sip.port"))), null),
            "bob",
            "UDP")) {
      bob.register().ask(bob.settingsRequest("automatic"), 200);
      PrivateCall first = zoe.client.call(PrivateCallOptions.to(new McpttId(bob.id)));
      bob.accept();
      List<ByteBuffer> heard = new ArrayList<>(twoBursts(first, bob));

      CompletableFuture<Void> transfer = zoe.client.services().transfer(first, yan.id);
      String target = bob.ok("MESSAGE").element("mcptt-called-party-id");
      Sip invite =
          bob.inviteRequest("unused")
              .body(
                  Bodies.SDP, bob.sdp("mc_queueing"),
                  Bodies.INFO,
                      Bodies.info(
                          Bodies.bare("session-type", "private"),
                          Bodies.bare("anyExt", Bodies.bare("call-transfer-ind", true))),
                  Bodies.LISTS, Bodies.list(target));
      var second = bob.answered(bob.link.send(invite));
      String success =
          Bodies.bare("response-type", "transfer-private-call-response")
              + Bodies.bare("transfer-call-outcome", "success");
      bob.link.send(
          bob.request("MESSAGE")
              .add("Accept-Contact", "*;" + Ue.ICSI_TAG + ";require;explicit")
              .body(
                  Bodies.INFO,
                  Bodies.info(Bodies.bare("anyExt", success)),
                  Bodies.LISTS,
                  Bodies.list(zoe.id.uri())));
      for (int i = 0; i < 2; i++) {
        Sip next = bob.link.next();
        if (next.startLine().startsWith("BYE ")) {
          bob.link.send(bob.response(next, 200));
        } else {
          assertThat(next.status()).isEqualTo(200);
        }
      }
      done(transfer);
      heard.addAll(twoBursts(yan.incoming(), bob));
      second.hangUp();

      var streams =
          heard.stream().collect(Collectors.groupingBy(packet -> packet.getInt(8))).values();
      assertThat(streams).hasSize(2).allSatisfy(CallServicesIT::assertValid);
    }
  }

  @Test
  void anAnnouncedTransferReplacesTheTargetsCall() {
    Person desk = person(city, "");
    Person caller = person(county, "");
    Person expert = person(county, "", true);
    PrivateCall first = caller.call(desk.id);
    isHeard(first, desk);

    CompletableFuture<PrivateCall> consulting =
        desk.client.services().consult(desk.incoming(), PrivateCallOptions.to(expert.id));
    done(expert.incoming().answer());
    assertThat(desk.events.first(ClientEvent.HoldChanged.class).held()).isTrue();
    done(desk.client.services().transfer(desk.incoming(), done(consulting)));

    assertThat(expert.events.first(ClientEvent.CallReplaced.class).call().peer())
        .contains(caller.id);
    isHeard(caller.events.first(ClientEvent.CallReplaced.class).call(), expert);
    done(first.ended());
    done(expert.incoming().ended());
  }

  @Test
  void aCallThatStandsAlreadyCanBeReplacedAndAFailedTransferChangesNothing() {
    for (boolean deskCalls : List.of(true, false)) {
      Person desk = person(city, "");
      Person caller = person(city, "");
      Person expert = person(county, "");
      PrivateCall first = desk.call(caller.id);
      assertThatThrownBy(
              () ->
                  done(desk.client.services().transfer(first, new McpttId("sip:nobody@" + COUNTY))))
          .hasMessageContaining("could not make the call");
      assertThat(first.ended()).isNotDone();

      PrivateCall second = deskCalls ? desk.call(expert.id) : expert.call(desk.id);
      done(desk.client.services().transfer(first, deskCalls ? second : desk.incoming()));
      isHeard(expert.events.first(ClientEvent.CallReplaced.class).call(), caller);
      done(second.ended());
    }
  }

  @Test
  void aCallIsForwardedByRuleAndByHandAndALoopEnds() {
    Person caller = person(city, "");
    Person last = person(city, "");
    Person manual = person(county, "", true);
    Person away = person(city, forwarding(manual.id));
    PrivateCall dialled = caller.client.call(PrivateCallOptions.to(away.id));
    done(manual.client.services().forward(manual.incoming(), last.id));
    isHeard(done(dialled.connected()), last);
    assertThat(caller.events.of(ClientEvent.CallRequested.class))
        .extracting(ClientEvent.CallRequested::by)
        .containsExactly(away.id, manual.id);

    Person looper = person(county, forwarding(away.id));
    put(city, "users/" + away.name, "{" + forwarding(looper.id) + MAY + "}");
    assertThatThrownBy(() -> last.call(looper.id)).hasMessageContaining("174 ");
    assertThat(last.events.of(ClientEvent.CallRequested.class)).hasSize(5);
  }

  @Test
  void aCallBackIsOwedUntilItIsCancelledOrMade() {
    Person asker = person(city, "");
    Person zoe = person(county, "");
    done(asker.client.services().requestCallBack(zoe.id, CallBack.Level.LOW));
    done(asker.client.services().cancelCallBack(zoe.id));
    assertThat(zoe.client.services().callBacks()).isEmpty();
    done(asker.client.services().requestCallBack(zoe.id, CallBack.Level.HIGH));
    assertThat(zoe.client.services().callBacks())
        .extracting(CallBack::by, CallBack::urgency)
        .containsExactly(tuple(asker.id, CallBack.Level.HIGH));
    zoe.call(asker.id);
    assertThat(zoe.client.services().callBacks()).isEmpty();
  }

  @Test
  void aRemoteCallIsMadeQuietlyWhenThatIsAsked() {
    Person desk = person(city, "");
    Person zoe = person(county, "");
    Person called = person(city, "", true);
    CompletableFuture<Void> outcome = desk.client.services().callRemotely(zoe.id, called.id, false);
    done(called.incoming().answer());
    done(outcome);
    assertThat(called.incoming().peer()).contains(zoe.id);
    assertThat(zoe.events.of(ClientEvent.CallRequested.class)).isEmpty();
    assertThat(zoe.events.of(ClientEvent.Ringing.class)).isEmpty();
  }

  @Test
  void theCommandHasAStepForEach(@TempDir Path folder) throws Exception {
    Person zoe = person(county, "");
    Person yan = person(county, "");
    Person last = person(city, "");
    Person away = person(city, forwarding(zoe.id));
    put(city, "users/desk", "{'password':'secret'," + MAY + "}");
    String script =
        "call-back %1$s high; private %3$s; consult %2$s; transfer; private %2$s; transfer %4$s; remote-private %1$s desk; forward %4$s 60"
            .formatted(zoe.id, yan.id, away.name, last.name);
    try (Command command =
        new Command(
            folder,
            Map.of(),
            ServerProcess.command(
                "client",
                "--server",
                "127.0.0.1:" + city.port("sip.port"),
                "--user",
                "desk",
                "--password",
                "secret",
                "--manual-answer",
                "--script",
                script))) {
      assertThat(command.awaitSuccess()).contains(away.id + " forwards the call to " + zoe.id);
    }
    assertThat(zoe.events.first(ClientEvent.CallBackRequested.class).request().urgency())
        .isEqualTo(CallBack.Level.HIGH);
    assertThat(yan.events.first(ClientEvent.CallReplaced.class).call().peer()).contains(zoe.id);
    assertThat(last.events.of(ClientEvent.IncomingCall.class))
        .extracting(call -> call.caller().orElseThrow())
        .containsExactly(yan.id, zoe.id);
  }

  private static List<ByteBuffer> twoBursts(PrivateCall talker, Ue listener) {
    List<ByteBuffer> packets = new ArrayList<>();
    for (int burst = 1; burst <= 2; burst++) {
      done(talker.say(SOUND));
      while (packets.size() < burst * FRAMES) {
        packets.add(ByteBuffer.wrap(listener.voice.receive()));
      }
    }
    return packets;
  }

  /** No gap and no step back; the clock jumps only where a marker begins a burst (RFC 3550 5.1). */
  private static void assertValid(List<ByteBuffer> stream) {
    assertThat(stream).hasSizeGreaterThan(FRAMES);
    for (int i = 1; i < stream.size(); i++) {
      ByteBuffer packet = stream.get(i);
      assertThat((short) (packet.getShort(2) - stream.get(i - 1).getShort(2))).isEqualTo((short) 1);
      int step = packet.getInt(4) - stream.get(i - 1).getInt(4);
      assertThat(step).isBetween(FRAME, packet.get(1) < 0 ? Integer.MAX_VALUE : FRAME);
    }
  }

  private static void isHeard(PrivateCall talker, Person listener) {
    done(talker.say(SOUND));
    listener.events.first(ClientEvent.SpeechEnded.class);
    assertThat(Signals.afterCodec(SOUND, listener.events.heard(), 0, SOUND.length))
        .isGreaterThan(0.9);
  }

  private static String forwarding(McpttId target) {
    return "'privateCalls':{'forwarding':{'condition':'immediate','target':'" + target + "'}},";
  }

  private Person person(ServerProcess server, String fields) {
    return person(server, fields, false);
  }

  private Person person(ServerProcess server, String fields, boolean manual) {
    String name = "user-" + ++names;
    put(server, "users/" + name, "{'password':'secret'," + fields + MAY + "}");
    ClientOptions options =
        ClientOptions.forUser(name)
            .domain(server.equals(city) ? Lab.DOMAIN : COUNTY)
            .password("secret")
            .manualAnswer(manual)
            .server("127.0.0.1", server.port("sip.port"))
            .build();
    Events events = new Events();
    McpttClient client = new McpttClient(options, events);
    clients.add(client);
    done(client.register());
    return new Person(name, options.id(), client, events);
  }

  private static void put(ServerProcess server, String entry, String json) {
    var reply = server.rest().put("/api/v1/" + entry, json.replace('\'', '"'));
    assertThat(reply.status()).as(reply.body()).isIn(200, 201);
  }
}
