package org.tenfour.admin;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.tenfour.audit.AuditLog;
import org.tenfour.audit.Deed;
import org.tenfour.call.Alert;
import org.tenfour.call.PriorityState;
import org.tenfour.call.PrivateSummary;
import org.tenfour.call.SessionId;
import org.tenfour.call.SessionType;
import org.tenfour.directory.AlertArea;
import org.tenfour.directory.AlertAreaJson;
import org.tenfour.directory.AliasJson;
import org.tenfour.directory.Area;
import org.tenfour.directory.CallPolicy;
import org.tenfour.directory.Credentials;
import org.tenfour.directory.FunctionalAlias;
import org.tenfour.directory.Group;
import org.tenfour.directory.GroupJson;
import org.tenfour.directory.Member;
import org.tenfour.directory.Partner;
import org.tenfour.directory.PartnerAddress;
import org.tenfour.directory.Permission;
import org.tenfour.directory.Permissions;
import org.tenfour.directory.RadioLink;
import org.tenfour.directory.RadioTuning;
import org.tenfour.directory.SocketName;
import org.tenfour.directory.UdpEnds;
import org.tenfour.directory.User;
import org.tenfour.directory.UserJson;
import org.tenfour.directory.UsrpGateway;
import org.tenfour.floor.FloorStatus;
import org.tenfour.floor.Urgency;
import org.tenfour.location.Position;
import org.tenfour.radio.LinkStatus;
import org.tenfour.sip.support.PartnerStates;
import org.tenfour.wire.id.AliasId;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.id.PublicId;
import org.tenfour.wire.id.Talkgroup;
import org.tenfour.wire.id.UnitId;
import org.tenfour.wire.sip.Transport;
import org.tenfour.wire.xml.LocationConfiguration;
import org.tenfour.wire.xml.LocationInfo;
import org.tenfour.wire.xml.LocationPoint;
import org.tenfour.wire.xml.LocationReport;
import org.tenfour.wire.xml.LocationReport.Place;

class OpenApiTest {
  private static final McpttId ALICE = new McpttId("tel:a");
  private static final GroupId FIRE = new GroupId("tel:g");
  private final JsonNode description;

  OpenApiTest() throws IOException {
    description = new ObjectMapper().readTree(Route.class.getResourceAsStream("openapi.json"));
  }

  @Test
  void describesExactlyTheRoutes() {
    List<String> described = new ArrayList<>();
    for (var path : description.get("paths").properties()) {
      names(path.getValue()).stream()
          .filter(name -> !name.equals("parameters"))
          .forEach(method -> described.add(method.toUpperCase(Locale.ROOT) + " " + path.getKey()));
    }
    assertThat(Arrays.stream(Route.values()).map(route -> route.method() + " " + route.template()))
        .containsExactlyInAnyOrderElementsOf(described);
  }

  @Test
  void everyReferenceLeadsSomewhere() {
    assertThat(description.findValuesAsText("$ref"))
        .isNotEmpty()
        .noneMatch(reference -> description.at(reference.substring(1)).isMissingNode());
  }

  @Test
  void describesExactlyTheFieldsOfEachAnswer() {
    Credentials none = new Credentials(null, null);
    User user =
        new User(
            "a",
            ALICE,
            new PublicId("tel:a"),
            "A",
            none,
            1,
            1,
            Permissions.DEFAULT,
            "o",
            List.of(),
            1,
            LocationConfiguration.OFF);
    Map<McpttId, Member> members =
        Map.of(ALICE, new Member(ALICE, 1, false, false, true, true, true, true));
    JsonNode group =
        GroupJson.write(
            new Group(
                "g", FIRE, "G", Group.Type.CHAT, members, 1, false, false, CallPolicy.DEFAULT));

    assertDescribed("User", UserJson.write(user));
    assertDescribed("Group", group);
    assertDescribed("Member", group.at("/members/0"));
    assertDescribed(
        "FunctionalAlias",
        AliasJson.write(new FunctionalAlias("f", new AliasId("tel:f"), "F", Set.of(), 1, true)));
    assertDescribed("AlertArea", AlertAreaJson.write(new AlertArea("a", new Area.Circle(0, 0, 1))));
    JsonNode partner =
        LiveJson.partner(
            new Partner(
                "p",
                new PartnerAddress(Transport.UDP, "p", 1),
                "sip:c@p",
                "sip:t@p",
                List.of(),
                false,
                false,
                false,
                false),
            new PartnerStates.Status(PartnerStates.State.UP, Instant.EPOCH, null));
    Deed deed = new Deed("a", "b", "c", Deed.Outcome.DONE, "");
    JsonNode page =
        AuditOperations.write(
            new AuditLog.Page(
                List.of(new AuditLog.Entry(1, Instant.EPOCH, deed)), OptionalLong.empty()));
    assertDescribed("AuditPage", page);
    assertDescribed("AuditEntry", page.at("/entries/0"));
    assertDescribed("Partner", partner);
    assertDescribed("PartnerStatus", partner.get("status"));
    Place place = Place.of(Optional.of(new LocationPoint(0, 0)));
    assertDescribed(
        "Position", LiveJson.position(new Position(ALICE, place, false, Instant.EPOCH)));
    assertDescribed("Affiliation", LiveJson.affiliations(Map.of(ALICE, Set.of())).get(0));
    assertDescribed("Activation", LiveJson.activation(new AliasId("tel:f"), ALICE));
    String location = LocationInfo.of(new LocationReport(true, place)).toPart().text();
    JsonNode emergency =
        LiveJson.emergency(
            FIRE, PriorityState.CALM.with(new Alert(ALICE, Instant.EPOCH, null, "", location)));
    assertDescribed("Emergency", emergency);
    assertDescribed("Alert", emergency.at("/alerts/0"));
    assertDescribed("Place", emergency.at("/alerts/0/position"));
    assertDescribed("Call", LiveJson.calls(List.of(LiveJsonTest.call("c", 0))).get(0));
  }

  @Test
  void describesTheFieldsOfAPrivateCall() {
    assertDescribed(
        "PrivateCall",
        LiveJson.privateCall(
            new PrivateSummary(
                SessionId.random(),
                SessionType.PRIVATE,
                ALICE,
                null,
                List.of(),
                Instant.EPOCH,
                Urgency.NORMAL,
                true,
                List.of(),
                Map.of(),
                List.of(),
                FloorStatus.IDLE)));
  }

  /** One schema serves all types of link, so it has more fields than any one answer. */
  @Test
  void describesTheFieldsOfARadioLink() {
    RadioLink.Named user = new RadioLink.Named("a", ALICE);
    SocketName end = new SocketName("localhost", 1);
    Duration time = Duration.ofSeconds(1);
    JsonNode link =
        RadioLinkOperations.write(
            new RadioLink(
                "r",
                new UsrpGateway(new UdpEnds(end, end, false)),
                user,
                false,
                List.of(new RadioLink.Channel(Talkgroup.UNNAMED, FIRE, true)),
                Map.of(new UnitId(1), user),
                Map.of(),
                Optional.empty(),
                Optional.empty(),
                new RadioTuning(0, 0, time, time, time, time)),
            new LinkStatus(Optional.empty(), List.of(), Map.of()));

    assertThat(names(fields("RadioLink"))).containsAll(names(link));
    assertDescribed("RadioTalkgroup", link.at("/talkgroups/0"));
    assertDescribed("RadioUnit", link.at("/units/0"));
    assertDescribed("RadioLinkStatus", link.get("status"));
  }

  @Test
  void listsEveryPermissionWithItsDefault() {
    Map<String, Boolean> described = new HashMap<>();
    fields("Permissions")
        .forEachEntry((name, schema) -> described.put(name, schema.get("default").booleanValue()));
    assertThat(described)
        .isEqualTo(
            Arrays.stream(Permission.values())
                .collect(Collectors.toMap(Permission::key, Permission::byDefault)));
  }

  private void assertDescribed(String schema, JsonNode answer) {
    JsonNode fields = fields(schema);
    assertThat(names(fields).stream().filter(name -> !fields.get(name).has("writeOnly")))
        .containsExactlyInAnyOrderElementsOf(names(answer));
  }

  private JsonNode fields(String schema) {
    return description.at("/components/schemas/" + schema + "/properties");
  }

  private static List<String> names(JsonNode object) {
    return object.propertyStream().map(Map.Entry::getKey).toList();
  }
}
