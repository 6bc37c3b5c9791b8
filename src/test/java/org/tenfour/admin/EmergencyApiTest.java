package org.tenfour.admin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.stream.Stream;
import org.jboss.arquillian.container.test.api.Deployment;
import org.jboss.arquillian.junit5.container.annotation.ArquillianTest;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.junit.jupiter.api.Test;
import org.tenfour.lab.Bodies;
import org.tenfour.lab.Call;
import org.tenfour.lab.EmbeddedContainer;
import org.tenfour.lab.Lab;
import org.tenfour.lab.Sip;
import org.tenfour.lab.Ue;

/** Emergencies and alerts as the administrator sees and ends them. */
@ArquillianTest
class EmergencyApiTest extends ApiInContainer {
  private static final String REPORT =
      """
      <location-info xmlns="urn:3gpp:ns:mcpttLocationInfo:1.0"><Report ReportType="Emergency">
      <CurrentLocation><CurrentCoordinate>
      <longitude type="Normal"><threebytes>2097152</threebytes></longitude>
      <latitude type="Normal"><threebytes>2097152</threebytes></latitude>
      </CurrentCoordinate></CurrentLocation></Report></location-info>""";

  private final Ue alice = user("alice", "'organization':'County Fire',");
  private final Ue bob = user("bob");
  private final String emergency = "groups/" + group + "/emergency";
  private final String alerts = "groups/" + group + "/alerts/";

  @Deployment
  static WebArchive deployment() {
    return EmbeddedContainer.application();
  }

  @Test
  void anEmergencyOutlastsItsCallUntilItIsEnded() {
    team("", alice, bob);
    assertThat(get(emergency).get("urgency").asText()).isEqualTo("normal");
    assertThat(get(emergency).get("since").isNull()).isTrue();
    assertThat(status("DELETE", emergency)).isEqualTo(404);

    List<Call> calls =
        call(
            alice
                .inviteRequest(group, Bodies.flag("emergency-ind", true))
                .add("Resource-Priority", "mcpttp.15"),
            alice,
            bob);
    calls.get(0).hangUp();
    bob.ok("BYE");
    JsonNode state = get(emergency);
    assertThat(state.get("group").asText()).isEqualTo(Lab.id(group));
    assertThat(state.get("urgency").asText()).isEqualTo("emergency");
    assertThat(state.get("users")).extracting(JsonNode::asText).containsExactly(alice.id);
    assertThat(Instant.parse(state.get("since").asText()))
        .isCloseTo(lab.clock().now(), within(1, ChronoUnit.MILLIS));
    assertThat(get("emergencies")).containsExactly(state);

    lab.delete(emergency);
    assertThat(alice.ok("MESSAGE").element("emergency-ind")).isEqualTo("false");
    assertThat(bob.ok("MESSAGE").element("emergency-ind")).isEqualTo("false");
    assertThat(get("emergencies")).isEmpty();
  }

  @Test
  void anAlertIsShownWithItsPositionAndEndedByItself() {
    team("", alice, bob);
    raise(alice, "application/vnd.3gpp.mcptt-location-info+xml", REPORT);
    raise(bob);

    JsonNode raised = get(emergency).get("alerts");
    assertThat(raised.findValuesAsText("user")).containsExactly(alice.id, bob.id);
    assertThat(raised.at("/0/organization").asText()).isEqualTo("County Fire");
    assertThat(raised.at("/0/position/latitude").asDouble()).isCloseTo(22.5, within(1e-4));
    assertThat(raised.at("/0/position/longitude").asDouble()).isCloseTo(45, within(1e-4));
    assertThat(raised.at("/1/position").isNull()).isTrue();
    assertThat(status("DELETE", emergency)).isEqualTo(404);

    lab.delete(alerts + alice.name);
    allAreToldOfTheEndOfTheAlertOf(alice);
    assertThat(status("DELETE", alerts + alice.name)).isEqualTo(404);
    assertThat(get("emergencies").findValuesAsText("user")).containsExactly(bob.id);
    lab.delete(alerts + bob.id);
    allAreToldOfTheEndOfTheAlertOf(bob);
    assertThat(get("emergencies")).isEmpty();
  }

  @Test
  void anUnknownGroupOrUserIsNotFound() {
    team("", alice, bob);
    assertThat(status("GET", "groups/none/emergency")).isEqualTo(404);
    assertThat(status("DELETE", "groups/none/emergency")).isEqualTo(404);
    assertThat(status("DELETE", "groups/none/alerts/" + alice.name)).isEqualTo(404);
    assertThat(status("DELETE", alerts + "nobody")).isEqualTo(404);
  }

  private void raise(Ue ue, String... moreParts) {
    String info =
        Bodies.info(
            Bodies.uri("mcptt-request-uri", Lab.id(group)),
            Bodies.flag("alert-ind", true),
            Bodies.client(ue.clientId));
    ue.ask(
        ue.request("MESSAGE")
            .add("Accept-Contact", "*;" + Ue.ICSI_TAG + ";require;explicit")
            .body(
                Stream.concat(Stream.of(Bodies.INFO, info), Stream.of(moreParts))
                    .toArray(String[]::new)),
        200);
    alice.ok("MESSAGE");
    bob.ok("MESSAGE");
  }

  private void allAreToldOfTheEndOfTheAlertOf(Ue owner) {
    for (Ue ue : List.of(alice, bob)) {
      Sip notice = ue.ok("MESSAGE");
      assertThat(notice.element("alert-ind")).isEqualTo("false");
      assertThat(notice.element("originated-by")).isEqualTo(owner.id);
    }
  }
}
