package org.tenfour.outside;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.tenfour.Command;
import org.tenfour.Outside;
import org.tenfour.ServerProcess;
import org.tenfour.lab.Lab;
import org.tenfour.lab.Port;

/** One run of SIPp, on a scenario put together from the steps in the resource folder sipp. */
final class Sipp implements AutoCloseable {
  /** The secrets are the parameters of SIPp's authentication keyword. */
  record Account(String user, String group, String algorithm, String secrets) {}

  private final Port floor = new Port("127.0.0.1"); // SIPp has no floor control
  private final Path folder;
  private final Account account;
  private final Command command;

  /** The transport is in SIPp's words: u1 or t1. */
  Sipp(Path parent, int serverPort, String transport, Account account, String... steps)
      throws IOException {
    folder = Files.createTempDirectory(parent, "sipp");
    this.account = account;
    write("main.xml", steps);
    write("incoming.xml", "answer");
    String options =
        ("127.0.0.1:%d -t %s -s %s -key group %s -p %d -mp %d -sf main.xml -oocsf incoming.xml -m 1"
                + " -key floor_port %d -i 127.0.0.1 -ci 127.0.0.1 -mi 127.0.0.1 -nostdin -default_behaviors abortunexp"
                + " -recv_timeout 20000 -trace_err -error_file errors -trace_logs -log_file log"
                + " -trace_msg -message_file messages")
            .formatted(
                serverPort,
                transport,
                account.user(),
                account.group(),
                ServerProcess.freePort(),
                ServerProcess.freePort(),
                floor.number());
    List<String> words = new ArrayList<>(List.of(Outside.program("sipp")));
    words.addAll(List.of(options.split(" ", -1)));
    command = new Command(folder, Map.of(), words);
  }

  private void write(String file, String... steps) throws IOException {
    StringBuilder text = new StringBuilder("<?xml version=\"1.0\"?>\n<scenario name=\"mcptt\">\n");
    for (String step : steps) {
      try (InputStream in = Sipp.class.getResourceAsStream("/sipp/" + step + ".xml")) {
        text.append(new String(in.readAllBytes(), UTF_8));
      }
    }
    Files.writeString(
        folder.resolve(file),
        (text + "</scenario>\n")
            .replace("@SECRETS@", account.secrets())
            .replace("@ALGORITHM@", account.algorithm()));
  }

  /** Waits for the step stand-by. A SIPp that does not get there is ended. */
  Sipp standingBy() {
    try {
      awaitLog("standing by");
      return this;
    } catch (RuntimeException | AssertionError e) {
      close();
      throw e;
    }
  }

  void awaitSuccess() throws IOException {
    assertThat(command.awaitExit()).as("%s", story()).isZero();
  }

  /** Waits until a scenario has logged this, with none of its checks failed on the way. */
  void awaitLog(String text) {
    Lab.eventually().untilAsserted(() -> assertThat(read("log")).as("%s", story()).contains(text));
    assertThat(read("errors")).doesNotContain("Failed regexp", "Aborting call");
  }

  private String story() throws IOException {
    return command.errors() + read("errors") + read("messages");
  }

  private String read(String name) {
    try {
      return Files.exists(folder.resolve(name)) ? Files.readString(folder.resolve(name)) : "";
    } catch (IOException e) {
      throw new AssertionError(e);
    }
  }

  @Override
  public void close() {
    command.close();
    floor.close();
  }
}
