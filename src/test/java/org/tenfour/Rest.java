package org.tenfour;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpHeaders;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.time.Duration;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;

/** A server's HTTP interface. Paths start at the root, as in /api/v1/users/alice. */
public final class Rest {
  private static final ObjectMapper JSON = new ObjectMapper();

  public record Reply(int status, HttpHeaders headers, String body) {
    public JsonNode json() {
      try {
        return JSON.readTree(body);
      } catch (IOException e) {
        throw new UncheckedIOException(body, e);
      }
    }

    public String header(String name) {
      return headers.firstValue(name).orElse("");
    }
  }

  private final HttpClient http =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final URI server;
  private final String password;

  /** With a null password, requests carry no login. */
  public Rest(URI server, String password) {
    this.server = server;
    this.password = password;
  }

  public Rest withPassword(String other) {
    return new Rest(server, other);
  }

  /** Creates or replaces a user, or fails the test. */
  public void user(String name, String userPassword) {
    save("/api/v1/users/" + name, Map.of("password", userPassword));
  }

  /** Creates or replaces a group of users of the default domain, or fails the test. */
  public void group(String name, String... users) {
    List<Map<String, String>> members =
        Arrays.stream(users).map(user -> Map.of("id", "sip:" + user + "@mcptt.example")).toList();
    save("/api/v1/groups/" + name, Map.of("members", members));
  }

  public Reply get(String path) {
    return send("GET", path, "");
  }

  public Reply put(String path, String json) {
    return send("PUT", path, json);
  }

  public Reply delete(String path) {
    return send("DELETE", path, "");
  }

  public Reply send(String method, String path, String body) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(server.resolve(path))
            .timeout(Duration.ofMinutes(1))
            .method(method, BodyPublishers.ofString(body));
    if (password != null) {
      byte[] pair = ("admin:" + password).getBytes(UTF_8);
      request.header("Authorization", "Basic " + Base64.getEncoder().encodeToString(pair));
    }
    try {
      HttpResponse<String> response = http.send(request.build(), BodyHandlers.ofString());
      return new Reply(response.statusCode(), response.headers(), response.body());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException(e);
    }
  }

  private void save(String path, Object document) {
    Reply reply = put(path, JSON.valueToTree(document).toString());
    assertThat(reply.status()).as(reply.body()).isIn(200, 201);
  }
}
