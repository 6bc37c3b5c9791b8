package org.tenfour.admin;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tenfour.Outside;
import org.tenfour.Rest;
import org.tenfour.Rest.Reply;
import org.tenfour.ServerProcess;

/** The REST API of the packaged server. The tests share one, so each uses names of its own. */
class RestApiIT {
  private static final String USERS = "/api/v1/users";
  private static final String GROUPS = "/api/v1/groups";
  private static ServerProcess server;
  private static Rest api;

  @BeforeAll
  static void start() {
    server = ServerProcess.started();
    api = server.rest();
  }

  @AfterAll
  static void stop() {
    server.close();
  }

  @Test
  void aUserIsCreatedReadPutBackAndDeleted() {
    String key = "0f".repeat(16);
    Reply created =
        api.put(
            USERS + "/alice",
            """
            {"password": "hunter2", "displayName": "Zo\u00eb \\"<b>\\" \ud83d\ude92",
             "publicId": "sip:+15550100@ims.example", "aka": {"k": "%s", "opc": "%s"},
             "permissions": {"allow-emergency-group-call": false}}
            """
                .formatted(key, key));
    Reply read = api.get(USERS + "/alice");
    Reply replaced = api.put(USERS + "/alice", read.body());

    assertThat(List.of(created, read, replaced))
        .extracting(Reply::status)
        .containsExactly(201, 200, 200);
    assertThat(read.json()).isEqualTo(created.json()).isEqualTo(replaced.json());
    assertThat(read.json().get("displayName").asText()).isEqualTo("Zo\u00eb \"<b>\" \ud83d\ude92");
    assertThat(read.body()).doesNotContain("hunter2", key).contains("\"hasPassword\":true");
    assertThat(api.get(USERS).json()).contains(read.json());
    assertThat(api.delete(USERS + "/alice").status()).isEqualTo(204);
    assertProblem(api.get(USERS + "/alice"), 404);
    assertProblem(api.delete(USERS + "/alice"), 404);
  }

  @Test
  void aGroupIsCreatedReadPutBackAndDeleted() {
    Reply created = api.put(GROUPS + "/fire-1", "{\"members\": [{\"id\": \"tel:nobody-yet\"}]}");
    Reply read = api.get(GROUPS + "/fire-1");
    Reply replaced = api.put(GROUPS + "/fire-1", read.body());

    assertThat(List.of(created, read, replaced))
        .extracting(Reply::status)
        .containsExactly(201, 200, 200);
    assertThat(read.json()).isEqualTo(created.json()).isEqualTo(replaced.json());
    assertThat(api.get(GROUPS + "/").json()).contains(read.json());
    assertThat(api.get(GROUPS + "/fire-1/affiliations").body()).isEqualTo("[]\n");
    assertThat(api.delete(GROUPS + "/fire-1").status()).isEqualTo(204);
    assertProblem(api.get(GROUPS + "/fire-1"), 404);
    assertProblem(api.get(GROUPS + "/fire-1/affiliations"), 404);
  }

  @Test
  void everyRefusalIsAProblemAndIsCounted() {
    Reply anonymous = api.withPassword(null).get(USERS);
    assertProblem(anonymous, 401);
    assertThat(anonymous.header("WWW-Authenticate")).startsWith("Basic ");
    assertProblem(api.withPassword("wrong").put(USERS + "/eve", "{\"password\": \"p\"}"), 401);
    assertProblem(api.get(USERS + "/eve"), 404);
    assertProblem(api.get("/api/v2/users"), 404);
    assertProblem(api.get("/elsewhere"), 404);
    Reply post = api.send("POST", USERS + "/eve", "{}");
    assertProblem(post, 405);
    assertThat(post.header("Allow")).isEqualTo("GET, PUT, DELETE");
    assertProblem(api.delete("/health"), 405);
    assertProblem(api.put(USERS + "/mcptt", "{\"password\": \"p\"}"), 409);
    assertThat(
            assertProblem(api.put(GROUPS + "/g", "{\"members\": [{\"id\": 7}]}"), 400)
                .get("path")
                .asText())
        .isEqualTo("$.members[0].id");
    assertThat(
            assertProblem(api.put(GROUPS + "/g", "{\"members\": [{\"id\": x}]}"), 400)
                .get("path")
                .asText())
        .isEqualTo("$.members[0].id");

    assertThat(api.withPassword(null).get("/metrics").body())
        .contains("tenfour_admin_refused_total{status=\"409\"} 1.0");
  }

  @Test
  void wrongPasswordsDoNotLockTheAdministratorOut() {
    Rest guesser = api.withPassword("guess");
    for (int i = 0; i < LoginThrottle.FREE_FAILURES + 4; i++) {
      assertProblem(guesser.get(USERS), 401);
    }
    assertThat(api.get(USERS).status()).isEqualTo(200);
  }

  @Test
  void healthAndTheDescriptionNeedNoLogin() {
    Rest anybody = api.withPassword(null);
    assertThat(anybody.get("/health").status()).isEqualTo(200);
    assertThat(anybody.send("HEAD", "/health", "").status()).isEqualTo(200);
    assertThat(anybody.get("/api/v1/openapi.json").json().get("openapi").asText()).startsWith("3.");
  }

  @Test
  void curlTrustsTheMadeCertificateAndNeedsNoContentType() throws Exception {
    assertThat(curlPut("/bob", "-d", "{\"password\": \"a&b=c\"}"))
        .contains("\"id\":\"sip:bob@mcptt.example\"")
        .endsWith("201");
  }

  @Test
  void anOversizeBodyIsRefused(@TempDir Path folder) throws Exception {
    Path body = Files.write(folder.resolve("big"), new byte[JsonBodies.MAX_BYTES + 1]);
    assertThat(curlPut("/big", "--data-binary", "@" + body)).contains("8 MiB").endsWith("413");
  }

  /** The body and then the status of a PUT over HTTPS. */
  private static String curlPut(String user, String... data) throws Exception {
    List<String> command = new ArrayList<>(List.of(Outside.program("curl"), "-qsS", "-X", "PUT"));
    command.addAll(List.of("--noproxy", "*", "-m", "60", "-w", "%{http_code}"));
    command.addAll(List.of("-u", "admin:" + ServerProcess.ADMIN_PASSWORD));
    command.addAll(List.of("--cacert", server.data().resolve("tls/server.pem").toString()));
    command.addAll(List.of(data));
    command.add("https://127.0.0.1:" + server.port("https.port") + USERS + user);
    Process curl = new ProcessBuilder(command).redirectErrorStream(true).start();
    return new String(curl.getInputStream().readAllBytes(), UTF_8);
  }

  private static JsonNode assertProblem(Reply reply, int status) {
    assertThat(reply.status()).as(reply.body()).isEqualTo(status);
    assertThat(reply.header("Content-Type")).isEqualTo("application/problem+json");
    assertThat(reply.json().get("status").intValue()).isEqualTo(status);
    assertThat(reply.json().get("detail").asText()).isNotBlank();
    return reply.json();
  }
}
