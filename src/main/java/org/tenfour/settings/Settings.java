package org.tenfour.settings;

import java.net.InetAddress;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;

/** The value of every key. Look-ups are cheap, but a hot path keeps what it needs. */
public final class Settings {
  private final Map<String, Object> values = new HashMap<>();

  /**
   * Checks what was given and fills in the defaults.
   *
   * @throws SettingsException for an unknown key or a bad value
   */
  public Settings(Map<String, String> given) {
    for (Setting<?> setting : Keys.all()) {
      String text = given.getOrDefault(setting.key(), setting.fallback());
      try {
        values.put(setting.key(), setting.parser().apply(text));
      } catch (IllegalArgumentException e) {
        throw new SettingsException(
            "setting " + setting.key() + " is '" + text + "'; expected " + e.getMessage());
      }
    }
  }

  @SuppressWarnings("unchecked") // each value came from its own setting's parser
  public <T> T get(Setting<T> setting) {
    return (T) Objects.requireNonNull(values.get(setting.key()), setting.key());
  }

  /** The address written into SIP and SDP. */
  public InetAddress advertised() {
    return get(Keys.ADVERTISE).orElse(get(Keys.BIND));
  }
}
