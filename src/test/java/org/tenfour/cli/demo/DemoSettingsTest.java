package org.tenfour.cli.demo;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.tenfour.settings.Keys;
import org.tenfour.settings.Settings;

class DemoSettingsTest {
  private static final Path TEMPORARY = Path.of("temporary");

  /** Null when somebody else holds the port, which serves as well. */
  private static ServerSocket hold(int port) throws IOException {
    try {
      return new ServerSocket(port, 1, InetAddress.getLoopbackAddress());
    } catch (BindException taken) {
      return null;
    }
  }

  @Test
  void aTakenPortMovesUnlessItWasAskedFor() throws IOException {
    try (ServerSocket held = hold(8443)) {
      assertThat(DemoSettings.of(List.of(), Map.of(), TEMPORARY, "p").get(Keys.HTTPS_PORT))
          .as("while %s holds the default", held)
          .isGreaterThan(8443);
      for (Settings asked :
          List.of(
              DemoSettings.of(List.of("https.port=8443"), Map.of(), TEMPORARY, "p"),
              DemoSettings.of(List.of(), Map.of("TENFOUR_HTTPS_PORT", "8443"), TEMPORARY, "p"))) {
        assertThat(asked.get(Keys.HTTPS_PORT)).isEqualTo(8443);
      }
    }
  }

  @Test
  void aDataFolderThatWasAskedForKeepsItsOwnAdminPassword() {
    Settings temporary = DemoSettings.of(List.of(), Map.of(), TEMPORARY, "p");
    assertThat(temporary.get(Keys.DATA)).isEqualTo(TEMPORARY);
    assertThat(temporary.get(Keys.ADMIN_PASSWORD)).contains("p");
    Settings own = DemoSettings.of(List.of("data=own"), Map.of(), TEMPORARY, "p");
    assertThat(own.get(Keys.DATA)).isEqualTo(Path.of("own"));
    assertThat(own.get(Keys.ADMIN_PASSWORD)).isEmpty();
  }
}
