package org.tenfour.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;
import picocli.CommandLine.Command;

class TenfourTest {
  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();
  private final CommandLine tenfour = Tenfour.commandLine(Path.of("."));

  @Command(name = "broken")
  record Broken(RuntimeException failure) implements Runnable {
    @Override
    public void run() {
      throw failure;
    }
  }

  @Test
  void everyCommandHasHelp() {
    assertThat(run("--help")).isZero();
    assertThat(out.toString()).contains("Usage: tenfour [");
    for (String command : tenfour.getSubcommands().keySet()) {
      assertThat(run(command, "--help")).isZero();
      assertThat(out.toString()).contains("Usage: tenfour " + command);
    }
  }

  @Test
  void aWrongCommandLineIsOneLineWithoutItsValues() {
    assertThat(run("--password=hunter2", "hunter2")).isEqualTo(2);
    assertThat(err.toString())
        .hasLineCount(1)
        .contains("unknown option '--password")
        .doesNotContain("hunter2");
  }

  @Test
  void aFailureIsOneLine() {
    assertThat(failWith(new IllegalStateException("two\n  lines"))).isEqualTo("tenfour: two lines");
  }

  @Test
  void aWrappedFailureIsNamedByItsCause() {
    assertThat(failWith(new UncheckedIOException(new NoSuchFileException("a.wav"))))
        .isEqualTo("tenfour: no such file: a.wav");
  }

  private String failWith(RuntimeException failure) {
    tenfour.addSubcommand(new Broken(failure));
    assertThat(run("broken")).isEqualTo(1);
    return err.toString().strip();
  }

  private int run(String... args) {
    return tenfour
        .setOut(new PrintWriter(out, true))
        .setErr(new PrintWriter(err, true))
        .execute(args);
  }
}
