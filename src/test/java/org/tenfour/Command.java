package org.tenfour;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** A command running as a process of its own, with its output kept in a folder. */
public final class Command implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofMinutes(3);

  private final Path out;
  private final Path err;
  private final Process process;

  public Command(Path folder, Map<String, String> environment, List<String> words)
      throws IOException {
    out = Files.createTempFile(folder, "stdout", "");
    err = Files.createTempFile(folder, "stderr", "");
    ProcessBuilder builder =
        new ProcessBuilder(words)
            .directory(folder.toFile())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile());
    builder
        .environment()
        .keySet()
        .removeIf(name -> name.matches("(TENFOUR|MCPTT)_.*|.*JAVA.*_OPTIONS"));
    builder.environment().putAll(environment);
    process = builder.start();
  }

  /** Runs the WAR. */
  public static Command tenfour(Path folder, String... arguments) throws IOException {
    return new Command(folder, Map.of(), ServerProcess.command(arguments));
  }

  /** Gives the process all of its standard input. */
  public void type(String text) throws IOException {
    try (OutputStream in = process.getOutputStream()) {
      in.write(text.getBytes(UTF_8));
    }
  }

  public void awaitOutput(String text) throws IOException {
    await().atMost(PATIENCE).until(() -> !process.isAlive() || output().contains(text));
    assertThat(output()).as(errors()).contains(text);
  }

  public int awaitExit() {
    return process.onExit().orTimeout(PATIENCE.toSeconds(), TimeUnit.SECONDS).join().exitValue();
  }

  /** Waits for a clean end, with nothing on standard error, and returns the output. */
  public String awaitSuccess() throws IOException {
    int status = awaitExit();
    assertThat(errors()).as(output()).isEmpty();
    assertThat(status).isZero();
    return output();
  }

  /** Waits for a failure, and returns its one line. */
  public String awaitFailure() throws IOException {
    assertThat(awaitExit()).as(output()).isNotZero();
    assertThat(errors()).hasLineCount(1);
    return errors();
  }

  /** Sends SIGTERM. */
  public void terminate() {
    process.toHandle().destroy();
  }

  public String output() throws IOException {
    return Files.readString(out);
  }

  public String errors() throws IOException {
    return Files.readString(err);
  }

  @Override
  public void close() {
    process.descendants().forEach(ProcessHandle::destroyForcibly);
    process.destroyForcibly().onExit().join();
  }
}
