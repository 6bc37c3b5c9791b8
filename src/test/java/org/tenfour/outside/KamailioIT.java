package org.tenfour.outside;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tenfour.Command;
import org.tenfour.Outside;
import org.tenfour.ServerProcess;
import org.tenfour.audio.Signals;
import org.tenfour.audio.WavReader;
import org.tenfour.lab.Call;
import org.tenfour.lab.Floor;
import org.tenfour.lab.Lab;
import org.tenfour.lab.PartnerSystem;
import org.tenfour.lab.Port;
import org.tenfour.lab.Sip;
import org.tenfour.lab.Ue;
import org.tenfour.lab.Usim;

/** The packaged server behind Kamailio, which alone knows the users' passwords. */
class KamailioIT {
  private static final List<String> USERS = List.of("alice", "bob");
  private static final List<Kamailio> CORES = new ArrayList<>();
  private static ServerProcess server;
  private static Lab lab;
  @TempDir static Path folder;

  private final List<Ue> handsets = new ArrayList<>();

  @BeforeAll
  static void start() throws IOException, GeneralSecurityException {
    Outside.program("kamailio");
    server = new ServerProcess();
    List<String> trusted = new ArrayList<>();
    for (String transport : List.of("udp", "tcp")) {
      int port =
          Stream.generate(ServerProcess::freePort)
              .filter(KamailioIT::isNotTheServers)
              .findFirst()
              .orElseThrow();
      Kamailio core =
          new Kamailio(
              Files.createDirectory(folder.resolve(transport)), port, server, transport, USERS);
      CORES.add(core);
      core.awaitReady();
      trusted.add("127.0.0.1:" + port);
    }
    server.set("trusted.proxies=" + String.join(",", trusted));
    lab = Servers.labOf(server.start());
  }

  private static boolean isNotTheServers(int port) {
    return Stream.of("sip.port", "sip.tls.port", "http.port", "https.port")
        .noneMatch(key -> server.port(key) == port);
  }

  @AfterAll
  static void stop() {
    try {
      CORES.forEach(Kamailio::close);
    } finally {
      if (server != null) {
        server.close();
      }
    }
  }

  @AfterEach
  void nothingIsLeftOrLogged() throws IOException {
    handsets.forEach(Ue::close);
    try {
      for (Kamailio core : CORES) {
        assertThat(core.log()).doesNotContain("ERROR", "CRITICAL");
      }
      lab.assertNoCallIsLeft();
      Servers.assertCleanLog(server);
    } finally {
      lab.delete("groups/fire");
      USERS.forEach(user -> lab.delete("users/" + user));
    }
  }

  /** Provisions the users, and gives the core that reaches the server over this transport. */
  private static Kamailio core(String transport) {
    USERS.forEach(user -> lab.put("users/" + user, "{'password':null}"));
    server.rest().group("fire", "alice", "bob");
    return CORES.get(transport.equals("udp") ? 0 : 1);
  }

  private static long bindings() {
    return lab.gauge("tenfour_registration_bindings");
  }

  private Ue handset(Lab at, String name, String transport) {
    Ue ue = new Ue(at, name, transport);
    handsets.add(ue);
    return ue;
  }

  private Ue member(Kamailio core, String name, String transport) {
    Ue ue = handset(core.lab(), name, transport);
    long before = bindings();
    ue.ask(proven(ue, ue.registerRequest()), 200);
    Lab.eventually().until(() -> bindings() == before + 1);
    ue.ask(proven(ue, ue.settingsRequest("automatic")), 200);
    ue.ask(proven(ue, ue.affiliationRequest("1", "fire")), 200);
    return ue;
  }

  /** The request again, with the answer to Kamailio's challenge. */
  private static Sip proven(Ue ue, Sip request) {
    boolean register = request.method().equals("REGISTER");
    String challenge =
        ue.ask(request, register ? 401 : 407)
            .header(register ? "WWW-Authenticate" : "Proxy-Authenticate");
    return ue.again(request)
        .set(
            register ? "Authorization" : "Proxy-Authorization",
            Usim.answer(challenge + ", algorithm=MD5", request, ue.name, Ue.PASSWORD));
  }

  @ParameterizedTest
  @ValueSource(strings = {"udp", "tcp"})
  void aGroupCallReachesEachClientOnce(String transport) {
    Kamailio core = core(transport);
    Ue alice = member(core, "alice", "UDP");
    Ue phone = member(core, "bob", "UDP");
    Ue radio = member(core, "bob", "TCP");

    Sip invite = alice.link.send(proven(alice, alice.inviteRequest("fire")));
    for (Ue bob : List.of(phone, radio)) {
      assertThat(bob.accept().fromServer.header("Record-Route")).contains(":" + core.port);
      assertThat(bob.expect(Floor.TAKEN).text(Floor.GRANTED_PARTY)).isEqualTo(alice.id);
    }
    Call call = alice.answered(invite);
    alice.isHeardBy(phone, radio);
    alice.send(Floor.of(Floor.RELEASE));
    radio.await(Floor.IDLE);
    radio.send(Floor.request(1));
    radio.await(Floor.GRANTED);
    radio.isHeardBy(alice, phone);

    Sip hijack = call.request("BYE").set("Via", phone.via());
    phone.ask(proven(phone, hijack), 407);
    phone.ask(
        proven(
            phone, phone.again(hijack).set("From", hijack.header("From").replace("alice", "bob"))),
        403);
    alice.ask(proven(alice, call.request("BYE")), 200);
    lab.put("groups/fire", "{'members':[]}");
    phone.ok("BYE");
    radio.ok("BYE");

    phone.ask(proven(phone, phone.registerRequest().set("Expires", 0)), 200);
    Lab.eventually().until(() -> bindings() == 2);
    radio.ask(proven(radio, radio.registerRequest().set("Contact", "*").set("Expires", 0)), 200);
    Lab.eventually().until(() -> bindings() == 1);
  }

  @Test
  void aForgedIdentityGetsNowhere() {
    Kamailio core = core("udp");
    Ue alice = member(core, "alice", "UDP");
    Ue bob = member(core, "bob", "UDP");
    String forged = "<" + alice.id + ">";

    Sip asAlice =
        alice.affiliationRequest("2").set("Via", bob.via()).add("P-Asserted-Identity", forged);
    bob.ask(proven(bob, asAlice), 407);
    Sip asBob = bob.again(asAlice).set("From", "<" + bob.id + ">;tag=1");
    bob.ask(proven(bob, asBob), 403);
    bob.ask(proven(bob, bob.registerRequest().set("To", forged)), 403);
    bob.ask(proven(bob, bob.request("OPTIONS").uri(PartnerSystem.SERVER_CONTROLLING)), 403);

    Ue bypassing = handset(lab, "alice", "UDP");
    bypassing.ask(bypassing.affiliationRequest("3").add("P-Asserted-Identity", forged), 401);
    Ue posing = handset(lab, "alice", "TCP");
    posing.ask(
        posing
            .registerRequest()
            .set("Via", "SIP/2.0/TCP 127.0.0.1:" + core.port + ";branch=z9hG4bK1")
            .set("From", "<sip:127.0.0.1>;tag=1")
            .set("Expires", 0),
        401);
    assertThat(lab.get("groups/fire/affiliations")).contains(alice.id);
    assertThat(bindings()).isEqualTo(2);
  }

  @Test
  void aClientCannotHaveTheServersRequestsSentElsewhere() {
    Kamailio core = core("udp");
    Ue alice = member(core, "alice", "UDP");
    Ue bob = member(core, "bob", "UDP");
    try (Port elsewhere = new Port("127.0.0.1")) {
      Sip request = alice.inviteRequest("fire");
      String alias = (";alias=127.0.0.1~" + elsewhere.number() + "~1").repeat(2) + ">";
      request.set("Contact", request.header("Contact").replaceFirst(">", alias));
      Sip invite = alice.link.send(proven(alice, request));
      bob.accept();
      alice.answered(invite);
      lab.put("groups/fire", "{'members':[]}");
      assertThat(alice.ok("BYE").startLine()).doesNotContain("alias");
      bob.ok("BYE");
    }
  }

  @Test
  void ourClientIsHeardThroughIt() throws IOException {
    Kamailio core = core("udp");
    Path speech = Path.of("src/main/resources/demo/bob.wav").toAbsolutePath();
    try (Command bob = client(core, "bob", "--record", "heard.wav", "--manual-answer")) {
      bob.type("affiliate fire\nanswer\nwait burst\nwait end\n");
      bob.awaitOutput("affiliated to sip:fire@mcptt.example");
      String script = "affiliate fire; call fire; say '" + speech + "'; hangup";
      try (Command alice = client(core, "alice", "--transport", "tcp", "--script", script)) {
        assertThat(alice.awaitSuccess()).contains("floor granted", "call ended: hung up");
      }
      assertThat(bob.awaitSuccess()).contains("floor taken by sip:alice@mcptt.example");
    }
    short[] heard = WavReader.read(folder.resolve("heard.wav"));
    assertThat(Signals.find(WavReader.read(speech), heard).correlation()).isGreaterThan(0.85);
    Lab.eventually().until(() -> bindings() == 0);
  }

  private static Command client(Kamailio core, String user, String... more) throws IOException {
    List<String> words =
        ServerProcess.command("client", "--user", user, "--server", "127.0.0.1:" + core.port);
    words.addAll(List.of(more));
    return new Command(folder, Map.of("MCPTT_PASSWORD", Ue.PASSWORD), words);
  }
}
