package org.tenfour.settings;

import java.net.InetAddress;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** The value of every key. Look-ups are cheap, but a hot path keeps what it needs. */
public final class Settings {
  private final Map<String, Object> values = new HashMap<>();

  /**
   * Checks what was given and fills in the defaults.
   *
   * @throws SettingsException for an unknown key, a bad value, or values that contradict each other
   */
  public Settings(Map<String, String> given) {
    this(given, Map.of());
  }

  /** Origins say where a key's value was read, for errors. */
  Settings(Map<String, String> given, Map<String, String> origins) {
    List<String> known = Keys.all().stream().map(Setting::key).toList();
    for (String key : given.keySet()) {
      if (!known.contains(key)) {
        throw refusal(
            origins,
            key,
            "unknown setting '" + key + "'; did you mean " + Nearest.to(key, known) + "?");
      }
    }
    for (Setting<?> setting : Keys.all()) {
      String key = setting.key();
      String text = given.getOrDefault(key, setting.fallback());
      try {
        values.put(key, setting.parser().apply(text));
      } catch (IllegalArgumentException e) {
        // Secrets are free text, which no parser refuses, so none is ever quoted here.
        throw refusal(
            origins, key, "setting " + key + " is '" + text + "'; expected " + e.getMessage());
      }
    }
    CrossChecks.check(this);
  }

  @SuppressWarnings("unchecked") // each value came from its own setting's parser
  public <T> T get(Setting<T> setting) {
    return (T) Objects.requireNonNull(values.get(setting.key()), setting.key());
  }

  /** The address written into SIP and SDP. */
  public InetAddress advertised() {
    return get(Keys.ADVERTISE).orElse(get(Keys.BIND));
  }

  private static SettingsException refusal(Map<String, String> origins, String key, String cause) {
    return new SettingsException(
        origins.containsKey(key) ? origins.get(key) + ": " + cause : cause);
  }
}
