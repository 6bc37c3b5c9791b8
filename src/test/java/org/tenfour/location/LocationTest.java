package org.tenfour.location;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import org.jboss.arquillian.container.test.api.Deployment;
import org.jboss.arquillian.junit5.container.annotation.ArquillianTest;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.junit.jupiter.api.Test;
import org.tenfour.admin.ApiInContainer;
import org.tenfour.lab.EmbeddedContainer;
import org.tenfour.lab.Lab;
import org.tenfour.lab.Sip;
import org.tenfour.lab.Ue;

/** Configuration, requests, reports and areas, as handsets and the administrator see them. */
@ArquillianTest
class LocationTest extends ApiInContainer {
  private static final String TYPE = "application/vnd.3gpp.mcptt-location-info+xml";
  private static final String SQUARE =
      "{'type':'Polygon','coordinates':[[[1,47],[3,47],[3,49],[1,49],[1,47]]]}";
  private static final String ELSEWHERE = "{'type':'Circle','coordinates':[100,10],'radius':500}";

  private final Ue alice = user("alice");
  private final Ue bob = userOn("TCP", "bob");

  @Deployment
  static WebArchive deployment() {
    return EmbeddedContainer.application();
  }

  @Test
  void aClientIsConfiguredOnceAndAgainOnlyForAChangeOrARestart() throws Exception {
    configure("{'interval':60,'distance':250}");
    Sip first = alice.registerRequest();
    Sip register = alice.authorised(first, alice.ask(first, 401));
    alice.ask(register, 200);
    Sip configuration = alice.ok("MESSAGE");
    assertThat(configuration.element("mcptt-request-uri")).isEqualTo(alice.id);
    assertThat(configuration.element("PeriodicReport")).isEqualTo("60");
    assertThat(configuration.element("TravelledDistance")).isEqualTo("250");

    alice.ask(alice.settingsRequest("automatic"), 200);
    Sip refresh = alice.again(register).remove("Authorization");
    Sip answer = alice.ask(refresh);
    if (answer.status() == 401) {
      alice.ask(alice.authorised(refresh, answer), 200);
    }
    configure("{'interval':60,'distance':250}");
    isToldNothing(alice);

    configure("{'emergencyInterval':5}");
    assertThat(alice.ok("MESSAGE").element("EmergencyTriggeringCriteria")).isEqualTo("5");
    alice.register();
    assertThat(alice.ok("MESSAGE").element("EmergencyTriggeringCriteria")).isEqualTo("5");
    configure("{}");
    Sip off = alice.ok("MESSAGE");
    assertThat(off.body()).contains("<Configuration").doesNotContain("TriggerId");
    Xmllint.assertValid(2, configuration, off);
  }

  @Test
  void aRequestBringsAPositionThatGoesWithItsUser() throws Exception {
    String location = "users/" + alice.name + "/location";
    assertThat(status("POST", location + "/request")).isEqualTo(409);
    assertThat(status("POST", "users/nobody/location/request")).isEqualTo(404);
    alice.register();
    assertThat(status("GET", location)).isEqualTo(404);
    Sip request = isToldNothing(alice);

    alice.ask(report(alice, 48, 2), 200);
    JsonNode position = get(location);
    assertThat(position.get("user").asText()).isEqualTo(alice.id);
    assertThat(position.get("latitude").asDouble()).isCloseTo(48, within(2e-5));
    assertThat(position.get("longitude").asDouble()).isCloseTo(2, within(2e-5));
    alice.ask(message(alice, "<Report ReportType='NonEmergency'><CurrentLocation/></Report>"), 200);
    assertThat(get("locations")).containsExactly(position);

    lab.delete("users/" + alice.name);
    assertThat(get("locations")).isEmpty();
    Xmllint.assertValid(2, request);
  }

  @Test
  void theOlderMediaTypeIsTaken() {
    alice.register();
    alice.ask(
        report(alice, 48, 2).set("Content-Type", "application/vnd.3gpp.location-info+xml"), 200);
    assertThat(get("locations")).hasSize(1);
  }

  @Test
  void whatIsNoGoodReportIsRefused() {
    assertThat(alice.ask(report(alice, 48, 2)).status()).isIn(401, 403, 404);
    alice.register();
    assertThat(alice.ask(report(alice, 48, 400), 400).warning()).contains("coordinate");
    assertThat(alice.ask(message(alice, "<Request RequestId='1'/>"), 403).warning())
        .contains("without a Report");
    assertThat(get("locations")).isEmpty();
    for (int i = 0; i < 28; i++) {
      alice.ask(report(alice, 48, 2), 200);
    }
    assertThat(alice.ask(report(alice, 48, 2), 486).header("Retry-After")).isEqualTo("1");
    assertThat(lab.metric("tenfour_location_too_frequent")).isOne();
  }

  @Test
  void aMemberIsToldOnceOfEachCrossingOfTheGroupsArea() throws Exception {
    putGroup(group, "'area':" + SQUARE + ",", member(alice));
    alice.register();
    bob.register();
    bob.ask(report(bob, 48, 2), 200);
    isToldNothing(bob);
    alice.ask(report(alice, 50, 2), 200);
    isToldNothing(alice);

    alice.ask(report(alice, 48, 2), 200);
    Sip entry = groupNotice(alice, true);
    alice.register();
    alice.ask(report(alice, 48.5, 2), 200);
    isToldNothing(alice);
    alice.ask(report(alice, 50, 2), 200);
    groupNotice(alice, false);
    Xmllint.assertValid(1, entry);
  }

  @Test
  void aGroupThatChangesUnderAUserCountsAsACrossing() {
    alice.register().ask(report(alice, 48, 2), 200);
    isToldNothing(alice);
    putGroup(group, "'area':" + SQUARE + ",", member(alice));
    groupNotice(alice, true);
    putGroup(group, "'area':" + ELSEWHERE + ",", member(alice));
    groupNotice(alice, false);
    putGroup(group, "'area':" + SQUARE + ",", member(bob));
    isToldNothing(alice);
    putGroup(group, "'area':" + SQUARE + ",", member(alice));
    groupNotice(alice, true);
    putGroup(group, "", member(alice));
    groupNotice(alice, false);
    putGroup(group, "'area':" + SQUARE + ",", member(alice));
    groupNotice(alice, true);
    putGroup(group, "'area':" + SQUARE + ",", member(bob));
    isToldNothing(alice);
  }

  @Test
  void eachHandsetOfAUserCrossesByItself() {
    putGroup(group, "'area':" + SQUARE + ",", member(alice));
    Ue inTheCar = handset(alice.name, "UDP").register();
    alice.register().ask(report(alice, 48, 2), 200);
    groupNotice(alice, true);
    inTheCar.ask(report(inTheCar, 50, 2), 200);
    isToldNothing(alice);
    assertThat(inTheCar.ok("MESSAGE").body()).contains("<Request ");
  }

  @Test
  void anAlertAreaIsLeftOnlyWhenNoOtherHoldsTheClient() throws Exception {
    lab.put("alert-areas/quarry", "{'area':" + SQUARE + "}");
    assertThat(get("alert-areas")).containsExactly(get("alert-areas/quarry"));
    alice.register().ask(report(alice, 48, 2), 200);
    Sip entry = alertNotice(true);
    lab.put("alert-areas/blast", "{'type':'Circle','coordinates':[2,48],'radius':100}");
    alertNotice(true);
    alice.ask(report(alice, 48.5, 2), 200);
    isToldNothing(alice);
    alice.ask(report(alice, 50, 2), 200);
    alertNotice(false);
    alice.ask(report(alice, 48, 2), 200);
    alertNotice(true);
    lab.delete("alert-areas/blast");
    lab.delete("alert-areas/quarry");
    alertNotice(false);
    assertThat(status("GET", "alert-areas/quarry")).isEqualTo(404);
    Xmllint.assertValid(1, entry);
  }

  private void configure(String reporting) {
    lab.put("users/" + alice.name, "{'locationReporting':" + reporting + "}");
  }

  /** A location request waits in line behind whatever else is due, so it must come next. */
  private Sip isToldNothing(Ue ue) {
    ue.expectSilence();
    assertThat(status("POST", "users/" + ue.name + "/location/request")).isEqualTo(202);
    Sip request = ue.ok("MESSAGE");
    assertThat(request.body()).contains("<Request ");
    return request;
  }

  private Sip groupNotice(Ue ue, boolean entered) {
    Sip notice = ue.ok("MESSAGE");
    assertThat(notice.element("group-geo-area-ind")).isEqualTo(Boolean.toString(entered));
    assertThat(notice.element("associated-group-id")).isEqualTo(Lab.id(group));
    return notice;
  }

  private Sip alertNotice(boolean entered) {
    Sip notice = alice.ok("MESSAGE");
    assertThat(notice.element("emergency-alert-area-ind")).isEqualTo(Boolean.toString(entered));
    return notice;
  }

  private static Sip report(Ue ue, double north, double east) {
    return message(
        ue,
        """
        <Report ReportType="NonEmergency"><CurrentLocation><CurrentCoordinate>
        <longitude type="Normal"><threebytes>%d</threebytes></longitude>
        <latitude type="Normal"><threebytes>%d</threebytes></latitude>
        </CurrentCoordinate></CurrentLocation></Report>
        """
            .formatted((int) (east / 360 * (1 << 24)), (int) (north / 90 * (1 << 23))));
  }

  private static Sip message(Ue ue, String content) {
    return ue.request("MESSAGE")
        .body(
            TYPE,
            "<location-info xmlns='urn:3gpp:ns:mcpttLocationInfo:1.0'>"
                + content
                + "</location-info>");
  }
}
