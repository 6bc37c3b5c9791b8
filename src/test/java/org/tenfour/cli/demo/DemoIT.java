package org.tenfour.cli.demo;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tenfour.Command;
import org.tenfour.Outside;
import org.tenfour.ServerProcess;
import org.tenfour.audio.Signals;
import org.tenfour.audio.WavReader;

class DemoIT {
  @TempDir Path folder;

  private Command demo(String... options) throws IOException {
    List<String> words = ServerProcess.command("demo");
    for (String key : List.of("sip.port", "sip.tls.port", "http.port", "https.port")) {
      words.addAll(List.of("--set", key + "=" + ServerProcess.freePort()));
    }
    words.addAll(List.of(options));
    return new Command(folder, Map.of(), words);
  }

  /** Runs the suggested line that has this text in it, as a shell would. */
  private String paste(String output, String text) throws IOException {
    String line = output.lines().filter(each -> each.contains(text)).findFirst().orElseThrow();
    // The script would rebuild a WAR that it finds stale, under the other tests' feet.
    String war = "'" + String.join("' '", ServerProcess.command()) + "'";
    line = war + line.replaceFirst(".*?(?= (client|radio) --server)", "");
    try (Command pasted =
        new Command(folder, Map.of(), List.of(Outside.program("sh"), "-c", line))) {
      return pasted.awaitSuccess();
    }
  }

  /** A radio's speech is not aligned with the recording's frames. */
  private static void assertHolds(short[] sent, short[] heard, double correlation) {
    assertThat(
            IntStream.range(0, 8000)
                .mapToDouble(at -> Signals.correlation(sent, heard, at))
                .max()
                .orElseThrow())
        .isGreaterThan(correlation);
  }

  @Test
  void theRecordingHoldsEachTalkerInTurn() throws IOException {
    try (Command demo = demo("--exit", "--record", "heard.wav")) {
      assertThat(demo.awaitSuccess())
          .containsSubsequence(
              "Tenfour ready",
              "alice talks",
              "queued at place 1",
              "pre-empted",
              "bob gets the floor",
              "alice declares an emergency",
              "carol loses the floor to the emergency",
              "alice cancels",
              "the radio has heard each of them",
              "dave hears it as engine-7",
              "s of engine-7");
    }
    short[] heard = WavReader.read(folder.resolve("heard.wav"));
    // Alice talks first and last, so each half, in whole frames, is searched by itself.
    short[] early = Arrays.copyOf(heard, heard.length / 640 * 320);
    short[] late = Arrays.copyOfRange(heard, early.length, heard.length);
    List<Signals.Match> turns =
        List.of(
            Signals.find(Arrays.copyOf(Signals.speech("alice"), 40_000), early),
            Signals.find(Signals.speech("carol"), heard),
            Signals.find(Signals.speech("bob"), heard));
    assertThat(turns).allSatisfy(turn -> assertThat(turn.correlation()).isGreaterThan(0.85));
    assertThat(turns).map(Signals.Match::offset).isSorted();
    assertThat(Signals.find(Signals.speech("alice"), late).correlation()).isGreaterThan(0.85);
    assertHolds(
        Signals.speech("engine-7"),
        Arrays.copyOfRange(
            heard, heard.length - Signals.speech("engine-7").length - 8000, heard.length),
        0.8);
    assertThat(folder.resolve("tenfour-data")).doesNotExist();
  }

  @Test
  void itStaysUpAndWhatItSuggestsWorks() throws IOException {
    try (Command demo = demo("--set", "domain=agency.example")) {
      demo.awaitOutput("Ctrl-C");
      assertThat(paste(demo.output(), "reply.wav")).contains("taken by sip:dave@agency.example");
      short[] reply = WavReader.read(folder.resolve("reply.wav"));
      // Through the codec twice.
      assertThat(Signals.correlation(Signals.speech("alice"), reply, 190)).isGreaterThan(0.7);
      assertThat(paste(demo.output(), "radio.wav")).containsSubsequence("granted", "hearing dave");
      assertHolds(Signals.speech("alice"), WavReader.read(folder.resolve("radio.wav")), 0.7);
      demo.terminate();
      demo.awaitSuccess();
    }
  }

  @Test
  void aTakenPortThatWasAskedForIsAFailure() throws IOException {
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
        Command demo = demo("--set", "http.port=" + taken.getLocalPort())) {
      assertThat(demo.awaitFailure()).contains("cannot listen on", "http.port");
    }
  }
}
