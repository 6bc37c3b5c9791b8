package org.tenfour.sip;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import org.jboss.arquillian.container.test.api.Deployment;
import org.jboss.arquillian.junit5.container.annotation.ArquillianTest;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.junit.jupiter.api.Test;
import org.tenfour.Outside;
import org.tenfour.lab.Bodies;
import org.tenfour.lab.Call;
import org.tenfour.lab.EmbeddedContainer;
import org.tenfour.lab.InContainer;
import org.tenfour.lab.Lab;
import org.tenfour.lab.Sip;
import org.tenfour.lab.Ue;
import org.tenfour.location.Xmllint;

/** TS 29.379 10.3.3. A second client of a participant watches, so the order is certain. */
@ArquillianTest
class ConferenceEventsTest extends InContainer {
  private static final String NOT_ALLOWED = "138 subscription of conference events not allowed";

  @Deployment
  static WebArchive deployment() {
    return EmbeddedContainer.application();
  }

  @Test
  void followsTheCallToItsEnd() throws Exception {
    Ue alice = user("alice");
    Ue bob = user("bob");
    Ue carol = user("carol");
    team("", alice, bob, carol);
    List<Call> calls = call(alice, bob, carol);
    Ue watcher = handset(alice.name, "UDP").register();
    Call subscription =
        Call.outgoing(watcher, watcher.ask(request(watcher).uri(calls.get(0).target()), 200));

    Sip first = watcher.ok("NOTIFY");
    assertThat(first.header("Event")).isEqualTo("conference");
    assertThat(first.header("Expires")).isEqualTo("3600");
    assertThat(first.header("P-Preferred-Service")).isEqualTo(Ue.ICSI);
    assertThat(first.header("P-Asserted-Identity")).isEqualTo("<" + Lab.id("mcptt-ctrl") + ">");
    assertThat(first.element("mcptt-calling-group-id")).isEqualTo(Lab.id(group));
    assertThat(first.element("mcptt-request-uri")).isEqualTo(alice.id);
    assertThat(first.body())
        .contains("application/conference-info+xml", "entity=\"" + Lab.id(group), "version=\"1\"")
        .contains(listed(alice), listed(bob), listed(carol), "<status>connected</status>");

    calls.get(2).hangUp();
    assertThat(Coalesced.notification(lab, watcher).body())
        .contains("version=\"2\"", listed(bob))
        .doesNotContain(carol.id);
    watcher.ask(subscription.request("SUBSCRIBE").add("Event", "conference"), 200);
    assertThat(Coalesced.notification(lab, watcher).body())
        .contains("state=\"full\" version=\"3\"");

    calls.get(1).hangUp();
    alice.ok("BYE");
    assertThat(Coalesced.notification(lab, watcher).header("Subscription-State"))
        .isEqualTo("terminated;reason=noresource");
    Xmllint.assertValid(2, first);
  }

  @Test
  void takesAnotherImplementationsRequest() throws IOException {
    Sip theirs =
        Sip.parse(Files.readString(Outside.reference("traffic/cims-conference-subscribe.sip")));
    Ue alice = userOn("TLS", "alice");
    Ue bob = user("bob");
    team("'id':'tel:g101',", alice, bob);
    for (Ue ue : List.of(alice, bob)) {
      ue.ask(ue.affiliationRequest("2", group).replace(Lab.id(group), "tel:g101"), 200);
    }
    Sip invite = alice.inviteRequest(group).replace(Lab.id(group), "tel:g101");
    String session = Sip.find(call(invite, alice, bob).get(0).target(), "(gr=.*)");
    theirs
        .uri(theirs.startLine().split(" ")[1].replaceFirst("gr=.*", session))
        .set("Via", alice.via());

    Call subscription = Call.outgoing(alice, alice.ask(theirs, 200));
    assertThat(alice.ok("NOTIFY").body()).contains("entity=\"tel:g101\"", listed(bob));
    alice.ask(subscription.request("SUBSCRIBE").add("Event", "conference").add("Expires", 0), 200);
    Sip last = alice.ok("NOTIFY");
    assertThat(last.header("Subscription-State")).startsWith("terminated");
    assertThat(last.body()).contains("version=\"2\"");
    dissolve(alice, bob);
  }

  @Test
  void tellsOfManyChangesAtOnceAndEndsWhenTheUserLeaves() {
    Ue alice = user("alice");
    Ue bob = user("bob");
    Ue carol = user("carol");
    Ue dave = user("dave");
    Ue erin = user("erin");
    team("", alice, bob, carol, dave, erin);
    List<Call> calls = call(alice, bob, carol, dave, erin);
    Ue watcher = handset(bob.name, "TCP").register();
    watcher.ask(request(watcher), 200);
    Sip unanswered = watcher.link.expect("NOTIFY");

    calls.get(3).hangUp();
    calls.get(4).hangUp();
    Lab.eventually().until(() -> !lab.get("calls").contains(erin.id));
    watcher.link.send(watcher.response(unanswered, 200));
    assertThat(Coalesced.notification(lab, watcher).body())
        .contains("version=\"2\"", "<user-count>3<")
        .doesNotContain(dave.id, erin.id);

    calls.get(1).hangUp();
    Sip last = Coalesced.notification(lab, watcher);
    assertThat(last.header("Subscription-State")).isEqualTo("terminated;reason=noresource");
    assertThat(last.body()).isEmpty();
    dissolve(alice, carol);
  }

  @Test
  void letsOneWhoIsInvitedWatchButHidesTheAnonymous() {
    Ue alice = user("alice");
    Ue bob = user("bob");
    team("", alice, bob);
    Sip invite = alice.link.send(alice.inviteRequest(group).add("Privacy", "id"));
    Sip invitation = bob.link.expect("INVITE ");
    bob.link.send(bob.response(invitation, 180));
    Lab.eventually().until(() -> lab.get("calls").contains(bob.id));
    Ue watcher = handset(bob.name, "TCP").register();
    watcher.ask(request(watcher), 200);
    assertThat(Coalesced.notification(lab, watcher).body()).doesNotContain(alice.id, listed(bob));

    bob.accept(invitation, bob.acceptance(invitation));
    alice.answered(invite);
    assertThat(Coalesced.notification(lab, watcher).body())
        .contains(listed(bob), "<user-count>2<")
        .doesNotContain(alice.id);

    putGroup(group, "", member(alice), member(bob, "'mayWatch':false,"));
    assertThat(Coalesced.notification(lab, watcher).header("Subscription-State"))
        .isEqualTo("terminated;reason=rejected");
    dissolve(alice, bob);
  }

  @Test
  void refusesWithoutACallOrAPlaceInIt() {
    Ue alice = user("alice");
    Ue bob = user("bob");
    Ue absent = user("absent").register();
    team("", alice, bob);
    putGroup(group, "", member(alice), member(bob, "'mayWatch':false,"), member(absent));
    assertThat(alice.ask(request(alice), 404).warning())
        .isEqualTo("137 the indicated group call does not exist");

    String session = call(alice, bob).get(0).target();
    assertThat(alice.ask(request(alice).uri(Ue.PSI + ";gr=over"), 404).warning())
        .startsWith("137 ");
    assertThat(alice.ask(request(alice).uri(session).replace(group, "other"), 404).warning())
        .startsWith("137 ");
    assertThat(absent.ask(request(absent).uri(session), 403).warning()).isEqualTo(NOT_ALLOWED);
    assertThat(bob.ask(request(bob), 403).warning()).isEqualTo(NOT_ALLOWED);
    alice.ask(alice.request("PUBLISH").add("Event", "conference"), 489);
    dissolve(alice, bob);
  }

  @Test
  void refusesInABroadcast() {
    Ue alice = user("alice");
    Ue bob = user("bob");
    team("", alice, bob);
    call(alice.inviteRequest(group, Bodies.bare("broadcast-ind", true)), alice, bob);
    assertThat(bob.ask(request(bob), 480).warning())
        .isEqualTo("105 subscription not allowed in a broadcast group call");
    dissolve(alice, bob);
  }

  private Sip request(Ue ue) {
    return ue.subscribeRequest("conference")
        .add("Accept", "application/conference-info+xml")
        .replace(ue.id, Lab.id(group));
  }

  private static String listed(Ue ue) {
    return "<user entity=\"" + ue.id + "\">";
  }
}
