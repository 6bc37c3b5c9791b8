package org.tenfour.settings;

import static org.tenfour.settings.Parsers.duration;
import static org.tenfour.settings.Parsers.matching;
import static org.tenfour.settings.Parsers.number;
import static org.tenfour.settings.Parsers.optional;

import java.net.InetAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** Every setting. docs/configuration.md says what each means, and a test holds the two together. */
public final class Keys {
  private static final List<Setting<?>> ALL = new ArrayList<>();
  private static final Duration TICK = Duration.ofMillis(50);
  private static final Duration HOUR = Duration.ofHours(1);
  private static final Duration DAY = Duration.ofDays(1);

  public static final Setting<String> DOMAIN =
      add(
          "domain",
          "mcptt.example",
          matching("[a-z0-9]([a-z0-9.-]{0,150}[a-z0-9])?", "a domain name"));
  public static final Setting<InetAddress> BIND = add("bind", "127.0.0.1", Parsers::address);

  /** Read it through {@link Settings#advertised()}. */
  static final Setting<Optional<InetAddress>> ADVERTISE =
      add("advertise", "", optional(Parsers::address));

  public static final Setting<Integer> SIP_PORT = port("sip.port", 5060);
  public static final Setting<Integer> SIP_TLS_PORT = port("sip.tls.port", 5061);
  public static final Setting<Integer> HTTP_PORT = port("http.port", 8080);
  public static final Setting<Integer> HTTPS_PORT = port("https.port", 8443);
  public static final Setting<PortRange> MEDIA_PORTS =
      add("media.ports", "20000-29999", Parsers::ports);

  public static final Setting<Path> DATA = add("data", "tenfour-data", Path::of);
  public static final Setting<Optional<Path>> CAPTURE = add("capture", "", optional(Path::of));
  public static final Setting<Optional<String>> ADMIN_PASSWORD = text("admin.password");
  public static final Setting<Optional<String>> DATABASE_URL = text("database.url");
  public static final Setting<Optional<Path>> TLS_KEYSTORE =
      add("tls.keystore", "", optional(Path::of));
  public static final Setting<Optional<String>> TLS_KEYSTORE_PASSWORD =
      text("tls.keystore.password");
  public static final Setting<String> LOG_LEVEL =
      add("log.level", "info", matching("error|warn|info|debug", "error, warn, info or debug"));

  public static final Setting<String> PSI_PARTICIPATING = service("psi.participating", "mcptt");
  public static final Setting<String> PSI_TERMINATING = service("psi.terminating", "mcptt-term");
  public static final Setting<String> PSI_CONTROLLING = service("psi.controlling", "mcptt-ctrl");

  public static final Setting<List<TrustedProxy>> TRUSTED_PROXIES =
      add("trusted.proxies", "", TrustedProxy::parseAll);

  public static final Setting<Duration> REGISTRATION_MIN_EXPIRES =
      add("registration.min-expires", "1s", duration(Duration.ofSeconds(1), HOUR));
  public static final Setting<Duration> REGISTRATION_MAX_EXPIRES =
      add(
          "registration.max-expires",
          "600000s",
          duration(Duration.ofSeconds(1), Duration.ofDays(30)));
  public static final Setting<Optional<String>> DEFAULT_ANSWER_MODE =
      add(
          "call.default-answer-mode",
          "",
          optional(matching("automatic|manual", "automatic or manual")));
  public static final Setting<Optional<String>> PRIORITY_SHARING =
      add(
          "call.priority-sharing",
          "",
          optional(matching("allowed|not-allowed", "allowed or not-allowed")));
  public static final Setting<Duration> ANSWER_TIMEOUT =
      add("call.answer-timeout", "60s", duration(TICK, HOUR));
  public static final Setting<Integer> MAX_IMMEDIATE_FORWARDINGS =
      add("call.max-immediate-forwardings", "5", number(0, 10));
  public static final Setting<Duration> SESSION_EXPIRES =
      add("call.session-expires", "1800s", duration(Duration.ofSeconds(90), DAY));

  public static final Setting<Duration> PARTNER_PROBE_INTERVAL =
      add("partner.probe-interval", "10s", duration(TICK, DAY));
  public static final Setting<Duration> PARTNER_PROBE_TIMEOUT =
      add("partner.probe-timeout", "5s", duration(TICK, Duration.ofSeconds(30)));

  public static final Setting<String> PRIORITY_EMERGENCY =
      resourcePriority("priority.emergency", "mcpttp.15");
  public static final Setting<String> PRIORITY_IMMINENT_PERIL =
      resourcePriority("priority.imminent-peril", "mcpttp.8");
  public static final Setting<String> PRIORITY_NORMAL =
      resourcePriority("priority.normal", "mcpttp.0");

  public static final Setting<Integer> FLOOR_PREEMPTIVE_PRIORITY =
      add("floor.preemptive-priority", "10", number(1, 255));
  public static final Setting<Integer> FLOOR_DEFAULT_PRIORITY =
      add("floor.default-priority", "0", number(0, 255));
  public static final Setting<Integer> FLOOR_QUEUE_SIZE =
      add("floor.queue-size", "100", number(0, 253));
  public static final Setting<Duration> FLOOR_T1 =
      add("floor.t1", "4s", duration(TICK, Duration.ofSeconds(6)));
  public static final Setting<Duration> FLOOR_T2 =
      add("floor.t2", "30s", duration(Duration.ofSeconds(1), Duration.ofSeconds(65535)));
  public static final Setting<Duration> FLOOR_T3 =
      add("floor.t3", "3s", duration(Duration.ZERO, HOUR));
  public static final Setting<Duration> FLOOR_T3_EMERGENCY =
      add("floor.t3-emergency", "500ms", duration(Duration.ZERO, HOUR));
  public static final Setting<Duration> FLOOR_T4 = add("floor.t4", "30s", duration(TICK, DAY));
  public static final Setting<Duration> FLOOR_T7 = add("floor.t7", "1s", duration(TICK, HOUR));
  public static final Setting<Duration> FLOOR_T8 = add("floor.t8", "1s", duration(TICK, HOUR));
  public static final Setting<Duration> FLOOR_T9 =
      add("floor.t9", "5s", duration(Duration.ZERO, HOUR));
  public static final Setting<Duration> FLOOR_T11 =
      add("floor.t11", "4s", duration(TICK, Duration.ofSeconds(6)));
  public static final Setting<Duration> FLOOR_T12 =
      add("floor.t12", "30s", duration(Duration.ofSeconds(1), Duration.ofSeconds(65535)));
  public static final Setting<Duration> FLOOR_T20 = add("floor.t20", "1s", duration(TICK, HOUR));
  public static final Setting<Integer> FLOOR_C7 = add("floor.c7", "10", number(1, 1000));
  public static final Setting<Integer> FLOOR_C20 = add("floor.c20", "3", number(1, 1000));

  public static final Setting<Integer> PRE_ESTABLISHED_MAX =
      add("pre-established.max-sessions", "2000", number(0, 30_000));
  public static final Setting<Duration> PRE_ESTABLISHED_T55 =
      add("pre-established.t55", "2s", duration(TICK, Duration.ofSeconds(4)));
  public static final Setting<Integer> PRE_ESTABLISHED_C55 =
      add("pre-established.c55", "3", number(1, 100));
  public static final Setting<Duration> PRE_ESTABLISHED_T56 =
      add("pre-established.t56", "2s", duration(TICK, Duration.ofSeconds(4)));
  public static final Setting<Integer> PRE_ESTABLISHED_C56 =
      add("pre-established.c56", "3", number(1, 100));

  private Keys() {}

  public static List<Setting<?>> all() {
    return List.copyOf(ALL);
  }

  private static Setting<Integer> port(String key, int fallback) {
    return add(key, Integer.toString(fallback), number(1, 65535));
  }

  private static Setting<Optional<String>> text(String key) {
    return add(key, "", optional(Function.identity()));
  }

  private static Setting<String> service(String key, String fallback) {
    return add(
        key,
        fallback,
        matching("[a-z0-9._+-]{1,64}", "the user part of a SIP URI, such as " + fallback));
  }

  private static Setting<String> resourcePriority(String key, String fallback) {
    return add(
        key,
        fallback,
        matching("mcptt[pq]\\.(1[0-5]|\\d)", "an RFC 8101 value such as " + fallback));
  }

  private static <T> Setting<T> add(String key, String fallback, Function<String, T> parser) {
    Setting<T> setting = new Setting<>(key, fallback, parser);
    ALL.add(setting);
    return setting;
  }
}
