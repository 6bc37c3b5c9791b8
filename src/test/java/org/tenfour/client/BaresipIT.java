package org.tenfour.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tenfour.client.Events.done;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tenfour.Command;
import org.tenfour.Outside;
import org.tenfour.ServerProcess;
import org.tenfour.audio.Signals;
import org.tenfour.lab.Lab;
import org.tenfour.lab.Voice;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.radio.Pcm;

/**
 * baresip stands in for a radio gateway at the far end of a SIP link. It streams without pause, so
 * VOX keys it.
 */
class BaresipIT {
  private static final GroupId FIRE = new GroupId(Lab.id("fire"));

  @TempDir Path folder;

  private static void put(ServerProcess server, String entry, String json) {
    var reply = server.rest().put("/api/v1/" + entry, json.replace('\'', '"'));
    assertThat(reply.status()).as(reply.body()).isIn(200, 201);
  }

  private String run(Path home, String... words) throws IOException {
    try (Command command = new Command(home, Map.of(), List.of(words))) {
      return command.awaitSuccess();
    }
  }

  /** It says a second of speech two seconds into a call, and records what it hears. */
  private Command baresip(Path home, int port, String... arguments) throws IOException {
    Files.createDirectory(home);
    try (InputStream source = getClass().getResourceAsStream("/baresip/loopback.c")) {
      Files.copy(source, home.resolve("loopback.c"));
    }
    run(home, Outside.program("gcc"), "-shared", "-fPIC", "-o", "loopback.so", "loopback.c");
    Files.write(home.resolve("radio.s16"), Pcm.write(Voice.narrow()));
    run(
        home,
        Outside.program("sox"),
        "-r8000",
        "-c1",
        "-L",
        "radio.s16",
        "radio.wav",
        "pad",
        "2",
        "120");
    Files.writeString(home.resolve("accounts"), "<sip:ch9@127.0.0.1>;regint=0;answermode=auto\n");
    Files.writeString(
        home.resolve("config"),
        """
        sip_listen 127.0.0.1:%d
        net_interface 127.0.0.1
        dns_server 127.0.0.1:%<d
        module_path /usr/lib/baresip/modules
        audio_source aufile,radio.wav
        audio_player aubridge,speaker
        audio_alert aubridge,bell
        module g711.so
        module aufile.so
        module aubridge.so
        module sndfile.so
        module_tmp account.so
        module_app menu.so
        """
            .formatted(port));
    List<String> words =
        new ArrayList<>(List.of(Outside.program("baresip"), "-4", "-t", "180", "-f", "."));
    words.addAll(List.of(arguments));
    return new Command(home, Map.of("LD_PRELOAD", home.resolve("loopback.so").toString()), words);
  }

  private static short[] recorded(Path home) throws IOException {
    try (Stream<Path> files = Files.list(home)) {
      byte[] wav =
          Files.readAllBytes(
              files.filter(file -> file.toString().endsWith("-dec.wav")).findFirst().orElseThrow());
      return wav.length < 44
          ? new short[0]
          : Pcm.read(ByteBuffer.wrap(wav, 44, (wav.length - 44) & ~1));
    }
  }

  /**
   * Each fifth of a second is looked for by itself, since a loaded machine may put a gap between
   * two.
   */
  private static void assertHolds(short[] recording, short[] speech) {
    List<Double> fits = new ArrayList<>();
    for (int from = 0; from < speech.length; from += 1600) {
      short[] piece = Arrays.copyOfRange(speech, from, from + 1600);
      fits.add(
          IntStream.range(0, recording.length)
              .mapToDouble(at -> Signals.correlation(piece, recording, at))
              .max()
              .orElse(0));
    }
    assertThat(fits).allMatch(fit -> fit > 0.75, "correlated");
  }

  private void talk(ServerProcess server, Events events, Path home) throws IOException {
    ClientEvent.IncomingCall incoming = events.first(ClientEvent.IncomingCall.class);
    assertThat(incoming.caller()).contains(new McpttId(Lab.id("hilltop")));
    events.first(ClientEvent.SpeechEnded.class);
    assertHolds(Voice.halved(events.heard()), Voice.narrow());

    events.first(ClientEvent.FloorIdle.class);
    // The silence pushes the last words out of baresip's jitter buffer.
    done(incoming.call().say(Arrays.copyOf(Voice.wide(), 24_000)));
    Lab.eventually().untilAsserted(() -> assertHolds(recorded(home), Voice.narrow()));
    done(incoming.call().hangUp());

    assertThat(
            run(home, Outside.program("ss"), "-Hlntup")
                .lines()
                .filter(line -> line.contains("\"baresip\"")))
        .isNotEmpty()
        .allMatch(
            line -> line.matches("\\S+\\s+\\S+\\s+\\d+\\s+\\d+\\s+(127\\.0\\.0\\.1|\\[::1]):.*"),
            "on loopback");
    assertThat(server.rest().get("/api/v1/radio-links/hilltop").body())
        .contains("\"state\":\"up\"")
        .doesNotContain("malformed");
  }

  private void converse(ServerProcess server, boolean dials) throws IOException {
    Events events = new Events();
    Path home = folder.resolve(dials ? "called" : "calling");
    int port = ServerProcess.freePort();
    ClientOptions options =
        ClientOptions.forUser("alice")
            .password("secret")
            .server("127.0.0.1", server.port("sip.port"))
            .build();
    try (McpttClient alice = new McpttClient(options, events)) {
      done(alice.register());
      done(alice.affiliate(FIRE));
      put(
          server,
          "radio-links/hilltop",
          "{%s'type':'sip','listen':'127.0.0.1:%d','peer':'127.0.0.1:%d','keepAlive':1,'jitterBufferMillis':500,'talkgroups':[{'group':'fire'}]}"
              .formatted(
                  dials ? "'dial':'ch9'," : "'codec':'pcma',", ServerProcess.freePort(), port));
      String[] arguments =
          dials
              ? new String[0]
              : new String[] {
                "-e", "/dial sip:hilltop@127.0.0.1:" + server.port("sip.port") + ";transport=udp"
              };
      try (Command baresip = baresip(home, port, arguments)) {
        talk(server, events, home);
        baresip.terminate();
        Lab.eventually()
            .untilAsserted(
                () ->
                    assertThat(server.rest().get("/api/v1/radio-links/hilltop").body())
                        .contains("\"state\":\"down\""));
      }
    }
  }

  @Test
  void talksWithAClientWhenCalledOverTcpAndWhenCallingOverUdp() throws IOException {
    Outside.program("baresip");
    try (ServerProcess server = ServerProcess.started()) {
      put(server, "users/alice", "{'password':'secret'}");
      put(
          server,
          "groups/fire",
          "{'members':[{'id':'%s'},{'id':'%s'}]}".formatted(Lab.id("alice"), Lab.id("hilltop")));
      converse(server, true);
      converse(server, false);
      assertThat(server.errors()).doesNotContain("ERROR", "Exception");
    }
  }
}
