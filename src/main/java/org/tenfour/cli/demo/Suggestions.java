package org.tenfour.cli.demo;

import io.netty.util.NetUtil;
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

        See who is affiliated:
          curl -u admin%s http://%s/api/v1/groups/fire-1/affiliations

        Ctrl-C stops the server."""
        .formatted(
            client("alice"),
            quoted(talk),
            client("bob"),
            sharedPassword ? ":" + samples.password() : "",
            address(Keys.HTTP_PORT));
  }

  private String client(String user) {
    return program()
        + " client --server "
        + quoted(address(Keys.SIP_PORT))
        + unlessDefault("--domain", Keys.DOMAIN)
        + unlessDefault("--service", Keys.PSI_PARTICIPATING)
        + " --user "
        + user
        + " --password "
        + samples.password();
  }

  private String unlessDefault(String option, Setting<String> setting) {
    String value = samples.settings().get(setting);
    return value.equals(setting.fallback()) ? "" : " " + option + " " + value;
  }

  private String address(Setting<Integer> port) {
    return NetUtil.toSocketAddressString(
        NetUtil.toAddressString(samples.host()), samples.settings().get(port));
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
