package org.tenfour.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.tenfour.client.Events.done;

import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.tenfour.Command;
import org.tenfour.ServerProcess;
import org.tenfour.audio.Signals;
import org.tenfour.audio.WavReader;
import org.tenfour.client.sip.NettyLink;
import org.tenfour.client.sip.TlsTrust;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.sip.Transport;

/** The library and the command against the packaged server. */
class ClientIT {
  private static final String K = "465b5ce8b199b49faa5f0a2ee238a6bc";
  private static final String OPC = "cd63cb71954a9f4e48a5994e37a02baf";
  private static final GroupId FIRE = new GroupId("sip:fire-1@mcptt.example");
  private static ServerProcess server;

  private final List<McpttClient> clients = new ArrayList<>();
  private final Events atAlice = new Events();
  private final Events atBob = new Events();
  @TempDir Path folder;

  @BeforeAll
  static void start() {
    server = ServerProcess.started();
    server.rest().user("alice", "secret");
    server.rest().user("bob", "secret");
    String aka = "{\"aka\": {\"k\": \"%s\", \"opc\": \"%s\"}}".formatted(K, OPC);
    assertThat(server.rest().put("/api/v1/users/sim", aka).status()).isEqualTo(201);
    server.rest().group("fire-1", "alice", "bob", "sim");
    server.rest().group("police", "bob");
  }

  @AfterAll
  static void stop() {
    server.close();
  }

  @AfterEach
  void closingLeavesNoAffiliation() {
    clients.forEach(McpttClient::close);
    assertThat(server.rest().get("/api/v1/groups/fire-1/affiliations").json()).isEmpty();
  }

  private static ClientOptions.Builder options(String user, Transport transport) {
    boolean tls = transport == Transport.TLS;
    ClientOptions.Builder options =
        ClientOptions.forUser(user)
            .password("secret")
            .transport(transport)
            .server("127.0.0.1", server.port(tls ? "sip.tls.port" : "sip.port"));
    return tls ? options.trustedCertificates(server.data().resolve("tls/server.pem")) : options;
  }

  private McpttClient client(ClientOptions.Builder options, Events events) {
    McpttClient client = new McpttClient(options.build(), events);
    clients.add(client);
    return client;
  }

  private McpttClient member(ClientOptions.Builder options, Events events) {
    McpttClient client = client(options, events);
    done(client.register());
    done(client.affiliate(FIRE));
    return client;
  }

  private Command command(String user, String... more) throws IOException {
    List<String> words = ServerProcess.command("client", "--user", user);
    words.addAll(List.of("--server", "127.0.0.1:" + server.port("sip.port")));
    words.addAll(List.of(more));
    return new Command(folder, Map.of("MCPTT_PASSWORD", "secret"), words);
  }

  private static void assertHeardWhole(short[] sent, Events listener) {
    assertThat(listener.first(ClientEvent.SpeechEnded.class).concealed()).isEqualTo(Duration.ZERO);
    short[] heard = listener.heard();
    assertThat(Signals.afterCodec(sent, heard, 0, sent.length)).isGreaterThan(0.9);
    assertThat(Signals.afterCodec(sent, heard, 0, 320)).isGreaterThan(0.7);
    assertThat(Signals.afterCodec(sent, heard, sent.length - 90, sent.length)).isGreaterThan(0.7);
  }

  @ParameterizedTest
  @EnumSource
  void speechIsHeardWholeInBothDirections(Transport transport) {
    McpttClient alice = member(options("alice", transport), atAlice);
    member(options("bob", transport), atBob);
    short[] sound = Signals.glide(16_000);
    Call call = alice.callAndPress(FIRE);
    done(call.say(sound));
    assertHeardWhole(sound, atBob);
    ClientEvent.IncomingCall incoming = atBob.first(ClientEvent.IncomingCall.class);
    assertThat(incoming.caller()).contains(new McpttId("sip:alice@mcptt.example"));
    assertThat(atBob.first(ClientEvent.FloorTaken.class).talker())
        .isEqualTo(Optional.of("sip:alice@mcptt.example"));
    done(incoming.call().say(sound));
    done(incoming.call().hangUp());
    assertHeardWhole(sound, atAlice);
    assertThat(done(call.ended())).isEqualTo("ended by the server");
  }

  @Test
  void aRingingCallIsCancelledDeclinedOrAnswered() {
    McpttClient alice = member(options("alice", Transport.UDP), atAlice);
    List<CompletableFuture<Call>> rings =
        List.of(new CompletableFuture<>(), new CompletableFuture<>(), new CompletableFuture<>());
    McpttClient bob =
        new McpttClient(
            options("bob", Transport.TCP).manualAnswer(true).build(),
            event -> {
              if (event instanceof ClientEvent.IncomingCall incoming && incoming.ringing()) {
                rings.stream()
                    .filter(ring -> !ring.isDone())
                    .findFirst()
                    .get()
                    .complete(incoming.call());
              }
            });
    clients.add(bob);
    done(bob.register());
    done(bob.affiliate(FIRE));

    Call cancelled = alice.call(FIRE);
    Call ringing = done(rings.get(0));
    done(cancelled.hangUp());
    assertThat(done(ringing.ended())).isEqualTo("cancelled by the caller");

    Call declined = alice.call(FIRE);
    done(done(rings.get(1)).decline());
    assertThatThrownBy(() -> done(declined.established())).hasMessageContaining("480");

    Call answered = alice.call(FIRE);
    done(done(rings.get(2)).answer());
    done(answered.press(0));
  }

  @Test
  void refusalsCarryTheirStatusAndWarning() {
    McpttClient alice = member(options("alice", Transport.UDP), atAlice);
    GroupId police = new GroupId("sip:police@mcptt.example");
    assertThatThrownBy(() -> done(alice.affiliate(police)))
        .hasMessageContaining("affiliation to sip:police@mcptt.example was not granted");
    assertThatThrownBy(() -> done(alice.call(new GroupId("sip:none@mcptt.example")).established()))
        .cause()
        .isInstanceOfSatisfying(
            RequestRefusedException.class,
            refused -> {
              assertThat(refused.status()).isEqualTo(404);
              assertThat(refused.warning().orElseThrow()).matches("1\\d\\d .+");
            });
    done(alice.deaffiliate(FIRE));
    assertThat(atAlice.of(ClientEvent.AffiliationChanged.class))
        .map(changed -> changed.groups().size())
        .containsExactly(1, 0);
  }

  @Test
  void akaKeysRegisterOnlyWhenTheyAreRight() {
    member(options("sim", Transport.UDP).aka(K, OPC), atAlice);
    assertThatThrownBy(
            () -> done(client(options("sim", Transport.UDP).aka(OPC, K), atBob).register()))
        .hasMessageContaining("AKA keys");
  }

  @Test
  void tlsRefusesAnUnknownCertificateAndOneForAnotherHost() throws IOException {
    int port = server.port("sip.tls.port");
    var untrusting =
        ClientOptions.forUser("alice").transport(Transport.TLS).server("127.0.0.1", port);
    assertThatThrownBy(() -> done(client(untrusting, atAlice).register()))
        .hasMessageContaining("certificate is not trusted");
    var engine = TlsTrust.engine("other.example", port, server.data().resolve("tls/server.pem"));
    var loops = new MultiThreadIoEventLoopGroup(1, NioIoHandler.newFactory());
    try {
      var address = new InetSocketAddress("127.0.0.1", port);
      assertThatThrownBy(() -> done(NettyLink.open(loops.next(), address, Transport.TLS, engine)))
          .hasMessageContaining("other.example");
    } finally {
      loops.shutdownGracefully();
    }
  }

  @Test
  void oneCommandRecordsWhatAnotherSays() throws IOException {
    Path speech = Path.of("src/main/resources/demo/bob.wav").toAbsolutePath();
    try (Command bob = command("bob", "--record", "heard.wav", "--manual-answer")) {
      bob.type("affiliate fire-1\nanswer\nwait burst\nwait end\n");
      bob.awaitOutput("affiliated to sip:fire-1@mcptt.example");
      String script = "affiliate fire-1; call fire-1; say '" + speech + "'; hangup";
      try (Command alice = command("alice", "--transport", "tcp", "--script", script)) {
        assertThat(alice.awaitSuccess()).contains("floor granted", "call ended: hung up");
      }
      assertThat(bob.awaitSuccess())
          .contains("floor taken by sip:alice@mcptt.example", "heard 2.1");
    }
    short[] heard = WavReader.read(folder.resolve("heard.wav"));
    assertThat(Signals.find(WavReader.read(speech), heard).correlation()).isGreaterThan(0.85);
  }

  @Test
  void aCommandKeepsAPreEstablishedSessionAndTakesACallOnIt() throws IOException {
    McpttClient alice = member(options("alice", Transport.TLS).preEstablished(true), atAlice);
    try (Command bob =
        command(
            "bob",
            "--pre-established",
            "--script",
            "affiliate fire-1; answer; wait burst; wait end")) {
      bob.awaitOutput("affiliated to sip:fire-1");
      Call call = alice.callAndPress(FIRE);
      done(call.say(Signals.speech("alice")));
      assertThat(server.rest().get("/metrics").body())
          .contains("tenfour_preestablished_sessions 2", "tenfour_media_ports 6");
      done(call.hangUp());
      assertThat(bob.awaitSuccess()).contains("floor taken by sip:alice@mcptt.example", "heard ");
    }
  }

  @Test
  void aCommandThatIsTerminatedLeavesCleanly() throws IOException {
    try (Command bob = command("bob", "--script", "affiliate fire-1; answer")) {
      bob.awaitOutput("affiliated to sip:fire-1");
      bob.terminate();
      bob.awaitExit();
      assertThat(bob.errors()).isEmpty();
    }
  }

  @Test
  void aFailureIsOneLine() throws IOException {
    try (Command wrong = command("bob", "--password", "wrong", "--script", "register");
        Command typo = command("bob", "--script", "affiliate fire-1; say gone.wav")) {
      assertThat(wrong.awaitFailure()).containsPattern("registration refused: 40[13]");
      assertThat(typo.awaitFailure()).contains("gone.wav: no such file");
      assertThat(typo.output()).as("nothing was sent").isEmpty();
    }
    var nobody = ClientOptions.forUser("bob").server("127.0.0.1", ServerProcess.freePort());
    for (Transport transport : Transport.values()) {
      assertThatThrownBy(() -> done(client(nobody.transport(transport), atBob).register()))
          .hasMessageContaining("nothing is listening");
    }
  }
}
