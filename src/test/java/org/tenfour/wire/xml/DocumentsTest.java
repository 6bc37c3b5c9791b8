package org.tenfour.wire.xml;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.OutputStream;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.tenfour.Outside;
import org.tenfour.wire.Mutations;
import org.tenfour.wire.id.AliasId;
import org.tenfour.wire.id.ClientId;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.mime.Body;
import org.tenfour.wire.mime.Part;
import org.tenfour.wire.xml.AffiliationPidf.Affiliation;
import org.tenfour.wire.xml.AffiliationPidf.Status;
import org.tenfour.wire.xml.AffiliationPidf.Tuple;

class DocumentsTest {
  private static final McpttId ALICE = new McpttId("sip:alice&co@mcptt.example");
  private static final GroupId FIRE = new GroupId("tel:g101");
  private static final ClientId CLIENT =
      new ClientId("urn:uuid:00000000-0000-1000-8000-0000000000AB");
  private static final Instant EXPIRES = Instant.parse("2162-07-07T06:28:15Z");
  private static final McpttInfo FORWARD =
      McpttInfo.EMPTY
          .with(McpttParam.FORWARDED_BY, ALICE)
          .with(McpttParam.FORWARDED_BY_ALIAS, new AliasId("tel:a1"))
          .with(McpttParam.FORWARDING_TARGET, new McpttId("tel:u2"))
          .with(McpttParam.FORWARDING_TARGET_ORIG, "tel:a2")
          .with(McpttParam.FORWARDING_TARGET_IS_ALIAS, true)
          .with(McpttParam.FORWARDING_REASON, "no-answer");
  private static final ForwardingList FORWARDED =
      new ForwardingList(List.of(new ForwardingList.Entry(ALICE, FORWARD)));
  private static final McpttInfo INFO =
      FORWARD
          .with(McpttParam.IMMEDIATE_FORWARDINGS, FORWARDED)
          .with(McpttParam.OTHER_FORWARDINGS, FORWARDED)
          .with(McpttParam.FORWARDING_SEQUENCE, "2")
          .with(McpttParam.FORWARDING_OUTCOME, "fail")
          .with(McpttParam.CALL_FORWARDING_IND, true)
          .with(McpttParam.CALL_BACK_URGENCY, "high")
          .with(McpttParam.TIME_OF_REQUEST, "2026-01-02T03:04:05")
          .with(McpttParam.RIC_PRIORITY, "mcpttp.3")
          .with(McpttParam.RIC_COMMENCEMENT, "auto-mode")
          .with(McpttParam.REMOTELY_INITIATED_IND, true)
          .with(McpttParam.CALL_TRANSFER_IND, true)
          .with(McpttParam.AMBIENT_LISTENING_TYPE, "local-init")
          .with(McpttParam.CALL_TO_FUNCTIONAL_ALIAS, true)
          .with(McpttParam.CALLED_FUNCTIONAL_ALIAS, new AliasId("sip:chief@mcptt.example"))
          .with(McpttParam.RELEASE_REASON, "administrator-action")
          .with(McpttParam.TRANSFER_OUTCOME, "success")
          .with(McpttParam.TRANSFER_ANNOUNCED_IND, true)
          .with(McpttParam.REPLACES, "a@b;to-tag=1;from-tag=2")
          .with(McpttParam.MC_ORG, "Fire & Rescue")
          .with(McpttParam.FLOOR_STATE, "floor-taken")
          .with(McpttParam.ASSOCIATED_GROUP_ID, new GroupId("tel:g1"))
          .with(McpttParam.ORIGINATED_BY, new McpttId("tel:u1"))
          .with(McpttParam.ALERT_IND_RCVD, true)
          .with(McpttParam.REQUEST_TYPE, "remotely-initiated-group-call-request")
          .with(McpttParam.RESPONSE_TYPE, "remotely-initiated-group-call-response")
          .with(McpttParam.AFFILIATION_REQUIRED, true)
          .with(McpttParam.REMOTE_CALL_OUTCOME, "success")
          .with(McpttParam.NOTIFY_REMOTE_USER, false)
          .with(McpttParam.FUNCTIONAL_ALIAS, new AliasId("sip:commander@mcptt.example"))
          .with(McpttParam.EMERGENCY_ALERT_AREA_IND, true)
          .with(McpttParam.GROUP_GEO_AREA_IND, false)
          .with(McpttParam.EMERGENCY_IND_RCVD, true)
          .with(McpttParam.CLIENT_ID, CLIENT)
          .with(McpttParam.BROADCAST_IND, true)
          .with(McpttParam.IMMINENT_PERIL_IND, false)
          .with(McpttParam.ALERT_IND, false)
          .with(McpttParam.EMERGENCY_IND, true)
          .with(McpttParam.REQUIRED, true)
          .with(McpttParam.CALLING_GROUP_ID, FIRE)
          .with(McpttParam.CALLED_PARTY_ID, ALICE)
          .with(McpttParam.CALLING_USER_ID, ALICE)
          .with(McpttParam.REQUEST_URI, FIRE.uri())
          .with(McpttParam.SESSION_TYPE, "prearranged")
          .with(McpttParam.ACCESS_TOKEN, "secret<");
  private static final PocSettings SETTINGS =
      new PocSettings(
          List.of(
              new PocSettings.Entity("other", null, null),
              new PocSettings.Entity(CLIENT.text(), AnswerMode.AUTOMATIC, 2)));
  private static final ClientFilter FILTER = new ClientFilter(CLIENT);

  @Test
  void everyDocumentSurvivesTheRoundTripInOneBody() {
    Body written =
        Body.of(INFO.toPart(), SETTINGS.toPart(), pidf(CLIENT).toPart(), FILTER.toPart());
    Body body = Body.read(written.contentType(), written.bytes());

    assertThat(McpttParam.inSchemaOrder()).allMatch(param -> INFO.get(param).isPresent());
    assertThat(McpttInfo.in(body)).contains(INFO);
    assertThat(PocSettings.in(body)).contains(SETTINGS);
    assertThat(AffiliationPidf.in(body)).contains(pidf(CLIENT));
    assertThat(ClientFilter.in(body)).contains(FILTER);
    assertThat(INFO.toString()).contains("prearranged").doesNotContain("secret");
  }

  @Test
  void theSchemasAcceptWhatWeWrite() throws Exception {
    ClientId name = new ClientId("handset-1");
    for (Part part :
        List.of(
            INFO.toPart(),
            McpttInfo.EMPTY.toPart(),
            SETTINGS.toPart(),
            new PocSettings(List.of()).toPart(),
            FILTER.toPart(),
            pidf(name).toPart(),
            new AffiliationPidf(ALICE, List.of(), null).toPart(),
            AffiliationPidf.request(ALICE, name, List.of(), "p").toPart())) {
      assertThat(xmllint(part)).as(part.text()).containsExactly("- validates");
    }
  }

  @Test
  void theSchemaObjectsOnlyToAUrnAsTupleId() throws Exception {
    assertThat(xmllint(pidf(CLIENT).toPart()))
        .satisfiesExactly(
            error -> assertThat(error).contains("tuple', attribute 'id'", CLIENT.text(), "xs:ID"),
            verdict -> assertThat(verdict).isEqualTo("- fails to validate"));
  }

  @Test
  void infoIsReadInAnyOrderWithoutNamespaceOrWrappers() {
    McpttInfo info =
        info(
            """
            <mcptt-client-id><mcpttURI> sip:phone@x </mcpttURI></mcptt-client-id>
            <imminentperil-ind>1</imminentperil-ind>
            <alert-ind><mcpttBoolean>false</mcpttBoolean></alert-ind>
            <alert-ind><mcpttBoolean>TRUE</mcpttBoolean></alert-ind>
            <alert-ind>false</alert-ind>
            <emergency-ind type="Normal"/>
            <mcptt-request-uri>tel:+1-555</mcptt-request-uri>
            <mcptt-request-uri>tel:2</mcptt-request-uri>
            <unheard-of/>
            """);

    assertThat(info)
        .isEqualTo(
            McpttInfo.EMPTY
                .with(McpttParam.CLIENT_ID, new ClientId("sip:phone@x"))
                .with(McpttParam.IMMINENT_PERIL_IND, true)
                .with(McpttParam.ALERT_IND, true)
                .with(McpttParam.REQUEST_URI, "tel:+1-555"));
    assertThat(info.is(McpttParam.EMERGENCY_IND)).isFalse();
    assertThat(info.requestedUser()).contains(new McpttId("tel:+1555"));
    assertThatThrownBy(() -> info("<alert-ind>yes</alert-ind>")).hasMessageContaining("alert-ind");
  }

  @Test
  void anEncryptedElementIsReportedAndLeftOut() {
    for (String element :
        List.of(
            "<mcptt-request-uri type='Encrypted'>AAAA</mcptt-request-uri>",
            "<mcptt-request-uri><e:EncryptedData xmlns:e='e'/></mcptt-request-uri>")) {
      assertThat(info(element).encrypted()).isTrue();
      assertThat(info(element).requestedUser()).isEmpty();
    }
    assertThat(INFO.encrypted()).isFalse();
  }

  @Test
  void settingsOfAClientAreItsOwnEntityOrTheFirst() {
    assertThat(SETTINGS.publishedBy(CLIENT)).contains(SETTINGS.entities().get(1));
    assertThat(SETTINGS.publishedBy(new ClientId("x"))).contains(SETTINGS.entities().get(0));
  }

  @Test
  void pidfIsReadWithoutNamespacesOrZone() {
    String text =
        """
        <presence entity="pres:alice&amp;co@MCPTT.example"><p-id>p&lt;1</p-id>
          <tuple id="c"><status><basic>open</basic>
            <affiliation group="tel:g101" status="Affiliated" expires="2162-07-07T06:28:15"/>
          </status></tuple></presence>""";

    assertThat(AffiliationPidf.read(text.getBytes(UTF_8))).isEqualTo(pidf(new ClientId("c")));
    assertThat(AffiliationPidf.read(text.replace("06:28:15", "08:28:15+02:00").getBytes(UTF_8)))
        .isEqualTo(pidf(new ClientId("c")));
    assertThatThrownBy(() -> AffiliationPidf.read(text.replace(" id=", " i=").getBytes(UTF_8)))
        .hasMessage("pidf tuple has no id");
  }

  @Test
  void aFilterThatIsOffOrSelectsNoClientFiltersNothing() {
    String text = FILTER.toPart().text();
    ClientFilter quoted = new ClientFilter(new ClientId("a\"b"));

    assertThat(ClientFilter.read(text.replace("id=\"client\"", "enabled='false'").getBytes(UTF_8)))
        .isEmpty();
    assertThat(ClientFilter.read(text.replace("tuple", "note").getBytes(UTF_8))).isEmpty();
    assertThat(ClientFilter.read(quoted.toPart().bytes())).contains(quoted);
  }

  @Test
  void damageIsOnlyEverMalformed() {
    Mutations.onlyEverMalformed(INFO.toPart().bytes(), bytes -> McpttInfo.read(bytes).toPart());
    Mutations.onlyEverMalformed(SETTINGS.toPart().bytes(), PocSettings::read);
    Mutations.onlyEverMalformed(pidf(CLIENT).toPart().bytes(), AffiliationPidf::read);
    Mutations.onlyEverMalformed(FILTER.toPart().bytes(), ClientFilter::read);
  }

  private static AffiliationPidf pidf(ClientId client) {
    Tuple tuple = new Tuple(client, List.of(new Affiliation(FIRE, Status.AFFILIATED, EXPIRES)));
    return new AffiliationPidf(ALICE, List.of(tuple), "p<1");
  }

  private static McpttInfo info(String params) {
    return McpttInfo.read(
        ("<mcpttinfo><mcptt-Params>" + params + "</mcptt-Params></mcpttinfo>").getBytes(UTF_8));
  }

  static List<String> xmllint(Part part) throws IOException, InterruptedException {
    String schema = Outside.reference("xsd/all.xsd").toString();
    Process process =
        new ProcessBuilder(
                Outside.program("xmllint"), "--nonet", "--noout", "--schema", schema, "-")
            .redirectErrorStream(true)
            .start();
    try (OutputStream input = process.getOutputStream()) {
      input.write(part.bytes());
    }
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    process.waitFor();
    // The other lines are remarks on the schemas themselves.
    return output.lines().filter(line -> line.startsWith("-")).toList();
  }
}
