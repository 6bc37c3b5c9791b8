package org.tenfour.outside;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.APPEND;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.tenfour.Command;
import org.tenfour.Outside;
import org.tenfour.ServerProcess;
import org.tenfour.lab.Lab;
import org.tenfour.lab.Ue;

/** Debian's Kamailio with the configuration that we ship. */
final class Kamailio implements AutoCloseable {
  private static final Path SHIPPED = Path.of("deploy/kamailio").toAbsolutePath();

  final int port;
  private final Command process;

  /** The users have the lab's password. The transport is that towards the server. */
  Kamailio(Path folder, int port, ServerProcess server, String transport, List<String> users)
      throws IOException, GeneralSecurityException {
    this.port = port;
    for (String table : List.of("version", "subscriber")) {
      Files.copy(SHIPPED.resolve("db").resolve(table), folder.resolve(table));
    }
    for (String user : users) {
      byte[] secret = (user + ":" + Lab.DOMAIN + ":" + Ue.PASSWORD).getBytes(UTF_8);
      String ha1 = HexFormat.of().formatHex(MessageDigest.getInstance("MD5").digest(secret));
      String row = (users.indexOf(user) + 1) + ":" + user + ":" + Lab.DOMAIN + ":" + ha1 + "\n";
      Files.writeString(folder.resolve("subscriber"), row, APPEND);
    }
    List<String> words = new ArrayList<>(List.of(Outside.program("kamailio"), "-DD", "-E"));
    words.addAll(
        List.of("-f", SHIPPED.resolve("kamailio.cfg").toString(), "-Y", folder.toString()));
    List.of(
            "CORE_PORT=" + port,
            "SERVER_PORT=" + server.port("sip.port"),
            "SERVER_TRANSPORT=\"" + transport + "\"",
            "SUBSCRIBERS=\"text://" + folder + "\"")
        .forEach(definition -> words.addAll(List.of("-A", definition)));
    process = new Command(folder, Map.of(), words);
  }

  /** For a handset that takes Kamailio for its server. */
  Lab lab() {
    return new Lab(Map.of("sip.port", Integer.toString(port)), null);
  }

  /** Waits until it answers. */
  void awaitReady() {
    Lab.eventually()
        .ignoreExceptions()
        .until(
            () -> {
              try (Ue probe = new Ue(lab(), "probe", "TCP")) {
                return probe.ask(probe.request("OPTIONS")).status() == 407;
              }
            });
  }

  String log() throws IOException {
    return process.errors();
  }

  /** On SIGTERM it ends its own children. */
  @Override
  public void close() {
    try (process) {
      process.terminate();
      process.awaitExit();
    }
  }
}
