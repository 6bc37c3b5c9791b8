package org.tenfour.lab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.awaitility.core.ConditionFactory;

/** A running server as its administrator and its monitoring see it. */
public final class Lab {
  public static final String DOMAIN = "mcptt.example";
  public static final String ADMIN_PASSWORD = "lab-admin-password";

  /** Only a failing test waits this long. */
  public static final Duration PATIENCE = Duration.ofSeconds(Long.getLong("tenfour.patience", 20));

  private static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  private final Map<String, String> settings;
  private final SkippingScheduler clock;

  /** The clock is null for a server in a process of its own. */
  public Lab(Map<String, String> settings, SkippingScheduler clock) {
    this.settings = Map.copyOf(settings);
    this.clock = clock;
  }

  public static String id(String name) {
    return "sip:" + name + "@" + DOMAIN;
  }

  public static ConditionFactory eventually() {
    return await().atMost(PATIENCE).pollDelay(Duration.ZERO).pollInterval(Duration.ofMillis(10));
  }

  public int port(String key) {
    return Integer.parseInt(settings.get(key));
  }

  public Path certificate() {
    return Path.of(settings.get("data"), "tls", "server.pem");
  }

  public SkippingScheduler clock() {
    return clock;
  }

  /** Waits until the server has started a timer of this length, and then lets it expire. */
  public void expire(Duration timer) {
    eventually().alias("a timer of " + timer).until(() -> clock.hasTimerIn(timer));
    clock.skip(timer);
  }

  /** Single quotes stand for double ones. */
  public void put(String path, String json) {
    HttpResponse<String> response = send("PUT", "/api/v1/" + path, json.replace('\'', '"'));
    assertThat(response.statusCode()).as(response.body()).isIn(200, 201);
  }

  public void delete(String path) {
    assertThat(send("DELETE", "/api/v1/" + path, "").statusCode()).isEqualTo(204);
  }

  /** Deletes what a test made, so that one failure does not spoil the tests after it. */
  void forget(List<String> users, String group) {
    send("DELETE", "/api/v1/groups/" + group, "");
    users.forEach(user -> send("DELETE", "/api/v1/users/" + user, ""));
    clock.skip(Duration.ofMinutes(1));
  }

  void forgetRadioLink(String name) {
    send("DELETE", "/api/v1/radio-links/" + name, "");
  }

  void forgetPartner(String domain) {
    send("DELETE", "/api/v1/partners/" + domain, "");
  }

  public String get(String path) {
    HttpResponse<String> response = send("GET", "/api/v1/" + path, "");
    assertThat(response.statusCode()).as(response.body()).isEqualTo(200);
    return response.body();
  }

  /** The sum of the series that start so. A counter that never counted has none. */
  public long metric(String series) {
    return (long)
        series(series).stream()
            .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' '))))
            .sum();
  }

  /** As {@link #metric}, for a gauge that must exist. */
  public long gauge(String name) {
    assertThat(series(name)).as(name).isNotEmpty();
    return metric(name);
  }

  private List<String> series(String start) {
    return send("GET", "/metrics", "")
        .body()
        .lines()
        .filter(line -> line.startsWith(start))
        .toList();
  }

  public void assertNoCallIsLeft() {
    eventually()
        .untilAsserted(
            () -> {
              assertThat(get("calls").replaceAll("\\s", "")).isEqualTo("[]");
              for (String name :
                  List.of("media_sessions", "media_legs", "media_ports", "sip_sessions")) {
                assertThat(gauge("tenfour_" + name)).as(name).isZero();
              }
            });
  }

  private HttpResponse<String> send(String method, String path, String body) {
    String login = "admin:" + settings.get("admin.password");
    HttpRequest request =
        HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port("http.port") + path))
            .header(
                "Authorization",
                "Basic "
                    + Base64.getEncoder().encodeToString(login.getBytes(StandardCharsets.UTF_8)))
            .header("Content-Type", "application/json")
            .method(method, HttpRequest.BodyPublishers.ofString(body))
            .timeout(PATIENCE)
            .build();
    try {
      return HTTP.send(request, HttpResponse.BodyHandlers.ofString());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }
}
