package org.tenfour.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tenfour.client.Events.done;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tenfour.Command;
import org.tenfour.ServerProcess;
import org.tenfour.audio.Signals;
import org.tenfour.floor.Urgency;
import org.tenfour.lab.Lab;
import org.tenfour.wire.id.GroupId;

/** Three packaged servers, partners by mutual TLS, used as in docs/temporary-groups.md. */
class ThreeSystemsIT {
  private static final GroupId FIRE = new GroupId("sip:fire@city.example");
  private static final GroupId SHERIFF = new GroupId("sip:sheriff@county.example");
  private static final GroupId MEDIC = new GroupId("sip:medic@state.example");
  private static final GroupId STORM = new GroupId("sip:storm@city.example");
  private static final short[] WORDS = Signals.glide(16_000);

  private static final Site CITY = new Site("city.example");
  private static final Site COUNTY = new Site("county.example");
  private static final Site STATE = new Site("state.example");
  private static final List<Site> SITES = List.of(CITY, COUNTY, STATE);

  private final List<McpttClient> clients = new ArrayList<>();

  @TempDir Path folder;

  private record Site(String domain, ServerProcess server) {
    Site(String domain) {
      this(domain, new ServerProcess("domain=" + domain));
    }

    /** Single quotes stand for double ones. */
    void put(String entry, String json) {
      var reply = server.rest().put("/api/v1/" + entry, json.replace('\'', '"'));
      assertThat(reply.status()).as(reply.body()).isIn(200, 201);
    }

    String get(String entry) {
      return server.rest().get("/api/v1/" + entry).body().strip();
    }

    void trust(Site other) throws IOException {
      Map<String, String> entry =
          Map.of(
              "address",
              "sips:127.0.0.1:" + other.server.port("sip.tls.port"),
              "certificate",
              Files.readString(other.server.data().resolve("tls/server.pem")));
      put("partners/" + other.domain, new ObjectMapper().valueToTree(entry).toString());
    }

    void awaitUp(Site other) {
      eventually()
          .untilAsserted(() -> assertThat(get("partners/" + other.domain)).contains("\"up\""));
    }
  }

  private record Member(String id, McpttClient client, Events events) {
    Call invited() {
      Call call = events.first(ClientEvent.IncomingCall.class).call();
      done(call.established());
      return call;
    }

    void awaitTalker(Member talker) {
      eventually()
          .alias(id + " is told that " + talker.id + " talks")
          .until(
              () ->
                  events.of(ClientEvent.FloorTaken.class).stream()
                      .reduce((earlier, later) -> later)
                      .flatMap(ClientEvent.FloorTaken::talker)
                      .equals(Optional.of(talker.id)));
    }
  }

  private static ConditionFactory eventually() {
    return Lab.eventually().pollInterval(Duration.ofMillis(50));
  }

  @BeforeAll
  static void start() throws IOException {
    SITES.parallelStream().forEach(site -> site.server.start());
    for (Site other : List.of(COUNTY, STATE)) {
      CITY.trust(other);
      other.trust(CITY);
      CITY.awaitUp(other);
      other.awaitUp(CITY);
    }
    CITY.server.rest().user("alice", "secret");
    COUNTY.server.rest().user("bob", "secret");
    COUNTY.server.rest().user("beth", "secret");
    STATE.server.rest().user("carol", "secret");
    CITY.put("groups/fire", "{'members': [{'id': 'sip:alice@city.example'}]}");
    COUNTY.put(
        "groups/sheriff",
        "{'members': [{'id': 'sip:bob@county.example'}, {'id': 'sip:beth@county.example'}]}");
    STATE.put("groups/medic", "{'members': [{'id': 'sip:carol@state.example', 'priority': 255}]}");
  }

  @AfterAll
  static void stop() {
    SITES.forEach(site -> site.server.close());
  }

  @AfterEach
  void nothingIsLeft() {
    clients.forEach(McpttClient::close);
    CITY.server.rest().delete("/api/v1/groups/storm");
    for (Site site : SITES) {
      eventually()
          .untilAsserted(
              () -> {
                assertThat(site.get("calls") + site.get("emergencies")).isEqualTo("[][]");
                assertThat(site.server.rest().get("/metrics").body())
                    .containsPattern("(?m)^tenfour_media_ports 0");
              });
      assertThat(site.server.errors()).doesNotContain("ERROR", "SEVERE", "\tat ");
    }
  }

  private static void patch() {
    CITY.put(
        "groups/storm", "{'constituents': ['%s', '%s', '%s']}".formatted(FIRE, SHERIFF, MEDIC));
  }

  private Member member(String user, Site home, GroupId group) {
    Events events = new Events();
    ClientOptions options =
        ClientOptions.forUser(user)
            .domain(home.domain)
            .password("secret")
            .server("127.0.0.1", home.server.port("sip.port"))
            .build();
    McpttClient client = new McpttClient(options, events);
    clients.add(client);
    done(client.register());
    done(client.affiliate(group));
    return new Member(options.id().uri(), client, events);
  }

  /** The talker has the floor, and keeps it. */
  private static void isHeard(Member talker, Call call, Member... listeners) {
    Stream.of(listeners).forEach(listener -> listener.awaitTalker(talker));
    List<Integer> before = Stream.of(listeners).map(one -> one.events.heard().length).toList();
    done(call.send(WORDS));
    for (int i = 0; i < listeners.length; i++) {
      Member listener = listeners[i];
      int from = before.get(i);
      eventually()
          .untilAsserted(
              () -> {
                short[] all = listener.events.heard();
                short[] heard = Arrays.copyOfRange(all, from, all.length);
                assertThat(Signals.find(WORDS, heard).correlation())
                    .as("what %s hears of %s", listener.id, talker.id)
                    .isGreaterThan(0.7);
              });
    }
  }

  private static void awaitUrgency(Urgency urgency, Call... calls) {
    eventually()
        .untilAsserted(() -> assertThat(Stream.of(calls).map(Call::urgency)).containsOnly(urgency));
  }

  @Test
  void oneTemporaryGroupCallWithPreemptionAndAnEmergency() {
    patch();
    Member alice = member("alice", CITY, FIRE);
    Member bob = member("bob", COUNTY, SHERIFF);
    Member carol = member("carol", STATE, MEDIC);
    Call atAlice = alice.client.call(STORM);
    Call atBob = bob.invited();
    Call atCarol = carol.invited();
    assertThat(atCarol.group()).isEqualTo(STORM);
    eventually().until(() -> !CITY.get("calls").contains("\"invited\":[\""));
    done(atBob.press(5));
    isHeard(bob, atBob, alice, carol);

    done(atCarol.press(255));
    assertThat(bob.events.first(ClientEvent.FloorRevoked.class).reason()).contains("pre-empted");
    isHeard(carol, atCarol, alice, bob);

    done(atBob.upgradeToEmergency(true));
    awaitUrgency(Urgency.EMERGENCY, atAlice, atBob, atCarol);
    assertThat(carol.events.first(ClientEvent.AlertRaised.class).user().uri()).isEqualTo(bob.id);
    carol.events.first(ClientEvent.FloorRevoked.class);
    done(atBob.press(5));
    CompletableFuture<Void> queued = atAlice.press(5);
    alice.events.first(ClientEvent.FloorQueued.class);
    isHeard(bob, atBob, alice, carol);
    SITES.forEach(site -> assertThat(site.get("emergencies")).contains(bob.id));

    done(atBob.cancel(Cancellation.EMERGENCY.withAlert()));
    awaitUrgency(Urgency.NORMAL, atAlice, atBob, atCarol);
    done(atBob.release());
    done(queued);
    isHeard(alice, atAlice, bob, carol);
    done(atAlice.hangUp());
    done(atCarol.press(5));
    isHeard(carol, atCarol, bob);
    done(atCarol.hangUp());
    assertThat(done(atBob.ended())).isEqualTo("ended by the server");
  }

  @Test
  void aPartnersUserCallsTheTemporaryGroupThroughItsOwnConstituent() {
    patch();
    Member alice = member("alice", CITY, FIRE);
    Member bob = member("bob", COUNTY, SHERIFF);
    Member carol = member("carol", STATE, MEDIC);
    Call call = carol.client.call(STORM);
    alice.invited();
    bob.invited();
    done(call.press(5));
    isHeard(carol, call, alice, bob);
  }

  @Test
  void aPartnersCallInProgressIsPatchedAndSplitOffAgain() {
    Member alice = member("alice", CITY, FIRE);
    Member bob = member("bob", COUNTY, SHERIFF);
    Member beth = member("beth", COUNTY, SHERIFF);
    Call call = bob.client.call(SHERIFF);
    done(call.press(5));
    patch();
    Call atAlice = alice.invited();
    isHeard(bob, call, alice, beth);
    assertThat(CITY.server.rest().delete("/api/v1/groups/storm").status()).isEqualTo(204);
    done(atAlice.ended());
    isHeard(bob, call, beth);
  }

  @Test
  void anAlertThatIsCancelledWhileAPartnerIsDownEndsThereWhenItIsBack() {
    patch();
    Member alice = member("alice", CITY, FIRE);
    done(alice.client.alert(FIRE));
    eventually().until(() -> STATE.get("emergencies").contains(alice.id));
    STATE.server.stop();
    done(alice.client.cancel(FIRE, Cancellation.ALERT));
    STATE.server.start();
    eventually().until(() -> STATE.get("emergencies").equals("[]"));
    CITY.awaitUp(STATE);
    STATE.awaitUp(CITY);
  }

  @Test
  void aMemberAtAPartnerAffiliatesToASharedGroupIsCalledAndCalls() throws IOException {
    CITY.put(
        "groups/mutual-aid",
        "{'members': [{'id': 'sip:alice@city.example'}, {'id': 'sip:bob@county.example'}]}");
    Files.copy(Path.of("src/main/resources/demo/alice.wav"), folder.resolve("hello.wav"));
    String group = "mutual-aid@city.example";
    String calls = "call " + group + "; say hello.wav; hangup";
    String listens = "answer 60; wait burst 60; wait end 60";
    String affiliates = "affiliate " + group + "; ";
    try (Command bob = script("bob", COUNTY, affiliates + listens + "; " + calls)) {
      eventually().until(() -> CITY.get("groups/mutual-aid/affiliations").contains("sip:bob@"));
      try (Command alice = script("alice", CITY, affiliates + calls + "; " + listens)) {
        assertThat(alice.awaitSuccess()).contains("floor taken by sip:bob@county.example");
      }
      assertThat(bob.awaitSuccess()).contains("floor taken by sip:alice@city.example");
    }
  }

  private Command script(String user, Site home, String steps) throws IOException {
    return new Command(
        folder,
        Map.of("MCPTT_PASSWORD", "secret"),
        ServerProcess.command(
            "client",
            "--user",
            user + "@" + home.domain,
            "--server",
            "127.0.0.1:" + home.server.port("sip.port"),
            "--script",
            steps));
  }
}
