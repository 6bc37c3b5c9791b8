package org.tenfour.settings;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** Gathers settings. The command line wins over the environment, and that over the file. */
public final class SettingsSources {
  private static final String PREFIX = "TENFOUR_";

  /** What Kubernetes puts into every pod beside a service whose name starts with tenfour. */
  private static final Pattern SERVICE_LINK =
      Pattern.compile(
          "\\w+_(SERVICE_(HOST|PORT\\w*)=.*|PORT_\\d+_(TCP|UDP)\\w*=.*|PORT=(tcp|udp)://.*)");

  private final Map<String, String> values = new LinkedHashMap<>();
  private final Map<String, String> origins = new LinkedHashMap<>();

  private SettingsSources() {}

  /**
   * Reads all three sources.
   *
   * @param assignments each KEY=VALUE of --set; the last for a key wins
   * @throws SettingsException with the place and the cause of the first mistake
   */
  public static Settings load(
      List<String> assignments, Map<String, String> environment, Optional<Path> file) {
    SettingsSources sources = new SettingsSources();
    file.ifPresent(path -> SettingsFile.read(path).forEach(sources::take));
    sources.takeEnvironment(environment);
    assignments.forEach(text -> sources.take(Assignment.parse(text, "--set")));
    return new Settings(sources.values, sources.origins);
  }

  /** For deployment in an application server, where there is no command line. */
  public static Settings fromEnvironment() {
    return load(List.of(), System.getenv(), Optional.empty());
  }

  private void take(Assignment assignment) {
    values.put(assignment.key(), assignment.value());
    origins.put(assignment.key(), assignment.origin());
  }

  private void takeEnvironment(Map<String, String> environment) {
    Map<String, String> keys = new LinkedHashMap<>();
    for (Setting<?> setting : Keys.all()) {
      keys.put(
          PREFIX + setting.key().toUpperCase(Locale.ROOT).replaceAll("[.-]", "_"), setting.key());
    }
    new TreeMap<>(environment)
        .forEach(
            (name, value) -> {
              if (!name.startsWith(PREFIX) || SERVICE_LINK.matcher(name + "=" + value).matches()) {
                return;
              }
              String key = keys.get(name);
              if (key == null) {
                String nearest = Nearest.to(name, keys.keySet());
                throw new SettingsException(
                    "unknown setting "
                        + name
                        + " in the environment; did you mean "
                        + nearest
                        + "?");
              }
              take(new Assignment(key, value, name));
            });
  }
}
