package org.tenfour.cli.demo;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.tenfour.settings.Keys;
import org.tenfour.settings.Setting;
import org.tenfour.settings.Settings;

/** Commands to try against the running demo. They work from any folder. */
record Suggestions(Samples samples, Path speech) {
  String text() {
    Settings settings = samples.settings();
    boolean sharedPassword =
        settings.get(Keys.ADMIN_PASSWORD).equals(Optional.of(samples.password()));
    String talk = "affiliate fire-1; call fire-1; say \"" + speech + "\"; wait burst 20; hangup";
    return """

        The server stays up, and dave now says back whatever he hears. In another terminal:

        Talk, and record dave's reply:
          %s --record reply.wav --script %s

        Work the button yourself (type 'affiliate fire-1', 'call fire-1', 'press', 'help'):
          %s

        Talk from a simulated radio, and record the reply:
          %s --record radio.wav --script %s
        See who is affiliated:
          curl -u admin%s http://%s/api/v1/groups/fire-1/affiliations

        Ctrl-C stops the server."""
        .formatted(
            client("alice"),
            quoted(talk),
            client("bob"),
            radio(),
            quoted("say \"" + speech + "\"; wait burst 20"),
            sharedPassword ? ":" + samples.password() : "",
            samples.address(Keys.HTTP_PORT));
  }

  private String client(String user) {
    return program()
        + " client --server "
        + quoted(samples.address(Keys.SIP_PORT))
        + unlessDefault("--domain", Keys.DOMAIN)
        + unlessDefault("--service", Keys.PSI_PARTICIPATING)
        + " --user "
        + user
        + " --password "
        + samples.password();
  }

  private String radio() {
    return "%s radio --server %s --websocket %s --token %s --unit %s"
        .formatted(
            program(),
            quoted(samples.address(Keys.HTTP_PORT)),
            Samples.LINK,
            samples.token(),
            Samples.UNIT);
  }

  private String unlessDefault(String option, Setting<String> setting) {
    String value = samples.settings().get(setting);
    return value.equals(setting.fallback()) ? "" : " " + option + " " + value;
  }

  /** The script beside the WAR's folder when there is one, else the WAR itself. */
  private static String program() {
    Path war = Path.of(System.getProperty("java.class.path")).toAbsolutePath().normalize();
    Path script = war.resolveSibling("../bin/tenfour").normalize();
    return Files.isExecutable(script)
        ? quoted(script.toString())
        : "java -jar " + quoted(war.toString());
  }

  private static String quoted(String word) {
    return word.matches("[\\w/.:-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
  }
}
