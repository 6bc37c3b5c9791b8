package org.tenfour.wire.xml;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.tenfour.wire.xml.DocumentsTest.xmllint;

import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tenfour.wire.MalformedException;
import org.tenfour.wire.id.AliasId;
import org.tenfour.wire.id.ClientId;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.mime.Body;
import org.tenfour.wire.mime.Part;
import org.tenfour.wire.xml.AliasPidf.Alias;
import org.tenfour.wire.xml.AliasPidf.Status;
import org.tenfour.wire.xml.ConferenceInfo.User;

/** The documents of aliases, conferences, group data and remote calls. */
class EventDocumentsTest {
  private static final McpttId ALICE = new McpttId("sip:alice&co@mcptt.example");
  private static final McpttId BOB = new McpttId("tel:bob");
  private static final GroupId FIRE = new GroupId("tel:g101");
  private static final AliasId CHIEF = new AliasId("sip:chief@mcptt.example");
  private static final ClientId CLIENT = new ClientId("handset-1");
  private static final Instant EXPIRES = Instant.parse("2162-07-07T06:28:15Z");
  private static final AliasPidf ALIASES =
      new AliasPidf(
          ALICE,
          CLIENT,
          List.of(
              new Alias(CHIEF, Status.ACTIVATED, EXPIRES),
              new Alias(new AliasId("tel:medic"), Status.TAKE_OVER_POSSIBLE, null)),
          true,
          "p<1");
  private static final ConferenceInfo ROSTER =
      new ConferenceInfo(
          FIRE, 7, true, 9, List.of(new User(ALICE, true, CHIEF), new User(BOB, false, null)));
  private static final ResourceLists LIST = new ResourceLists(List.of(ALICE, BOB));

  @Test
  void eachSurvivesTheRoundTrip() {
    Body body = Body.of(ALIASES.toPart(), ROSTER.toPart(), LIST.toPart());
    AliasPidf nameless = new AliasPidf(ALICE, null, List.of(), false, null);

    assertThat(AliasPidf.in(body)).contains(ALIASES);
    assertThat(AliasPidf.in(Body.of(nameless.toPart()))).contains(nameless);
    assertThat(ConferenceInfo.in(body)).contains(ROSTER);
    assertThat(ResourceLists.in(body)).contains(LIST);
    for (boolean emergency : List.of(true, false)) {
      GroupPidf data = new GroupPidf(FIRE, List.of(), null, new GroupPidf.Status(emergency, ALICE));
      GroupFilter filter = new GroupFilter(FIRE, false, true, emergency);
      assertThat(GroupPidf.in(Body.of(data.toPart()))).contains(data);
      assertThat(GroupFilter.in(Body.of(filter.toPart()))).contains(filter);
    }
  }

  @Test
  void theSchemasAcceptWhatWeWrite() throws Exception {
    for (Part part :
        List.of(
            ALIASES.toPart(),
            ROSTER.toPart(),
            new ConferenceInfo(FIRE, 1, false, 0, List.of()).toPart(),
            LIST.toPart(),
            new GroupPidf(FIRE, List.of(), true).toPart())) {
      assertThat(xmllint(part)).as(part.text()).containsExactly("- validates");
    }
  }

  @Test
  void theSchemaObjectsOnlyToAUserAsTupleId() throws Exception {
    GroupPidf.Tuple tuple =
        new GroupPidf.Tuple(BOB, List.of(new GroupPidf.Affiliation(CLIENT, EXPIRES)));
    assertThat(xmllint(new GroupPidf(FIRE, List.of(tuple), false).toPart()))
        .satisfiesExactly(
            error -> assertThat(error).contains("tuple', attribute 'id'", "xs:ID"),
            verdict -> assertThat(verdict).isEqualTo("- fails to validate"));
  }

  @ParameterizedTest
  @CsvSource({
    "<functionalAlias functionalAliasID=\"tel:a\"/>, true",
    "<p-id-fa>1</p-id-fa>, true",
    "<x xmlns=\"urn:3gpp:ns:mcpttPresInfoFA:1.0\"/>, true",
    "<x xmlns=\"urn:3gpp:ns:mcpttPresInfoFA:1.0\"/><p-id>1</p-id>, false",
    "<affiliation group=\"tel:g\"/><functionalAlias functionalAliasID=\"tel:a\"/>, false",
    "<x/>, false"
  })
  void aliasesAreToldFromAffiliation(String content, boolean aliases) {
    byte[] pidf = bytes("<presence entity='tel:u'>" + content + "</presence>");
    assertThat(AliasPidf.in(Body.of(new Part(AliasPidf.MEDIA_TYPE, pidf))).isPresent())
        .isEqualTo(aliases);
  }

  @Test
  void anEndpointThatIsNotConnectedIsNoParticipant() {
    ConferenceInfo read =
        ConferenceInfo.read(
            bytes(
                """
                <conference-info entity="tel:g101"><users>
                <user entity="tel:bob"><endpoint><status>on-hold</status></endpoint></user>
                <user entity="tel:cat"><endpoint><status>disconnected</status></endpoint></user>
                </users></conference-info>"""));
    assertThat(read.applyTo(ROSTER.users())).containsExactly(new User(BOB, true, null));
  }

  @Test
  void faultsAreNamed() {
    assertThatThrownBy(() -> AliasPidf.read(broken(ALIASES.toPart(), "\"activated", "\"on")))
        .isInstanceOf(MalformedException.class)
        .hasMessageContaining("take-over-possible");
    assertThatThrownBy(() -> ConferenceInfo.read(broken(ROSTER.toPart(), "\"7\"", "\"-7\"")))
        .isInstanceOf(MalformedException.class)
        .hasMessageContaining("version");
    assertThatThrownBy(() -> ResourceLists.read(broken(LIST.toPart(), "uri=", "url=")))
        .isInstanceOf(MalformedException.class)
        .hasMessageContaining("no uri");
  }

  private static byte[] broken(Part part, String text, String replacement) {
    return bytes(part.text().replace(text, replacement));
  }

  private static byte[] bytes(String text) {
    return text.getBytes(UTF_8);
  }
}
