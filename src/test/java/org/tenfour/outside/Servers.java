package org.tenfour.outside;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.tenfour.ServerProcess;
import org.tenfour.lab.Lab;

/** What the tests of this package share about a server's process. */
final class Servers {
  private Servers() {}

  static Lab labOf(ServerProcess server) {
    return new Lab(
        Map.of(
            "sip.port", Integer.toString(server.port("sip.port")),
            "http.port", Integer.toString(server.port("http.port")),
            "admin.password", ServerProcess.ADMIN_PASSWORD),
        null);
  }

  static void assertCleanLog(ServerProcess server) {
    assertThat(server.errors()).doesNotContain("ERROR", "SEVERE", "Exception", "\tat ");
  }
}
