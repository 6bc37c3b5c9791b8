package org.tenfour.sip;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.tenfour.sip.Fleet.ENGINE;
import static org.tenfour.sip.Urgent.ALERT;
import static org.tenfour.sip.Urgent.EMERGENCY;
import static org.tenfour.sip.Urgent.NO_ALERT;
import static org.tenfour.sip.Urgent.NO_EMERGENCY;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jboss.arquillian.container.test.api.Deployment;
import org.jboss.arquillian.junit5.container.annotation.ArquillianTest;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tenfour.lab.Bodies;
import org.tenfour.lab.Call;
import org.tenfour.lab.Floor;
import org.tenfour.lab.Lab;
import org.tenfour.lab.PartnerLeg;
import org.tenfour.lab.PartnerPresence;
import org.tenfour.lab.PartnerSystem;
import org.tenfour.lab.Sip;
import org.tenfour.lab.Ue;
import org.tenfour.lab.Voice;

/** The IWF towards another system, in the six connectivity models of TS 29.379 5.2. */
@ArquillianTest
class RadioPartnerTest extends BetweenSystems {
  private static final String IWF = "<" + Ue.PSI + ">";

  private final Fleet fleet = closing(new Fleet(unique("hilltop")));
  private final PartnerPresence presence = new PartnerPresence(county);
  private final String sheriff = county.id("sheriff");
  private final String storm = county.id("storm");
  private final String zoe = county.id("zoe");

  private final Set<String> affiliatedThere = new HashSet<>();

  /** A link that is deleted withdraws its users from the partner's group. */
  @RegisterExtension
  final AfterEachCallback withdrawal =
      context -> {
        if (!affiliatedThere.isEmpty()) {
          lab.delete("radio-links/" + fleet.name);
        }
        for (String user : affiliatedThere) {
          Sip publish =
              county.await("PUBLISH ", one -> user.equals(one.element("mcptt-calling-user-id")));
          assertThat(publish.header("Expires")).isEqualTo("0");
          county.send(county.response(publish, 200).add("Expires", 0));
        }
      };

  @Deployment
  static WebArchive deployment() {
    return application();
  }

  /** The talkgroup is the partner's, and the link affiliates for all. Gives its PUBLISH. */
  private Sip inPartnersGroup() {
    radioLink(fleet.name, fleet.fields(sheriff, ""));
    fleet.connect(lab);
    Sip publish = presence.acceptPublish();
    affiliatedThere.add(fleet.id);
    presence.report(
        presence.acceptSubscribe(),
        null,
        PartnerPresence.clientsIn(publish).toArray(String[]::new));
    Lab.eventually()
        .until(() -> lab.get("radio-links/" + fleet.name).contains("\"affiliated\":true"));
    return publish;
  }

  private void inOwnGroup() {
    putGroup(group, "'homedInIwf':true,", fleet.member(), "{'id':'" + zoe + "'}");
    radioLink(fleet.name, fleet.fields(Lab.id(group), ""));
    fleet.connect(lab);
    Lab.eventually()
        .until(() -> lab.get("radio-links/" + fleet.name).contains("\"affiliated\":true"));
  }

  private PartnerLeg invitation(String from, String... elements) {
    Ue addressee = handset(fleet.name, "UDP");
    return PartnerLeg.inviting(county, addressee, from, elements);
  }

  private PartnerLeg invited(String from, String... elements) {
    PartnerLeg leg = invitation(from, elements).send();
    leg.answered();
    fleet.inCall(true);
    return leg;
  }

  private Sip toUser(String user, String... elements) {
    return county
        .forMcptt("MESSAGE", PartnerSystem.SERVER_TERMINATING)
        .body(
            Bodies.INFO,
            Bodies.info(Bodies.uri("mcptt-request-uri", user), String.join("", elements)));
  }

  private Sip news(String group, String... elements) {
    return toUser(
        fleet.id,
        Bodies.uri("mcptt-calling-user-id", zoe),
        Bodies.uri("mcptt-calling-group-id", group),
        String.join("", elements));
  }

  @Test
  void model1ThePartnersGroupCallsTheRadios() {
    assertThat(inPartnersGroup().element("mcptt-calling-user-id")).isEqualTo(fleet.id);
    PartnerLeg leg = invited("sheriff");
    fleet.hearsTalk(zoe, leg.media);
    String byZoe = Bodies.uri("mcptt-calling-user-id", zoe);
    leg.change(200, byZoe, EMERGENCY, ALERT);
    fleet.priority("emergency");
    fleet.alert(zoe, true);
    leg.change(200, byZoe, NO_EMERGENCY, NO_ALERT);
    fleet.priority("normal");
    fleet.alert(zoe, false);
    leg.hangUp();
    fleet.inCall(false);
  }

  @Test
  void model2ARadioCallsThePartnersGroupAndTheLinkRejoinsIt() {
    inPartnersGroup();
    fleet.talk(1);
    PartnerLeg leg = PartnerLeg.invited(county);
    assertThat(leg.invite.startLine()).startsWith("INVITE " + county.controlling);
    assertThat(leg.invite.header("P-Asserted-Identity")).isEqualTo(IWF);
    assertThat(leg.invite.header("P-Asserted-Service")).isEqualTo(Ue.ICSI);
    assertThat(leg.invite.header("Supported")).contains("timer");
    assertThat(leg.invite.header("Session-Expires")).isNotNull();
    assertThat(leg.invite.header("Contact")).contains("+g.3gpp.mcptt", "icsi-ref");
    assertThat(leg.invite.headers("Accept-Contact")).hasSize(2);
    assertThat(leg.invite.header("Priority-Share")).isNull();
    assertThat(leg.invite.element("mcptt-calling-user-id")).isEqualTo(fleet.id);
    assertThat(leg.invite.element("mcptt-client-id")).startsWith("urn:uuid:");
    fleet.grantsTheEngine(leg.accept().media);

    fleet.close();
    assertThat(leg.ok("BYE").header("P-Asserted-Identity")).isEqualTo(IWF);
    fleet.connect(lab);
    PartnerLeg again = PartnerLeg.invited(county).accept();
    assertThat(again.invite.startLine()).contains(";gr=lab");
    fleet.inCall(true);
    again.hangUp();
  }

  @Test
  void model3APartnersUserCallsTheIwfsGroupAndNamesNoRadio() {
    inOwnGroup();
    presence.affiliate(zoe, Lab.id(group), "urn:uuid:zoe");
    PartnerLeg leg = PartnerLeg.calling(county, "zoe", group);
    leg.invite.replace(";mc_granted;mc_implicit_request", "");
    leg.send().answered();
    fleet.inCall(true);
    leg.media.send(Floor.request(0).with(Fleet.USER_ID, fleet.engine.getBytes(UTF_8)));
    leg.media.await(Floor.GRANTED);
    Voice.say(leg.media, Voice.wide());
    leg.media.send(Floor.of(Floor.RELEASE));
    fleet.hears(zoe);
    leg.hangUp();
  }

  @Test
  void model4ARadioCallsTheIwfsGroup() {
    inOwnGroup();
    presence.affiliate(zoe, Lab.id(group), "urn:uuid:zoe");
    fleet.gateway.transmit(1, 9, Voice.narrow());
    PartnerLeg leg = PartnerLeg.invited(county).accept();
    assertThat(leg.invite.element("mcptt-calling-user-id")).isEqualTo(fleet.engine);
    Patching.hearsOf(leg.media, fleet.engine);
    Voice.assertSame(Voice.narrow(), Voice.hear(leg.media, 51));
    leg.hangUp();
  }

  @Test
  void model5ThePartnersTemporaryGroupCallsTheIwfsConstituent() {
    inOwnGroup();
    PartnerLeg leg =
        PartnerLeg.calling(county, "zoe", group, Bodies.uri("mcptt-calling-group-id", storm));
    leg.invite
        .set("Contact", county.contact() + ";isfocus")
        .replace(";mc_granted;mc_implicit_request", "");
    leg.send().answered();
    fleet.inCall(true);
    fleet.hearsTalk(zoe, leg.media);
    leg.hangUp();
    lab.delete("groups/" + group);
  }

  @Test
  void model6ARadioCallsThePartnersTemporaryGroupThroughTheIwfsConstituent() {
    inOwnGroup();
    county.ask(
        county
            .request("OPTIONS", PartnerSystem.SERVER_CONTROLLING)
            .add("Expires", 90)
            .body(
                Bodies.INFO,
                Bodies.info(
                    Bodies.uri("mcptt-request-uri", Lab.id(group)),
                    Bodies.uri("mcptt-calling-group-id", storm))),
        200);
    fleet.talk(1);
    PartnerLeg leg = PartnerLeg.invited(county).accept();
    assertThat(leg.invite.element("mcptt-request-uri")).isEqualTo(storm);
    assertThat(leg.invite.header("Contact")).contains("isfocus");
    fleet.grantsTheEngine(leg.media);
    leg.hangUp();
    lab.delete("groups/" + group);
  }

  @Test
  void invitationsAndNoticesOfAPartnersTemporaryGroupFindTheTalkgroup() {
    inPartnersGroup();
    String through = Bodies.uri("associated-group-id", sheriff);
    county.ask(news(storm, ALERT, through), 200);
    fleet.alert(zoe, true);
    PartnerLeg leg = invited("storm", through);
    county.ask(news(storm, NO_ALERT), 200);
    fleet.alert(zoe, false);
    leg.hangUp();
    invitation("unknown").refused(404);
  }

  @Test
  void aRegroupedInvitationThatNamesNoConstituentFindsTheOnlyTalkgroup() {
    inPartnersGroup();
    PartnerLeg leg = invitation("storm");
    warned(leg.invite, "148 MCPTT group is regrouped");
    leg.send().answered();
    fleet.inCall(true);
    fleet.hearsTalk(zoe, leg.media);
    leg.hangUp();
  }

  @Test
  void theRadiosOfAGroupThatListsItsMembersAreInvitedAndAlertedDirectly() {
    inOwnGroup();
    invitation("storm").refused(404);
    putGroup(group, "'regroup':'list-members',", fleet.member());
    county.ask(news(storm, ALERT), 200);
    fleet.alert(zoe, true);
    PartnerLeg leg = invited("storm");
    fleet.hearsTalk(zoe, leg.media);
    leg.hangUp();
  }

  @Test
  void anAlertAffiliatesTheRadioAndTheReceiptDecidesItsCancellation() {
    inPartnersGroup();
    fleet.ok("locate", ENGINE, "'latitude':45,'longitude':22.5");
    int request = fleet.send("alert", ENGINE);
    Sip alert = message(county.controlling);
    assertThat(alert.header("P-Asserted-Identity")).isEqualTo(IWF);
    assertThat(alert.element("mcptt-calling-user-id")).isEqualTo(fleet.engine);
    assertThat(alert.body()).contains("ReportType=\"Emergency\"", "4194304");
    assertThat(fleet.result(request)).isEqualTo("200");
    fleet.alert(fleet.engine, true);
    assertThat(presence.confirm().element("mcptt-calling-user-id")).isEqualTo(fleet.engine);
    affiliatedThere.add(fleet.engine);

    fleet.send("cancel", ENGINE, "'alert':true");
    assertThat(Urgent.indications(message(county.controlling))).isEqualTo("alert=false");
    fleet.alert(fleet.engine, false);
    county.ask(
        toUser(
            fleet.engine,
            Bodies.uri("mcptt-calling-group-id", sheriff),
            ALERT,
            Bodies.flag("alert-ind-rcvd", true)),
        200);
    fleet.alert(fleet.engine, true);
    county.ask(toUser(Lab.id("nobody"), Bodies.uri("mcptt-calling-group-id", sheriff), ALERT), 404);
  }

  @Test
  void anEmergencyOfARadioThatThePartnerDoesNotKnowGoesOutAsTheLinks() {
    inPartnersGroup();
    int request = fleet.send("emergency", ENGINE, "'alert':true");
    PartnerLeg first = PartnerLeg.invited(county);
    assertThat(first.invite.element("mcptt-calling-user-id")).isEqualTo(fleet.engine);
    first.answer(
        warned(first.response(first.invite, 403), "116 user is not part of the MCPTT group"));
    PartnerLeg leg = PartnerLeg.invited(county);
    assertThat(leg.invite.element("mcptt-calling-user-id")).isEqualTo(fleet.id);
    assertThat(leg.invite.header("Resource-Priority")).isEqualTo("mcpttp.15");
    leg.answer(warned(leg.acceptance(leg.invite), Urgent.INFO_PENDING));
    assertThat(fleet.result(request)).isEqualTo("200");
    fleet.priority("emergency");
    county.ask(
        leg.request("INFO")
            .add("Info-Package", "g.3gpp.mcptt-info")
            .body(Bodies.INFO, Bodies.info(EMERGENCY, ALERT)),
        200);
    fleet.alert(fleet.id, true);

    request = fleet.send("cancel", ENGINE, "'priority':true,'alert':true");
    leg.answer(leg.response(leg.expect("INVITE "), 403));
    assertThat(fleet.result(request)).startsWith("403");
    fleet.send("cancel", ENGINE, "'priority':true,'alert':true");
    Sip cancel = leg.reinvited();
    assertThat(Urgent.indications(cancel)).isEqualTo("emergency=false alert=false");
    assertThat(
            List.of(
                cancel.element("session-type") + "",
                cancel.element("mcptt-request-uri"),
                cancel.header("Resource-Priority")))
        .containsExactly("prearranged", sheriff, "mcpttp.0");
    fleet.priority("normal");
    fleet.alert(fleet.id, false);
    county.expectNo("PUBLISH ");
    leg.hangUp();
  }

  @Test
  void theLinkLearnsFromARefusalThatThePartnersGroupIsAChat() {
    inPartnersGroup();
    fleet.talk(1);
    PartnerLeg first = PartnerLeg.invited(county);
    first.answer(
        warned(
            first.response(first.invite, 404),
            "118 the group identity indicated in the request is a chat group"));
    PartnerLeg leg = PartnerLeg.invited(county).accept();
    assertThat(leg.invite.element("session-type")).isEqualTo("chat");
    fleet.grantsTheEngine(leg.media);
    fleet.close();
    leg.ok("BYE");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "300 LMR end-to-end encryption not permitted",
        "301 LMR end-to-end encryption required",
        "302 LMR codec required"
      })
  void aPartnersInterworkingWarningReachesTheGatewayAndTheHandset(String warning) {
    inPartnersGroup();
    fleet.talk(1);
    PartnerLeg leg = PartnerLeg.invited(county);
    leg.answer(warned(leg.response(leg.invite, 488), warning));
    assertThat(fleet.gateway.await("denied").path("cause").asText()).isEqualTo(warning);

    Ue alice = user("alice").ready();
    Sip invite = alice.link.send(alice.inviteRequest(group).replace(Lab.id(group), sheriff));
    leg = PartnerLeg.invited(county);
    leg.answer(warned(leg.response(leg.invite, 488), warning));
    assertThat(alice.outcomeOf(invite).warning()).isEqualTo(warning);
  }

  @Test
  void aPartnersRadioCodecAndRemotelyInitiatedCallsAreRefused() {
    inOwnGroup();
    PartnerLeg leg = invitation("sheriff");
    leg.invite.replace("AMR-WB/16000", "IMBE/8000");
    assertThat(leg.refused(488).warning()).startsWith("300 ");
    for (String kind : List.of(REQUEST, RESPONSE)) {
      county.ask(news(sheriff, kind), 501);
      county.ask(
          listing(
              toUser(Lab.id(group), Bodies.uri("mcptt-calling-user-id", zoe), kind)
                  .uri(PartnerSystem.SERVER_CONTROLLING),
              fleet.id),
          501);
    }
  }

  @Test
  void aPartnersUserMayNotWatchARadiosAffiliation() {
    inOwnGroup();
    county.ask(
        presence
            .request("SUBSCRIBE", "presence")
            .uri(PartnerSystem.SERVER_TERMINATING)
            .body(Bodies.INFO, PartnerPresence.info(zoe, fleet.id)),
        403);
  }

  @Test
  void aHandsetNamesNoOtherTalkerToAPartner() {
    Ue alice = user("alice").ready();
    Sip invite =
        alice.link.send(
            alice
                .inviteRequest(group)
                .replace(Lab.id(group), sheriff)
                .replace(";mc_granted;mc_implicit_request", ""));
    PartnerLeg leg = PartnerLeg.invited(county).accept();
    Call call = alice.answered(invite);
    alice.send(Floor.request(0).with(Fleet.USER_ID, fleet.engine.getBytes(UTF_8)));
    assertThat(leg.media.await(Floor.REQUEST).text(Fleet.USER_ID)).isNull();
    call.hangUp();
    leg.ok("BYE");
  }

  @Test
  void aGatewayFollowsThePartnersCall() {
    inPartnersGroup();
    fleet.ok("follow", ENGINE);
    PartnerLeg leg = invited("sheriff");
    Sip subscribe = presence.acceptSubscribe();
    assertThat(subscribe.startLine()).contains(";gr=lab");
    assertThat(subscribe.header("Event")).isEqualTo("conference");
    assertThat(subscribe.header("Record-Route")).isNotNull();
    assertThat(subscribe.element("mcptt-calling-user-id")).isEqualTo(fleet.id);
    String roster =
        "<conference-info xmlns=\"urn:ietf:params:xml:ns:conference-info\" entity=\"%s\" version=\"1\"><users><user entity=\"%s\"><endpoint/></user></users></conference-info>";
    Sip ok =
        county.ask(
            presence
                .notifyRequest(subscribe, PartnerPresence.ACTIVE)
                .body("application/conference-info+xml", roster.formatted(sheriff, zoe)),
            200);
    assertThat(ok.header("From")).contains(";gr=lab");
    fleet.roster(zoe);
    fleet.ok("unfollow", ENGINE);
    presence.acceptUnsubscribe(subscribe);
    leg.hangUp();
  }

  private Sip securityData(String to, String... elements) {
    Sip message = toUser(to, elements);
    return message.body(Bodies.INFO, message.body(), Fleet.SECURITY, Fleet.KEY_OCTETS);
  }

  @Test
  void securityDataCrossesBetweenARadioAndThePartnersHandset() {
    inOwnGroup();
    int request = fleet.send("security-data", ENGINE, "'to':'" + zoe + "'", Fleet.KEY_FIELDS);
    Sip message = message(county.terminating);
    assertThat(fleet.result(request)).isEqualTo("200");
    assertThat(message.headers("Accept-Contact"))
        .hasSize(2)
        .allMatch(tag -> tag.endsWith(";require;explicit"));
    assertThat(message.header("P-Asserted-Service")).isEqualTo(Ue.ICSI);
    assertThat(message.header("P-Asserted-Identity")).contains(PartnerSystem.SERVER_CONTROLLING);
    assertThat(message.element("mcptt-request-uri")).isEqualTo(zoe);
    assertThat(message.body()).contains(Fleet.KEY_OCTETS);

    county.ask(securityData(fleet.engine, Bodies.uri("mcptt-calling-user-id", zoe)), 200);
    assertThat(fleet.gateway.await("security-data").at("/from/user").asText()).isEqualTo(zoe);
    assertThat(
            county
                .ask(
                    securityData(fleet.engine, Bodies.uri("mcptt-calling-user-id", fleet.ladder)),
                    403)
                .warning())
        .isEqualTo(FOREIGN);
    county.ask(securityData(zoe), 404);
  }

  @Test
  void securityDataCrossesBetweenAHandsetAndThePartnersIwf() {
    Ue alice = user("alice").ready();
    Sip sent = county.send(securityData(alice.id));
    assertThat(acceptMessage(alice).body()).contains(Fleet.KEY_OCTETS);
    assertThat(county.outcomeOf(sent).status()).isEqualTo(200);

    String unreadable = "A\1 protected";
    Sip request =
        alice.link.send(
            alice
                .request("MESSAGE")
                .body(Bodies.LISTS, Bodies.list(zoe), Fleet.SECURITY, unreadable));
    Sip message = message(county.terminating);
    assertThat(message.body()).contains(unreadable);
    assertThat(message.element("mcptt-calling-user-id")).isEqualTo(alice.id);
    assertThat(alice.outcomeOf(request).status()).isEqualTo(200);
    alice.ask(securityData(fleet.engine).set("Via", alice.via()), 403);
  }
}
