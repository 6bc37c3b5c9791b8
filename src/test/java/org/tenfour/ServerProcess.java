package org.tenfour;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

/**
 * target/tenfour.war as a process of its own, on free loopback ports and with a temporary data
 * folder. For classes named *IT, which run once the WAR is packaged.
 */
public final class ServerProcess implements AutoCloseable {
  public static final String ADMIN_PASSWORD = "test-admin";
  public static final Path WAR = Path.of("target/tenfour.war").toAbsolutePath();
  private static final Duration PATIENCE = Duration.ofMinutes(2);

  private static final int PORTS = 5000;

  /** The two JVMs that run tests side by side each have a range. */
  private static final int FIRST_PORT = 10_000 + Integer.getInteger("tenfour.fork", 0) % 2 * PORTS;

  /** In turn, so that a port that is given out and not yet bound is not given out again. */
  private static final AtomicInteger NEXT_PORT =
      new AtomicInteger(ThreadLocalRandom.current().nextInt(PORTS));

  private final Path folder;
  private final Map<String, String> settings = new LinkedHashMap<>();
  private Process process;

  /** Not yet started. Each setting is KEY=VALUE, and replaces the one chosen here. */
  public ServerProcess(String... given) {
    try {
      folder = Files.createTempDirectory("tenfour-test-");
      Files.createDirectory(temporaryFolder());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    for (String key : List.of("sip.port", "sip.tls.port", "http.port", "https.port")) {
      int port = freePort();
      while (settings.containsValue(Integer.toString(port))) {
        port = freePort();
      }
      settings.put(key, Integer.toString(port));
    }
    settings.put("data", folder.resolve("data").toString());
    settings.put("admin.password", ADMIN_PASSWORD);
    set(given);
  }

  /** A server that is ready. */
  public static ServerProcess started(String... settings) {
    ServerProcess server = new ServerProcess(settings);
    try {
      return server.start();
    } catch (RuntimeException | Error e) {
      server.close();
      throw e;
    }
  }

  /** The command line that runs the WAR with these arguments. */
  public static List<String> command(String... arguments) {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    List<String> command = new ArrayList<>(List.of(java));
    // A process that lives for seconds starts in half the time without the optimising compiler.
    command.addAll(List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-jar", WAR.toString()));
    command.addAll(List.of(arguments));
    return command;
  }

  /**
   * A port free for TCP and UDP. It lies below the range from which the system numbers outgoing
   * connections, so none of those can take it before the server does.
   */
  public static int freePort() {
    InetAddress loopback = InetAddress.getLoopbackAddress();
    IOException last = null;
    for (int attempt = 0; attempt < 100; attempt++) {
      int port = FIRST_PORT + NEXT_PORT.getAndIncrement() % PORTS;
      try {
        new ServerSocket(port, 1, loopback).close();
        new DatagramSocket(port, loopback).close();
        return port;
      } catch (IOException e) {
        last = e;
      }
    }
    throw new UncheckedIOException(last);
  }

  /** Takes effect at the next start. */
  public void set(String... given) {
    for (String setting : given) {
      String[] parts = setting.split("=", 2);
      settings.put(parts[0], parts[1]);
    }
  }

  /** Starts, or starts again on the same ports and data, and waits until the server is ready. */
  public ServerProcess start() {
    launch();
    await()
        .atMost(PATIENCE)
        .pollInterval(Duration.ofMillis(20))
        .until(() -> !process.isAlive() || output().contains("Tenfour ready"));
    if (!process.isAlive()) {
      throw new AssertionError("The server did not start: " + errors());
    }
    return this;
  }

  /** Starts a server that is expected to fail, and returns its exit status. */
  public int startAndAwaitExit() {
    launch();
    return awaitExit();
  }

  /** Sends SIGTERM and returns the exit status. */
  public int stop() {
    process.destroy();
    return awaitExit();
  }

  /** Sends SIGKILL. */
  public void kill() {
    process.destroyForcibly().onExit().join();
  }

  /** The value of sip.port, sip.tls.port, http.port or https.port. */
  public int port(String key) {
    return Integer.parseInt(settings.get(key));
  }

  public Path data() {
    return Path.of(settings.get("data"));
  }

  /** The server's java.io.tmpdir. */
  public Path temporaryFolder() {
    return folder.resolve("tmp");
  }

  /** The API over HTTP, as the administrator. */
  public Rest rest() {
    return new Rest(
        URI.create("http://127.0.0.1:" + port("http.port")), settings.get("admin.password"));
  }

  /** What the latest run wrote to standard output. */
  public String output() {
    return read("stdout");
  }

  /** What the latest run wrote to standard error, which is its log. */
  public String errors() {
    return read("stderr");
  }

  @Override
  public void close() {
    if (process != null) {
      kill();
    }
    try (Stream<Path> files = Files.walk(folder)) {
      files.sorted(Comparator.reverseOrder()).forEach(file -> file.toFile().delete());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void launch() {
    List<String> command = command("serve");
    command.add(1, "-Djava.io.tmpdir=" + temporaryFolder());
    settings.forEach(
        (key, value) ->
            command.addAll(
                key.equals("data")
                    ? List.of("--data", value)
                    : List.of("--set", key + "=" + value)));
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectOutput(folder.resolve("stdout").toFile())
            .redirectError(folder.resolve("stderr").toFile());
    // The JVM announces JAVA_TOOL_OPTIONS and its like on standard error.
    builder.environment().keySet().removeIf(name -> name.matches("TENFOUR_.*|.*JAVA.*_OPTIONS"));
    try {
      process = builder.start();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private int awaitExit() {
    return process.onExit().orTimeout(PATIENCE.toSeconds(), TimeUnit.SECONDS).join().exitValue();
  }

  private String read(String file) {
    try {
      return new String(Files.readAllBytes(folder.resolve(file)), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
