package org.tenfour.cli.radio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tenfour.ServerProcess;
import org.tenfour.audio.WavWriter;
import org.tenfour.cli.client.Script;
import org.tenfour.lab.Port;
import picocli.CommandLine;

/** What goes wrong before a radio is heard. SeparateIwfIT has the rest. */
class RadioCommandTest {
  private static void assertFails(String cause, String... arguments) {
    RadioCommand command = new RadioCommand();
    new CommandLine(command).setOut(new PrintWriter(new StringWriter())).parseArgs(arguments);
    assertThatThrownBy(command::call).hasMessageContaining(cause);
  }

  private static String free() {
    return "127.0.0.1:" + ServerProcess.freePort();
  }

  @Test
  void takesEveryFormOfStep() {
    String script =
        """
        affiliate; deaffiliate; emergency; emergency alert; peril; Alert; locate -33.9 18.4
        cancel peril; cancel emergency; cancel alert; cancel emergency alert sip:bob@x
        call 7; call sip:bob@x manual duplex emergency alert; answer; decline; hang up
        wait .5; wait burst; wait burst 2; wait for 'a b' 5; say src/main/resources/demo/bob.wav""";
    assertThat(Script.parse(script, words -> RadioStep.of(words, true))).hasSize(21);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          jump              | step 'jump': no such step
          say gone.wav      | cannot read gone.wav: no such file
          wait end          | expected wait SECONDS
          peril alert       | with nothing after it
          emergency now     | expected emergency [alert]
          cancel            | expected cancel peril
          cancel alert bob  | expected cancel peril
          call bob          | expected call NUMBER
          call 0            | a unit ID is 1 to
          call 7 duplex     | needs --websocket
          locate 91 0       | latitude goes from
          alert             | needs --websocket
          """)
  void aWrongStepIsNamedBeforeAnythingIsSent(String script, String cause) {
    assertFails(cause, "--server", free(), "--listen", free(), "--script", script);
  }

  @Test
  void onUsrpACallFlagsWhatIsSaidUntilItIsHungUp(@TempDir Path folder) throws Exception {
    Path word = folder.resolve("word.wav");
    try (WavWriter file = new WavWriter(word)) {
      file.write(new short[320]);
    }
    try (Port link = new Port("127.0.0.1")) {
      RadioCommand command = new RadioCommand();
      new CommandLine(command)
          .setOut(new PrintWriter(new StringWriter()))
          .parseArgs(
              "--server",
              "127.0.0.1:" + link.number(),
              "--listen",
              free(),
              "--unit",
              "7",
              "--talkgroup",
              "9",
              "--script",
              "call 77; say '" + word + "'; hang up; say '" + word + "'");
      command.call();

      // Metadata, a frame and an end each time. Octet 43 ends the destination, and 45 has the flag.
      List<byte[]> sent = Stream.generate(link::receive).limit(6).toList();
      assertThat(new byte[] {sent.get(0)[43], sent.get(0)[45], sent.get(3)[43], sent.get(3)[45]})
          .containsExactly(77, 0x80, 9, 0);
    }
  }

  @Test
  void wrongOptionsAreNamed() {
    assertFails("a unit ID is 1 to", "--server", free(), "--listen", free(), "--unit", "0");
    assertFails("need --websocket", "--server", free(), "--listen", free(), "--tls");
    assertFails("--server is not HOST", "--server", "127.0.0.1:0", "--listen", free());
    assertFails("takes a link's name", "--server", free(), "--websocket", "a/b");
    assertFails("without blanks", "--server", free(), "--websocket", "a", "--token", "a b");
  }

  @Test
  void aLinkThatIsNotThereIsNamed() {
    assertFails(
        "nothing listens there",
        "--server",
        free(),
        "--websocket",
        "a",
        "--token",
        "t",
        "--script",
        "wait 0");
    assertFails(
        "no USRP link listens on",
        "--server",
        free(),
        "--listen",
        free(),
        "--script",
        "say src/main/resources/demo/bob.wav");
    try (Port taken = new Port("127.0.0.1")) {
      assertFails(
          "cannot listen on", "--server", free(), "--listen", "127.0.0.1:" + taken.number());
    }
  }
}
