package org.tenfour.cli.demo;

import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.tenfour.settings.Keys;
import org.tenfour.settings.PortRange;
import org.tenfour.settings.Setting;
import org.tenfour.settings.Settings;
import org.tenfour.settings.SettingsSources;

/** The user's settings, completed so that the demo starts on any machine and leaves nothing. */
final class DemoSettings {
  private static final List<Setting<Integer>> PORTS =
      List.of(Keys.SIP_PORT, Keys.SIP_TLS_PORT, Keys.HTTP_PORT, Keys.HTTPS_PORT);
  private static final int PORTS_TRIED = 200;

  private DemoSettings() {}

  /**
   * Moves each default port that is taken to the next free one.
   *
   * @param data used, with the password as the administrator's, unless a data folder was asked for
   */
  static Settings of(
      List<String> assignments, Map<String, String> environment, Path data, String password) {
    Settings asked = SettingsSources.load(assignments, environment, Optional.empty());
    List<String> all = new ArrayList<>(assignments);
    if (!isAsked(Keys.DATA, assignments, environment)) {
      all.add(Keys.DATA.key() + "=" + data);
      if (asked.get(Keys.ADMIN_PASSWORD).isEmpty()) {
        all.add(Keys.ADMIN_PASSWORD.key() + "=" + password);
      }
    }
    if (!isAsked(Keys.LOG_LEVEL, assignments, environment)) {
      // The log would interrupt the narration.
      all.add(Keys.LOG_LEVEL.key() + "=warn");
    }
    Set<Integer> reserved = new HashSet<>(PORTS.stream().map(asked::get).toList());
    for (Setting<Integer> port : PORTS) {
      if (!isAsked(port, assignments, environment)
          && !isFree(asked.get(Keys.BIND), asked.get(port))) {
        nextFree(asked, asked.get(port), reserved)
            .ifPresent(free -> all.add(port.key() + "=" + free));
      }
    }
    return SettingsSources.load(all, environment, Optional.empty());
  }

  private static boolean isAsked(
      Setting<?> setting, List<String> assignments, Map<String, String> environment) {
    String variable = "TENFOUR_" + setting.key().toUpperCase(Locale.ROOT).replace('.', '_');
    return environment.containsKey(variable)
        || assignments.stream()
            .anyMatch(text -> text.split("=", 2)[0].strip().equals(setting.key()));
  }

  /** Empty when none is, as on an address that is not ours; the server then says why. */
  private static Optional<Integer> nextFree(Settings asked, int taken, Set<Integer> reserved) {
    PortRange media = asked.get(Keys.MEDIA_PORTS);
    for (int port = taken + 1; port <= taken + PORTS_TRIED; port++) {
      boolean forMedia = port >= media.first() && port <= media.last();
      if (!forMedia && isFree(asked.get(Keys.BIND), port) && reserved.add(port)) {
        return Optional.of(port);
      }
    }
    return Optional.empty();
  }

  private static boolean isFree(InetAddress host, int port) {
    InetSocketAddress address = new InetSocketAddress(host, port);
    try (ServerSocket socket = new ServerSocket()) {
      socket.bind(address);
      new DatagramSocket(address).close();
      return true;
    } catch (IOException e) {
      return false;
    }
  }
}
