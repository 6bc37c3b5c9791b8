package org.tenfour.cli.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.tenfour.client.ClientOptions;
import org.tenfour.client.sip.Tokens;
import org.tenfour.settings.Keys;

/**
 * A server with default settings in a process of its own. It and its folder go when this JVM does.
 */
final class BenchServer implements AutoCloseable {
  static final String HOST = "127.0.0.1";

  /** Set up before the server starts: after Ctrl-C the launcher removes the log's configuration. */
  private static final Logger LOG = LoggerFactory.getLogger(BenchServer.class);

  private static final int PORTS_TRIED = 100;

  private final Path folder;
  private final String password = Tokens.next();
  private final Set<Integer> ports = new HashSet<>();
  private final int sipPort;
  private final int httpPort;
  private final HttpClient http =
      HttpClient.newBuilder()
          .version(HttpClient.Version.HTTP_1_1)
          .proxy(HttpClient.Builder.NO_PROXY)
          .build();
  private @Nullable Process process;
  private volatile boolean interrupted;

  BenchServer(Path folder) throws IOException {
    this.folder = folder;
    sipPort = freePort();
    httpPort = freePort();
  }

  static InetAddress host() throws IOException {
    return InetAddress.getAllByName(HOST)[0];
  }

  /** Returns when the server is ready. */
  void start() throws IOException, InterruptedException {
    Runtime.getRuntime().addShutdownHook(new Thread(this::interrupt, "stop-bench"));
    Process started = launch();
    Patience.until(
        "the server to start", () -> !started.isAlive() || log().contains("Tenfour ready"));
    if (!started.isAlive()) {
      throw new IOException(
          "the server did not start: " + log().lines().reduce("", (earlier, last) -> last));
    }
  }

  /** Whether it was stopped by Ctrl-C, which is then the cause of whatever failed. */
  boolean wasInterrupted() {
    return interrupted;
  }

  /** Free for TCP and UDP, and not given out before. */
  int freePort() throws IOException {
    InetAddress host = host();
    IOException failure = null;
    for (int tried = 0; tried < PORTS_TRIED; tried++) {
      try (ServerSocket tcp = new ServerSocket(0, 1, host);
          DatagramSocket udp = new DatagramSocket(tcp.getLocalPort(), host)) {
        if (ports.add(udp.getLocalPort())) {
          return udp.getLocalPort();
        }
      } catch (IOException e) {
        failure = e;
      }
    }
    throw new IOException("found no free port on " + HOST, failure);
  }

  /** Makes a user, and says how its client reaches the server. */
  ClientOptions addUser(String name) throws InterruptedException {
    put("users/" + name, JsonNodeFactory.instance.objectNode().put("password", password));
    return ClientOptions.forUser(name).password(password).server(HOST, sipPort).build();
  }

  void addGroup(String name, String... members) throws InterruptedException {
    ObjectNode group = JsonNodeFactory.instance.objectNode();
    ArrayNode list = group.putArray("members");
    for (String member : members) {
      list.addObject().put("id", "sip:" + member + "@" + Keys.DOMAIN.fallback());
    }
    put("groups/" + name, group);
  }

  void put(String path, JsonNode entry) throws InterruptedException {
    Patience.await("PUT " + path, send("PUT", path, entry.toString()));
  }

  boolean hasCalls() {
    return !send("GET", "calls", "").join().strip().matches("\\[\\s*]");
  }

  /** Kills it, since nothing of it is to be kept. */
  @Override
  public synchronized void close() throws IOException {
    if (process != null) {
      process.destroyForcibly().onExit().join();
      process = null;
      try (Stream<Path> files = Files.walk(folder)) {
        for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
          Files.deleteIfExists(file);
        }
      }
    }
  }

  private synchronized Process launch() throws IOException {
    if (interrupted) {
      throw new IOException("interrupted");
    }
    Files.createDirectory(folder);
    ProcessBuilder builder =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Djava.io.tmpdir=" + folder,
                "-jar",
                System.getProperty("java.class.path"),
                "serve",
                "--data=" + folder.resolve("data"),
                "--set=" + Keys.SIP_PORT.key() + "=" + sipPort,
                "--set=" + Keys.HTTP_PORT.key() + "=" + httpPort,
                "--set=" + Keys.SIP_TLS_PORT.key() + "=" + freePort(),
                "--set=" + Keys.HTTPS_PORT.key() + "=" + freePort())
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("log").toFile());
    // The user's own settings could name a real database, or a public address.
    builder.environment().keySet().removeIf(name -> name.startsWith("TENFOUR_"));
    builder.environment().put("TENFOUR_ADMIN_PASSWORD", password);
    process = builder.start();
    return process;
  }

  private void interrupt() {
    interrupted = true;
    try {
      close();
    } catch (IOException e) {
      LOG.warn("Cannot remove {}: {}", folder, e.toString());
    }
  }

  private CompletableFuture<String> send(String method, String path, String body) {
    HttpRequest request =
        HttpRequest.newBuilder(URI.create("http://" + HOST + ":" + httpPort + "/api/v1/" + path))
            .header(
                "Authorization",
                "Basic "
                    + Base64.getEncoder().encodeToString(("admin:" + password).getBytes(UTF_8)))
            .timeout(Patience.LIMIT)
            .method(method, HttpRequest.BodyPublishers.ofString(body))
            .build();
    return http.sendAsync(request, HttpResponse.BodyHandlers.ofString())
        .thenApply(
            response -> {
              if (response.statusCode() / 100 != 2) {
                throw new IllegalStateException(
                    "the server answered " + response.statusCode() + " " + response.body());
              }
              return response.body();
            });
  }

  private String log() {
    try {
      return new String(Files.readAllBytes(folder.resolve("log")), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
