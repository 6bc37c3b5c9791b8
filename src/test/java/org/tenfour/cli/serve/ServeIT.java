package org.tenfour.cli.serve;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.tenfour.Rest;
import org.tenfour.ServerProcess;

/** The life of the packaged server as an operator sees it. */
class ServeIT {
  @Test
  void whatWasAcknowledgedSurvivesAKillAndAStop() throws Exception {
    try (ServerProcess server = ServerProcess.started("admin.password=")) {
      Matcher printed = Pattern.compile("Admin password.*: (\\w{32})").matcher(server.output());
      assertThat(printed.find()).as(server.output()).isTrue();
      assertThat(server.output()).contains("127.0.0.1:" + server.port("sip.port"));
      assertThat(server.errors()).isEmpty();
      Rest api = server.rest().withPassword(printed.group(1));
      api.group("fire-1", "alice");
      api.user("alice", "alices-own-secret");
      server.kill();
      assertThat(runFolders(server)).hasSize(1);
      assertThat(Files.readString(server.data().resolve("db/tenfour.mv.db"), ISO_8859_1))
          .contains("sip:alice@mcptt.example")
          .doesNotContain("alices-own-secret", printed.group(1));

      server.start();
      assertThat(server.output()).doesNotContain("password");
      assertThat(runFolders(server)).as("the killed run's files are cleared").hasSize(1);
      api = server.rest().withPassword(printed.group(1));
      assertThat(api.get("/api/v1/users/alice").json().get("hasPassword").asBoolean()).isTrue();
      assertThat(api.delete("/api/v1/groups/fire-1").status()).isEqualTo(204);
      try (ServerProcess second = new ServerProcess("data=" + server.data())) {
        assertFailsWith(second, "is in use by another server");
      }
      assertThat(server.stop()).isZero();
      assertThat(server.errors()).isEmpty();
      assertThat(server.temporaryFolder()).isEmptyDirectory();

      server.set("domain=other.example");
      assertFailsWith(server, "are for mcptt.example");

      server.set("domain=mcptt.example", "admin.password=chosen");
      server.start();
      assertThat(server.rest().get("/api/v1/users").json()).hasSize(1);
      assertThat(server.rest().get("/api/v1/groups").json()).isEmpty();
      assertThat(server.rest().withPassword(printed.group(1)).get("/api/v1/users").status())
          .isEqualTo(401);
    }
  }

  @Test
  void aTakenPortIsOneLine() throws Exception {
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
        ServerProcess server = new ServerProcess("http.port=" + taken.getLocalPort())) {
      assertFailsWith(server, Integer.toString(taken.getLocalPort()));
    }
  }

  @Test
  void aBadSettingIsOneLine() {
    try (ServerProcess server = new ServerProcess("sip.prot=5060")) {
      assertFailsWith(server, "did you mean sip.port?");
      assertThat(server.data()).doesNotExist();
    }
  }

  @Test
  void theWarKnowsItsVersion() throws Exception {
    Process process = new ProcessBuilder(ServerProcess.command("--version")).start();
    assertThat(new String(process.getInputStream().readAllBytes(), UTF_8))
        .matches("Tenfour \\d+\\.\\d+\\.\\d+\\S*\\R");
    assertThat(process.waitFor()).isZero();
  }

  @Test
  void theWarHoldsNoUsageReporter() throws Exception {
    try (ZipFile war = new ZipFile(ServerProcess.WAR.toFile())) {
      assertThat(war.stream().map(ZipEntry::getName).filter(name -> name.endsWith(".jar")))
          .anyMatch(name -> name.contains("sip-servlets-impl"))
          .noneMatch(
              name -> name.matches(".*(restcomm-statistics|telemetry|applicationinsights).*"));
    }
  }

  private static void assertFailsWith(ServerProcess server, String cause) {
    assertThat(server.startAndAwaitExit()).isEqualTo(1);
    assertThat(server.errors()).hasLineCount(1).startsWith("tenfour: ").contains(cause);
    assertThat(server.output()).isEmpty();
    assertThat(server.temporaryFolder()).isEmptyDirectory();
  }

  private static List<Path> runFolders(ServerProcess server) throws Exception {
    try (Stream<Path> folders = Files.list(server.temporaryFolder())) {
      return folders.toList();
    }
  }
}
