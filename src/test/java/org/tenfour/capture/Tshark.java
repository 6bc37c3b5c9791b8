package org.tenfour.capture;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.tenfour.Outside;

/** Wireshark's opinion of a capture file. */
public final class Tshark {
  private Tshark() {}

  /** One row for each packet that passes the filter, with the fields between bars. */
  public static List<String> rows(Path file, List<String> options, String filter, String... fields)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(List.of(Outside.program("tshark"), "-n"));
    command.addAll(options);
    command.addAll(List.of("-r", file.toString(), "-Y", filter, "-Tfields", "-Eseparator=|"));
    for (String field : fields) {
      command.add("-e" + field);
    }
    Process process = new ProcessBuilder(command).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    String errors = new String(process.getErrorStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(errors).isZero();
    return output.lines().toList();
  }
}
