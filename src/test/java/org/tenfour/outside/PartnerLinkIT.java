package org.tenfour.outside;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tenfour.Rest;
import org.tenfour.ServerProcess;
import org.tenfour.capture.Tshark;
import org.tenfour.lab.Lab;

/** Two packaged servers come to trust each other, as docs/partners.md describes. */
class PartnerLinkIT {
  @TempDir Path folder;

  /** A server as its administrator sees it, and the domain of its one partner. */
  private record Side(ServerProcess server, String host, String partner) {
    Rest rest() {
      return new Rest(
          URI.create("http://" + host + ":" + server.port("http.port")),
          ServerProcess.ADMIN_PASSWORD);
    }

    void put(Map<String, String> entry) {
      Rest.Reply reply =
          rest()
              .put("/api/v1/partners/" + partner, new ObjectMapper().valueToTree(entry).toString());
      assertThat(reply.status()).as(reply.body()).isIn(200, 201);
    }

    void awaitStatus(String words) {
      Lab.eventually()
          .untilAsserted(
              () ->
                  assertThat(
                          rest().get("/api/v1/partners/" + partner).json().get("status").toString())
                      .contains(words));
    }

    Map<String, String> overTcp() {
      return Map.of("address", "sip:" + host + ":" + server.port("sip.port") + ";transport=tcp");
    }

    Map<String, String> overTls() throws IOException {
      return Map.of(
          "address",
          "sips:" + host + ":" + server.port("sip.tls.port"),
          "certificate",
          Files.readString(server.data().resolve("tls/server.pem")));
    }
  }

  @Test
  void bySourceHostThenByCertificateAndAcrossARestart() throws Exception {
    Path capture = folder.resolve("city.pcap");
    try (ServerProcess first =
            ServerProcess.started(
                "domain=city.example", "partner.probe-interval=200ms", "capture=" + capture);
        ServerProcess second = ServerProcess.started("domain=county.example", "bind=127.0.0.2")) {
      Side city = new Side(first, "127.0.0.1", "county.example");
      Side county = new Side(second, "127.0.0.2", "city.example");

      county.put(city.overTcp());
      county.awaitStatus("it does not take this server for a partner");
      city.put(county.overTcp());
      county.put(city.overTcp());
      city.awaitStatus("\"up\"");
      county.awaitStatus("\"up\"");

      city.put(county.overTls());
      city.awaitStatus("it does not take this server for a partner");
      county.put(city.overTls());
      city.awaitStatus("\"up\"");
      county.awaitStatus("\"up\"");

      second.kill();
      city.awaitStatus("Connection refused");
      second.start();
      city.awaitStatus("\"up\"");
      county.awaitStatus("\"up\"");
      Lab.eventually().until(() -> first.errors().contains("county.example has restarted"));
      first.stop();
      Servers.assertCleanLog(first);
      Servers.assertCleanLog(second);

      int sip = first.port("sip.port");
      int theirs = second.port("sip.tls.port");
      List<String> decode =
          List.of("-d", "tcp.port==" + sip + ",sip", "-d", "tcp.port==" + theirs + ",sip");
      assertThat(
              Tshark.rows(
                  capture, decode, "sip.Method == OPTIONS", "ip.src", "tcp.dstport", "sip.r-uri"))
          .contains(
              "127.0.0.2|" + sip + "|sip:mcptt-ctrl@city.example",
              "127.0.0.1|" + theirs + "|sip:mcptt-ctrl@county.example");
    }
  }
}
