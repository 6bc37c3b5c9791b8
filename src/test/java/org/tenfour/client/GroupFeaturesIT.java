package org.tenfour.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.tenfour.client.Events.done;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tenfour.Command;
import org.tenfour.ServerProcess;
import org.tenfour.audio.Signals;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.xml.LocationPoint;

/** Every kind of group call, by script and by library, against the packaged server. */
class GroupFeaturesIT {
  private static final String MEMBERS =
      """
      "members": [{"id": "sip:alice@mcptt.example"}, {"id": "sip:bob@mcptt.example"},
                  {"id": "sip:carol@mcptt.example"}]""";
  private static ServerProcess server;

  private final List<McpttClient> clients = new ArrayList<>();
  @TempDir Path folder;

  @BeforeAll
  static void start() {
    server = ServerProcess.started();
    put("users/alice", "\"password\": \"secret\", \"locationReporting\": {\"distance\": 100}");
    put(
        "users/bob",
        """
        "password": "secret", "permissions": {"allow-cancel-group-emergency": true,
        "allow-request-remote-init-group-call": true}""");
    server.rest().user("carol", "secret");
    put("functional-aliases/chief", "\"users\": [\"sip:alice@mcptt.example\"]");
    put("groups/fire", MEMBERS);
    put("groups/news", MEMBERS);
    put("groups/lounge", MEMBERS + ", \"type\": \"chat\", \"floorMode\": \"multi-talker\"");
  }

  @AfterAll
  static void stop() {
    server.close();
  }

  @AfterEach
  void leave() {
    clients.forEach(McpttClient::close);
  }

  private static void put(String entry, String fields) {
    var reply = server.rest().put("/api/v1/" + entry, "{" + fields + "}");
    assertThat(reply.status()).as(reply.body()).isEqualTo(201);
  }

  private static GroupId group(String name) {
    return new GroupId("sip:" + name + "@mcptt.example");
  }

  private McpttClient member(String user, String group, Events events) {
    var options =
        ClientOptions.forUser(user).password("secret").server("127.0.0.1", server.port("sip.port"));
    McpttClient client = new McpttClient(options.build(), events);
    clients.add(client);
    done(client.register());
    done(client.affiliate(group(group)));
    return client;
  }

  private Command script(String user, String steps) throws IOException {
    String address = "127.0.0.1:" + server.port("sip.port");
    return new Command(
        folder,
        Map.of("MCPTT_PASSWORD", "secret"),
        ServerProcess.command("client", "--user", user, "--server", address, "--script", steps));
  }

  @Test
  void twoScriptsGoThroughAnIncident() throws IOException {
    member("carol", "fire", new Events());
    String dispatcher =
        """
        affiliate fire; watch fire; wait for 'alert from' 30; cancel fire alert alice
        remote-call alice fire; answer 30; participants; wait for '3 in the call' 30
        hangup; rejoin; upgrade peril; release; cancel fire peril
        wait for 'emergency in' 30; cancel fire emergency alert alice; wait for 'back to normal' 30
        wait for 'emergency in' 30; wait for 'back to normal' 30""";
    String responder =
        """
        affiliate fire; alias activate chief; locate 48.85 2.35; wait for 'location reported' 30
        alert fire; wait for 'imminent peril in' 30; wait for 'back to normal' 30
        upgrade emergency alert; wait for 'alert cancelled' 30; release
        upgrade emergency; hangup; cancel fire emergency""";
    try (Command bob = script("bob", dispatcher)) {
      bob.awaitOutput("has no call");
      try (Command alice = script("alice", responder)) {
        assertThat(alice.awaitSuccess().replace("@mcptt.example", ""))
            .containsSubsequence(
                "aliases: sip:chief",
                "alert cancelled for sip:alice in sip:fire by sip:bob",
                "sip:bob has this client call sip:fire",
                "imminent peril in sip:fire by sip:bob",
                "floor granted",
                "call ended: hung up",
                "back to normal in sip:fire by sip:alice",
                "aliases: none")
            .doesNotContain("failed");
      }
      assertThat(bob.awaitSuccess().replace("@mcptt.example", ""))
          .containsSubsequence(
              "alert from sip:alice as sip:chief",
              "in sip:fire at 48.8500 2.3500",
              "incoming call on sip:fire from sip:alice as sip:chief")
          .containsPattern("floor taken by sip:alice as sip:chief.*, emergency")
          .contains("sip:fire has a call")
          .doesNotContain("failed");
    }
  }

  @Test
  void aBroadcastHasOneTalkerAndEndsWithTheBurst() {
    Events atBob = new Events();
    member("bob", "news", atBob);
    Call call =
        member("carol", "news", new Events())
            .call(group("news"), CallOptions.PREARRANGED.broadcasting());
    Call heard = atBob.first(ClientEvent.FloorTaken.class).call();
    assertThat(heard.isBroadcast()).isTrue();
    assertThatThrownBy(() -> done(heard.press(0))).hasMessageContaining("may only listen");
    done(call.say(Signals.glide(3200)));
    assertThat(done(call.ended())).isEqualTo("hung up");
    assertThat(done(heard.ended())).isEqualTo("ended by the server");
    assertThat(atBob.heard()).hasSizeGreaterThanOrEqualTo(3200);
  }

  @Test
  void twoTalkersInAChatGroupAreHeardApart() {
    Events atCarol = new Events();
    List<Call> calls = new ArrayList<>();
    for (String user : List.of("carol", "alice", "bob")) {
      McpttClient client = member(user, "lounge", calls.isEmpty() ? atCarol : new Events());
      done(client.locate(LocationPoint.ofDegrees(1, 2)));
      Call call = client.call(group("lounge"), CallOptions.CHAT);
      done(call.established());
      calls.add(call);
    }
    List<Call> talkers = calls.subList(1, 3);
    talkers.forEach(call -> done(call.press(0)));
    short[] sound = Signals.glide(16_000);
    talkers.stream().map(call -> call.say(sound)).toList().forEach(Events::done);
    Awaitility.await().until(() -> atCarol.of(ClientEvent.SpeechEnded.class).size() == 2);

    for (ClientEvent.SpeechEnded burst : atCarol.of(ClientEvent.SpeechEnded.class)) {
      short[] heard =
          Signals.join(
              atCarol.of(ClientEvent.Speech.class).stream()
                  .filter(frame -> frame.source() == burst.source())
                  .map(frame -> frame.samples())
                  .toList());
      assertThat(Signals.afterCodec(sound, heard, 0, sound.length)).isGreaterThan(0.9);
    }
    assertThat(atCarol.first(ClientEvent.FloorTaken.class).location())
        .contains(LocationPoint.ofDegrees(1, 2));
    assertThat(atCarol.of(ClientEvent.FloorTaken.class))
        .anyMatch(taken -> taken.talkers().size() == 2);
  }
}
