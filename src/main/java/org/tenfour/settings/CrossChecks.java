package org.tenfour.settings;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Refuses values that are each valid and cannot work together. */
final class CrossChecks {
  private CrossChecks() {}

  static void check(Settings settings) {
    if (settings.advertised().isAnyLocalAddress()) {
      throw new SettingsException(
          "setting advertise must be the one address at which clients reach this server"
              + (settings.get(Keys.ADVERTISE).isEmpty() ? ", since bind is every address" : ""));
    }
    distinct(settings, List.of(Keys.SIP_PORT, Keys.SIP_TLS_PORT, Keys.HTTP_PORT, Keys.HTTPS_PORT));
    distinct(settings, List.of(Keys.PSI_PARTICIPATING, Keys.PSI_TERMINATING, Keys.PSI_CONTROLLING));
    // The other listeners use TCP alone, so they cannot clash with media.
    int sip = settings.get(Keys.SIP_PORT);
    PortRange media = settings.get(Keys.MEDIA_PORTS);
    if (sip >= media.first() && sip <= media.last()) {
      throw new SettingsException("setting sip.port " + sip + " lies within media.ports " + media);
    }
    if (settings
            .get(Keys.REGISTRATION_MIN_EXPIRES)
            .compareTo(settings.get(Keys.REGISTRATION_MAX_EXPIRES))
        > 0) {
      throw new SettingsException(
          "setting registration.min-expires is longer than registration.max-expires");
    }
  }

  private static <T> void distinct(Settings settings, List<Setting<T>> keys) {
    Map<T, String> seen = new HashMap<>();
    for (Setting<T> setting : keys) {
      T value = settings.get(setting);
      String other = seen.put(value, setting.key());
      if (other != null) {
        throw new SettingsException(
            "settings " + other + " and " + setting.key() + " must differ; both are " + value);
      }
    }
  }
}
