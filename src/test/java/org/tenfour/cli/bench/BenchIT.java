package org.tenfour.cli.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tenfour.Command;
import org.tenfour.ServerProcess;
import org.tenfour.lab.Lab;

class BenchIT {
  @TempDir Path folder;
  @TempDir Path temporary;

  private Command bench(String... arguments) throws IOException {
    List<String> words = ServerProcess.command("bench");
    words.add(1, "-Djava.io.tmpdir=" + temporary);
    words.addAll(List.of(arguments));
    // A server that took this setting from the user's environment would not start.
    return new Command(
        folder, Map.of("TENFOUR_SIP_TLS_PORT", "none", "TENFOUR_FLOOR_T1", "never"), words);
  }

  private List<ProcessHandle> servers() {
    return ProcessHandle.current()
        .descendants()
        .filter(process -> process.info().commandLine().orElse("").contains("--data=" + temporary))
        .toList();
  }

  @Test
  void itFindsSpeechOnEveryPathAndLeavesNothing() throws IOException {
    try (Command bench = bench("radio-delay", "--rounds", "1")) {
      bench.awaitOutput("Warming up");
      List<ProcessHandle> servers = servers();
      String output = bench.awaitSuccess();
      assertThat(output)
          .containsSubsequence(
              "Round 1 of 1", "call that is up", "of a burst", "of a new call", "Aim");
      for (String path : List.of("handset to handset", "radio to handset", "handset to radio")) {
        assertThat(output).containsPattern(path + "( +-?\\d+\\.\\d){3,4} +50 +\\d+");
      }
      assertThat(servers).hasSize(1).noneMatch(ProcessHandle::isAlive);
    }
    assertThat(temporary).isEmptyDirectory();
  }

  @Test
  void aSignalEndsItsServerToo() throws IOException {
    try (Command bench = bench()) {
      Lab.eventually().atMost(Duration.ofMinutes(2)).until(() -> !servers().isEmpty());
      List<ProcessHandle> servers = servers();
      bench.terminate();
      assertThat(bench.awaitExit()).isNotZero();
      assertThat(bench.errors()).isEmpty();
      assertThat(servers).hasSize(1).noneMatch(ProcessHandle::isAlive);
    }
    assertThat(temporary).isEmptyDirectory();
  }
}
