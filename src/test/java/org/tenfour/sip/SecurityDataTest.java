package org.tenfour.sip;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tenfour.sip.Fleet.ENGINE;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jboss.arquillian.container.test.api.Deployment;
import org.jboss.arquillian.junit5.container.annotation.ArquillianTest;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.junit.jupiter.api.Test;
import org.tenfour.client.ClientEvent;
import org.tenfour.client.ClientOptions;
import org.tenfour.client.McpttClient;
import org.tenfour.lab.Bodies;
import org.tenfour.lab.EmbeddedContainer;
import org.tenfour.lab.InContainer;
import org.tenfour.lab.Lab;
import org.tenfour.lab.Sip;
import org.tenfour.lab.Ue;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.radio.InterSdMessage;

/** Interworking Security Data between a radio and a handset of one server (TS 29.379 14). */
@ArquillianTest
class SecurityDataTest extends InContainer {
  private final Ue alice = user("alice");
  private final Fleet fleet = closing(new Fleet(unique("hilltop")));

  @Deployment
  static WebArchive deployment() {
    return EmbeddedContainer.application();
  }

  private void connect() {
    radioLink(fleet.name, fleet.fields(Lab.id(group), ""));
    fleet.connect(lab);
  }

  private Sip securityData(String to, String octets) {
    return alice
        .request("MESSAGE")
        .body(
            Bodies.INFO,
            Bodies.info(
                Bodies.uri("mcptt-request-uri", to),
                Bodies.uri("mcptt-calling-user-id", fleet.ladder)),
            Fleet.SECURITY,
            octets);
  }

  @Test
  void securityDataGoesBothWays() {
    connect();
    alice.register();
    int request = fleet.send("security-data", ENGINE, "'to':'" + alice.id + "'", Fleet.KEY_FIELDS);
    Sip message = alice.ok("MESSAGE");
    assertThat(fleet.result(request)).isEqualTo("200");
    assertThat(message.body()).contains(Fleet.SECURITY + "\r\n\r\n" + Fleet.KEY_OCTETS + "\r\n");
    assertThat(message.element("mcptt-request-uri")).isEqualTo(alice.id);

    alice.ask(securityData(fleet.engine, Fleet.KEY_OCTETS), 200);
    JsonNode data = fleet.gateway.await("security-data");
    assertThat(data.path("unit") + " " + data.path("network") + " " + data.path("payload").asText())
        .isEqualTo("1 1 a2V5");
    assertThat(data.at("/from/user").asText())
        .as("whoever she says that she is")
        .isEqualTo(alice.id);
  }

  @Test
  void securityDataThatCannotArriveIsRefused() {
    connect();
    alice.register();
    assertThat(alice.ask(securityData(fleet.engine, "\1\1x\0\11\2key"), 400).warning())
        .contains("cut short");
    alice.ask(securityData(alice.id, Fleet.KEY_OCTETS), 404);
    assertThat(
            fleet.gateway.ask("security-data", "'to':'" + Lab.id("nobody") + "'", Fleet.KEY_FIELDS))
        .startsWith("404");
    assertThat(
            fleet.gateway.ask(
                "security-data", "'to':'" + alice.id + "'", "'network':1,'payload':'?'"))
        .startsWith("400")
        .contains("payload");
    fleet.close();
    Lab.eventually().until(() -> lab.get("radio-links/" + fleet.name).contains("disconnected"));
    alice.ask(securityData(fleet.engine, Fleet.KEY_OCTETS), 480);
  }

  @Test
  void aHandsetsSecurityDataIsLimited() {
    connect();
    alice.register();
    for (int sent = 0; sent < 60; sent++) {
      alice.ask(securityData(fleet.engine, Fleet.KEY_OCTETS), 200);
    }
    alice.ask(securityData(fleet.engine, Fleet.KEY_OCTETS), 486);
    fleet.close();
    lab.clock().skip(Duration.ofMinutes(1));
    assertThat(alice.ask(securityData(alice.id, "x".repeat(8193)), 400).warning()).contains("8192");
  }

  @Test
  void theClientLibraryExchangesAnyOctetsWithARadio() throws Exception {
    connect();
    byte[] octets = new byte[2048];
    new Random(1).nextBytes(octets);
    String encoded = Base64.getEncoder().encodeToString(octets);
    InterSdMessage message =
        new InterSdMessage(
            InterSdMessage.TETRA,
            Optional.of("sip:kmf@lmr.example"),
            Optional.of(new InterSdMessage.Payload(octets)));
    List<ClientEvent> events = new CopyOnWriteArrayList<>();
    ClientOptions options =
        ClientOptions.forUser(alice.name)
            .password(Ue.PASSWORD)
            .server("127.0.0.1", lab.port("sip.port"))
            .build();
    try (McpttClient client = new McpttClient(options, events::add)) {
      client.register().get();
      client.sendSecurityData(new McpttId(fleet.engine), message).get();
      JsonNode data = fleet.gateway.await("security-data");
      assertThat(List.of(data.path("keyManager").asText(), data.path("payload").asText()))
          .containsExactly("sip:kmf@lmr.example", encoded);
      fleet.ok(
          "security-data",
          ENGINE,
          "'to':'%s','network':2,'keyManager':'sip:kmf@lmr.example','payload':'%s'"
              .formatted(alice.id, encoded));
      Lab.eventually()
          .untilAsserted(
              () ->
                  assertThat(events)
                      .contains(
                          new ClientEvent.SecurityData(
                              Optional.of(new McpttId(fleet.engine)), message)));
    }
  }
}
