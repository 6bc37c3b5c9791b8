package org.tenfour.sip;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tenfour.lab.PartnerPresence.clientsIn;
import static org.tenfour.lab.PartnerPresence.pIdIn;
import static org.tenfour.lab.PartnerPresence.want;

import java.time.Duration;
import java.util.stream.IntStream;
import org.jboss.arquillian.container.test.api.Deployment;
import org.jboss.arquillian.junit5.container.annotation.ArquillianTest;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.junit.jupiter.api.Test;
import org.tenfour.lab.Bodies;
import org.tenfour.lab.EmbeddedContainer;
import org.tenfour.lab.InContainer;
import org.tenfour.lab.Lab;
import org.tenfour.lab.PartnerLeg;
import org.tenfour.lab.PartnerPresence;
import org.tenfour.lab.PartnerSystem;
import org.tenfour.lab.Sip;
import org.tenfour.lab.Ue;

/** Affiliation between servers (TS 29.379 9.2.1.2, 9.2.1.3). */
@ArquillianTest
class PartnerAffiliationTest extends InContainer {
  private static final Duration RETRY = Duration.ofSeconds(3);

  private final String ours = Lab.id(group);
  private PartnerSystem county;
  private PartnerPresence presence;
  private String dave;
  private String theirs;

  @Deployment
  static WebArchive deployment() {
    return EmbeddedContainer.application();
  }

  @Test
  void aPartnersUserAffiliatesAndIsToldOfEachChange() {
    meet("TCP");
    presence.affiliate(dave, ours, "one");
    assertThat(affiliations()).contains(dave, "one");

    Sip ok = county.ask(presence.subscribeRequest(dave, ours), 200);
    assertThat(ok.header("Expires")).isEqualTo(Ue.FOREVER);
    assertThat(county.ok("NOTIFY").body())
        .contains("entity=\"" + ours + "\"", "id=\"" + dave + "\"", "client=\"one\" expires=\"")
        .doesNotContain("p-id");

    Sip published = county.ask(presence.publishRequest(dave, ours, "p2", "two", "three"), 200);
    assertThat(published.header("Expires")).isEqualTo(Ue.FOREVER);
    assertThat(published.header("SIP-ETag")).isNotBlank();
    assertThat(clientsIn(notified("p2"))).containsExactlyInAnyOrder("two", "three");

    Sip removal = presence.publishRequest(dave, ours, "p3", "two").set("Expires", 0);
    assertThat(county.ask(removal, 200).header("Expires")).isEqualTo("0");
    assertThat(clientsIn(notified("p3"))).isEmpty();
    assertThat(affiliations()).doesNotContain(dave);

    county.ask(county.inDialog("SUBSCRIBE", 2, ok).add("Event", "presence").add("Expires", 0), 200);
    assertThat(county.ok("NOTIFY").header("Subscription-State")).startsWith("terminated");
  }

  @Test
  void aPublishConcernsOneGroupAlone() {
    meet("UDP");
    String second = unique("second");
    putGroup(second, "", "{'id':'" + dave + "'}");
    presence.affiliate(dave, ours, "one", "two");
    presence.affiliate(dave, Lab.id(second), "two");
    presence.affiliate(dave, ours, "one");
    assertThat(affiliations()).contains("one").doesNotContain("two");
    county.ask(
        publish().set("Expires", 0).body(Bodies.INFO, PartnerPresence.info(dave, ours)), 200);
    assertThat(affiliations()).doesNotContain(dave);
    assertThat(lab.get("groups/" + second + "/affiliations")).contains("two").doesNotContain("one");
    lab.delete("groups/" + second);
  }

  @Test
  void aPartnersUserWhoJoinsAChatIsAffiliatedUntilThePartnerWithdrawsIt() {
    meet("TCP");
    putGroup(group, "'type':'chat',", "{'id':'" + dave + "'}");
    county.ask(presence.subscribeRequest(dave, ours), 200);
    assertThat(clientsIn(county.ok("NOTIFY"))).isEmpty();
    PartnerLeg leg = PartnerLeg.calling(county, "dave", group, Bodies.client("radio"));
    leg.invite.replace("prearranged", "chat").set("Supported", "timer");
    leg.send().answered();
    assertThat(clientsIn(county.ok("NOTIFY"))).containsExactly("radio");
    assertThat(affiliations()).contains(dave, "radio");

    presence.affiliate(dave, ours);
    leg.ok("BYE");
  }

  @Test
  void aConfiguredGroupOfAPartnersIsPublishedAtLogOn() {
    meet("UDP");
    Ue alice = user("alice", "'implicitAffiliations':['" + theirs + "'],").register();
    alice.ask(alice.settingsRequest("automatic"), 200);
    awaitStatus(alice, "affiliating");
    assertThat(presence.confirm().element("mcptt-request-uri")).isEqualTo(theirs);
    awaitStatus(alice, "affiliated");
  }

  @Test
  void aChangeThatIsRefusedOtherwiseThanBy403IsAlsoWithdrawn() {
    meet("UDP");
    Ue alice = user("alice");
    Sip subscribe = presence.admit(alice, theirs);
    want(handset(alice.name, "UDP").ready(), theirs);
    county.send(county.response(county.expect("PUBLISH "), 486));
    assertThat(presence.acceptPublish().header("Expires")).isEqualTo("0");
    presence.acceptUnsubscribe(subscribe);
    awaitStatus(alice, "none");
  }

  @Test
  void whatAPartnerMayNotPublishOrSeeIsRefused() {
    meet("UDP");
    PartnerSystem other = partner("UDP");
    String erin = county.id("erin");
    for (String[] pair :
        new String[][] {
          {erin, ours},
          {dave, Lab.id("none")},
          {dave, other.id("ems")},
          {dave, theirs},
          {Lab.id("alice"), ours}
        }) {
      county.ask(presence.publishRequest(pair[0], pair[1], "p", "one"), 403);
      county.ask(presence.subscribeRequest(pair[0], pair[1]), 403);
    }
    assertThat(county.ask(publish().set("Expires", 3600), 423).header("Min-Expires"))
        .isEqualTo(Ue.FOREVER);
    county.ask(publish().remove("Expires"), 423);
    county.ask(presence.subscribeRequest(dave, ours).set("Expires", 3600), 423);
    county.ask(
        presence.subscribeRequest(dave, ours).replace("@id=\"" + dave, "@id=\"" + erin), 403);
    county.ask(publish().set("Event", "poc-settings"), 489);
    county.ask(presence.subscribeRequest(dave, ours).set("Event", "poc-settings"), 489);
    county.ask(publish().replace("entity=\"" + ours, "entity=\"" + theirs), 400);
    county.ask(publish().replace("tuple id=\"" + dave, "tuple id=\"" + erin), 400);
    county.ask(publish().replace("mcptt-calling-user-id", "other"), 400);
    county.ask(publish().body(Bodies.INFO, PartnerPresence.info(dave, ours)), 400);
    county.ask(presence.request("PUBLISH", "presence").add("SIP-If-Match", "x"), 412);
    String[] many = IntStream.range(0, 17).mapToObj(i -> "c" + i).toArray(String[]::new);
    county.ask(presence.publishRequest(dave, ours, "p", many), 486);
    assertThat(affiliations()).doesNotContain("sip:");
  }

  @Test
  void anAffiliationEndsWithTheMembershipOrThePartnership() {
    meet("UDP");
    presence.affiliate(dave, ours, "one");
    county.ask(presence.subscribeRequest(dave, ours), 200);
    county.ok("NOTIFY");

    putGroup(group, "");
    assertThat(clientsIn(county.ok("NOTIFY"))).isEmpty();
    assertThat(affiliations()).doesNotContain(dave);

    putGroup(group, "", "{'id':'" + dave + "'}");
    county.ask(publish(), 200);
    assertThat(clientsIn(notified("p"))).containsExactly("one");
    lab.delete("partners/" + county.domain);
    assertThat(affiliations()).doesNotContain(dave);
  }

  @Test
  void ourUserIsAffiliatingUntilThePartnerConfirmsAndDeaffiliatingUntilItAnswers() {
    meet("TCP");
    Ue alice = user("alice").ready();
    want(alice, theirs);

    Sip publish = presence.acceptPublish();
    assertThat(publish.startLine()).contains(county.controlling);
    assertThat(publish.header("Event")).isEqualTo("presence");
    assertThat(publish.header("Expires")).isEqualTo(Ue.FOREVER);
    assertThat(publish.header("P-Asserted-Service")).isEqualTo(Ue.ICSI);
    assertThat(publish.header("P-Asserted-Identity")).contains(PartnerSystem.SERVER_TERMINATING);
    assertThat(publish.element("mcptt-request-uri")).isEqualTo(theirs);
    assertThat(publish.element("mcptt-calling-user-id")).isEqualTo(alice.id);
    assertThat(publish.body())
        .contains("entity=\"" + theirs, "id=\"" + alice.id)
        .doesNotContain("expires=");
    assertThat(clientsIn(publish)).containsExactly(alice.clientId);

    Sip subscribe = presence.acceptSubscribe();
    assertThat(subscribe.startLine()).contains(county.controlling);
    assertThat(subscribe.header("Expires")).isEqualTo(Ue.FOREVER);
    assertThat(subscribe.header("Accept")).isEqualTo(Bodies.PIDF);
    assertThat(subscribe.header("P-Asserted-Service")).isEqualTo(Ue.ICSI);
    assertThat(subscribe.body())
        .contains(PartnerPresence.FILTER)
        .containsPattern("tuple\\[@id=\\S+" + alice.name);
    presence.report(subscribe, null);
    alice.ask(alice.subscribeRequest("presence"), 200);
    assertThat(statusIn(alice.ok("NOTIFY"))).isEqualTo("affiliating");
    presence.report(subscribe, pIdIn(publish), alice.clientId);
    assertThat(statusIn(alice.ok("NOTIFY"))).isEqualTo("affiliated");

    want(alice);
    assertThat(statusIn(alice.ok("NOTIFY"))).isEqualTo("deaffiliating");
    Sip withdrawal = presence.acceptPublish();
    assertThat(withdrawal.header("Expires")).isEqualTo("0");
    assertThat(withdrawal.header("SIP-If-Match")).isEqualTo("tag-" + pIdIn(publish));
    assertThat(statusIn(alice.ok("NOTIFY"))).isEqualTo("none");
    presence.acceptUnsubscribe(subscribe);
    lab.delete("users/" + alice.name);
    alice.ok("NOTIFY");
  }

  @Test
  void aNotifyMayOvertakeTheAnswerToTheSubscribe() {
    meet("UDP");
    Ue alice = user("alice").ready();
    want(alice, theirs);
    presence.acceptPublish();
    Sip subscribe = county.expect("SUBSCRIBE ");
    presence.report(subscribe, null, alice.clientId);
    county.send(county.response(subscribe, 200).add("Expires", 120));
    awaitStatus(alice, "affiliated");

    lab.expire(Duration.ofSeconds(60));
    Sip refresh = presence.acceptSubscribe();
    assertThat(refresh.header("Call-ID")).isEqualTo(subscribe.header("Call-ID"));
    assertThat(refresh.header("Expires")).isEqualTo(Ue.FOREVER);
    presence.report(subscribe, null);
    awaitStatus(alice, "none");
    presence.acceptUnsubscribe(subscribe);
  }

  @Test
  void aRefusedPublishEndsTheAffiliation() {
    meet("UDP");
    Ue alice = user("alice").ready();
    want(alice, theirs);
    county.send(county.response(county.expect("PUBLISH "), 403));
    awaitStatus(alice, "none");
    lab.clock().skip(RETRY);
    county.expectSilence();
  }

  @Test
  void onlyTheNotifyOfTheLatestPublishDeniesAClient() {
    meet("UDP");
    Ue alice = user("alice");
    Sip subscribe = presence.admit(alice, theirs);
    Ue second = handset(alice.name, "UDP").ready();
    want(second, theirs);
    Sip both = presence.acceptPublish();
    assertThat(clientsIn(both)).containsExactlyInAnyOrder(alice.clientId, second.clientId);

    presence.report(subscribe, "earlier");
    presence.report(subscribe, pIdIn(both), alice.clientId);
    awaitStatus(second, "none");
    awaitStatus(alice, "affiliated");
    county.expectSilence();
  }

  @Test
  void aPassingFailureIsTriedAgainEverMoreSlowly() {
    meet("UDP");
    Ue alice = user("alice").ready();
    want(alice, theirs);
    county.send(county.response(county.expect("PUBLISH "), 503));
    lab.expire(RETRY);
    county.expect("PUBLISH ");
    lab.expire(Duration.ofSeconds(31));
    awaitStatus(alice, "affiliating");
    lab.expire(RETRY.multipliedBy(2));
    presence.acceptPublish();
    county.send(county.response(county.expect("SUBSCRIBE "), 500));
    lab.expire(RETRY.multipliedBy(8));
    Sip forgotten = county.expect("PUBLISH ");
    assertThat(forgotten.header("SIP-If-Match")).isNotNull();
    county.send(county.response(forgotten, 412));
    assertThat(presence.acceptPublish().header("SIP-If-Match")).isNull();
    presence.report(presence.acceptSubscribe(), null, alice.clientId);
    awaitStatus(alice, "affiliated");
  }

  @Test
  void anAffiliationIsPublishedAgainAtHalfOfItsTime() {
    meet("UDP");
    Ue alice = user("alice").ready();
    want(alice, theirs);
    Sip publish = presence.acceptPublish();
    Sip subscribe = presence.acceptSubscribe();
    String soon = lab.clock().now().plusSeconds(200).toString();
    county.ask(
        presence
            .reportRequest(subscribe, null, alice.clientId)
            .replace("2160-01-01T00:00:00Z", soon),
        200);
    lab.expire(Duration.ofSeconds(100));
    Sip again = presence.acceptPublish();
    assertThat(clientsIn(again)).containsExactly(alice.clientId);
    assertThat(pIdIn(again)).isNotEqualTo(pIdIn(publish));
    awaitStatus(alice, "affiliated");
  }

  @Test
  void aPartnerThatHasLostItsStateGetsItAgain() {
    meet("UDP");
    Ue alice = user("alice");
    Sip first = presence.admit(alice, theirs);
    awaitStatus(alice, "affiliated");

    county.stop();
    county.start();
    county.probe();
    Sip second = presence.confirm();
    assertThat(second.header("Call-ID")).isNotEqualTo(first.header("Call-ID"));
    county.ask(presence.reportRequest(first, null), 481);

    Lab.eventually().until(() -> !lab.clock().hasTimerIn(RETRY));
    lab.expire(Duration.ofMinutes(10));
    county.send(county.response(county.expect("SUBSCRIBE "), 481));
    lab.expire(RETRY);
    Sip third = presence.confirm();

    county.ask(presence.notifyRequest(third, "terminated;reason=deactivated"), 200);
    lab.expire(RETRY);
    presence.confirm();
    awaitStatus(alice, "affiliated");
  }

  @Test
  void aPartnerThatIsDownDelaysNoLocalGroupAndCatchesUp() {
    meet("UDP");
    Ue alice = user("alice");
    putGroup(group, "", member(alice));
    Sip old = presence.admit(alice, county.id("old"));
    county.probeAnswer = 503;
    county.enrol("'terminatingPsi':'" + county.id("moved") + "',").awaitState("down");

    want(alice, ours, theirs);
    assertThat(affiliations()).contains(alice.id);
    awaitStatus(alice, "affiliating");
    want(alice, ours);

    county.probeAnswer = 200;
    county.probe();
    for (int i = 0; i < 2; i++) {
      Sip request = county.next();
      assertThat(request.header("Expires")).isEqualTo("0");
      assertThat(
              request.method().equals("PUBLISH")
                  ? request.element("mcptt-request-uri")
                  : request.header("Call-ID"))
          .isIn(county.id("old"), old.header("Call-ID"));
      county.send(county.response(request, 200));
    }
    county.expectSilence();
  }

  @Test
  void aPartnersGroupCountsTowardsN2AndGoesWithThePartner() {
    meet("UDP");
    Ue alice = user("alice", "'maxAffiliations':1,").ready();
    want(alice, theirs, county.id("second"));
    assertThat(presence.confirm().element("mcptt-request-uri")).isEqualTo(theirs);
    county.expectSilence();
    lab.delete("partners/" + county.domain);
    awaitStatus(alice, "none");
  }

  @Test
  void aDeletedUserIsWithdrawn() {
    meet("UDP");
    Ue alice = user("alice");
    Sip subscribe = presence.admit(alice, theirs);
    lab.delete("users/" + alice.name);
    assertThat(presence.acceptPublish().header("Expires")).isEqualTo("0");
    presence.acceptUnsubscribe(subscribe);
  }

  @Test
  void sixteenPublishRequestsAreUnderWayAtMost() {
    meet("TCP");
    Ue alice = userOn("TCP", "alice", "'maxAffiliations':17,").ready();
    want(alice, IntStream.range(0, 17).mapToObj(i -> county.id("g" + i)).toArray(String[]::new));
    Sip last = IntStream.range(0, 16).mapToObj(i -> county.expect("PUBLISH ")).toList().get(15);
    county.expectSilence();
    county.send(county.response(last, 403));
    county.expect("PUBLISH ");
    lab.expire(Duration.ofSeconds(31));
  }

  private void meet(String transport) {
    county = partner(transport);
    presence = new PartnerPresence(county);
    dave = county.id("dave");
    theirs = county.id("ems");
    putGroup(group, "", "{'id':'" + dave + "'}");
  }

  private Sip publish() {
    return presence.publishRequest(dave, ours, "p", "one");
  }

  /** A NOTIFY without the p-id may come first. */
  private Sip notified(String pId) {
    Sip notify = county.ok("NOTIFY");
    return notify.body().contains(">" + pId + "<") ? notify : notified(pId);
  }

  private String affiliations() {
    return lab.get("groups/" + group + "/affiliations");
  }

  private String statusIn(Sip notify) {
    return notify.body().contains(theirs)
        ? Sip.find(notify.body(), theirs + "\" status=\"(\\w+)")
        : "none";
  }

  /** Fetches the state of the handset's own client. */
  private void awaitStatus(Ue ue, String status) {
    String filter =
        PartnerPresence.filter("//pidf:presence/pidf:tuple[@id=\"" + ue.clientId + "\"]");
    Lab.eventually()
        .untilAsserted(
            () -> {
              ue.ask(
                  ue.subscribeRequest("presence")
                      .set("Expires", 0)
                      .body(PartnerPresence.FILTER, filter),
                  200);
              assertThat(statusIn(ue.ok("NOTIFY"))).isEqualTo(status);
            });
  }
}
