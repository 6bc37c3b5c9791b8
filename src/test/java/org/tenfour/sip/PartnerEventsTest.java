package org.tenfour.sip;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tenfour.lab.PartnerPresence.ACTIVE;

import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jboss.arquillian.container.test.api.Deployment;
import org.jboss.arquillian.junit5.container.annotation.ArquillianTest;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.junit.jupiter.api.Test;
import org.tenfour.lab.Bodies;
import org.tenfour.lab.Call;
import org.tenfour.lab.EmbeddedContainer;
import org.tenfour.lab.Lab;
import org.tenfour.lab.PartnerLeg;
import org.tenfour.lab.PartnerPresence;
import org.tenfour.lab.PartnerSystem;
import org.tenfour.lab.Sip;
import org.tenfour.lab.Ue;

/**
 * Group dynamic data and conference events between servers (TS 29.379 9.2.1.3.9, 10.3, 6.6.4.3).
 */
@ArquillianTest
class PartnerEventsTest extends Patching {
  private static final String CONFERENCE = "application/conference-info+xml";
  private static final String NOT_ALLOWED = "138 subscription of conference events not allowed";

  private final PartnerSystem county = partner("TCP");
  private final PartnerPresence presence = new PartnerPresence(county);
  private final String ours = Lab.id(group);
  private final String theirs = county.id("ems");
  private final String zoe = county.id("zoe");
  private final String yan = county.id("yan");

  @Deployment
  static WebArchive deployment() {
    return EmbeddedContainer.application();
  }

  @Test
  void aPartnersMemberFollowsOurGroupsData() {
    putGroup(
        group, "", member(alice), "{'id':'" + zoe + "'}", "{'id':'" + yan + "','mayWatch':false}");
    alice.ready(group);
    county.ask(aboutGroup(yan, ours), 403);
    county.ask(aboutGroup(county.id("stranger"), ours), 403);
    county.ask(aboutGroup(zoe, Lab.id("none")), 403);
    county.ask(aboutGroup(zoe, partner("UDP").id("third")), 403);
    county.ask(aboutGroup(alice.id, ours), 403);
    county.ask(aboutGroup(zoe, ours).set("Expires", 60), 423);

    county.ask(aboutGroup(zoe, ours), 200);
    assertThat(county.ok("NOTIFY").body())
        .contains(alice.id, "groupCallOngoing=\"false\"")
        .doesNotContain(yan);
    presence.affiliate(yan, ours, "radio");
    assertThat(next(() -> county.ok("NOTIFY")).body()).contains(alice.id, yan, "client=\"radio\"");
    putGroup(group, "", member(alice));
    assertThat(next(() -> county.ok("NOTIFY")).header("Subscription-State"))
        .isEqualTo("terminated;reason=rejected");
  }

  @Test
  void ourUserFollowsAPartnersGroupsData() {
    Sip request = asking(alice.register(), "presence", theirs);
    Sip subscribe = presence.acceptSubscribe();
    assertThat(subscribe.startLine()).contains(county.controlling);
    assertThat(subscribe.element("mcptt-request-uri")).isEqualTo(theirs);
    assertThat(subscribe.element("mcptt-calling-user-id")).isEqualTo(alice.id);
    assertThat(subscribe.body()).contains(PartnerPresence.FILTER, "groupCallOngoing");
    county.ask(groupData(subscribe, zoe), 200);
    Call subscription = Call.outgoing(alice, accepted(alice, request));
    assertThat(alice.ok("NOTIFY").body()).contains(zoe);

    county.ask(groupData(subscribe, yan).replace("</presence>", ""), 400);
    county.ask(groupData(subscribe, yan), 200);
    assertThat(next(() -> alice.ok("NOTIFY")).body()).contains(yan).doesNotContain(zoe);

    alice.ask(subscription.request("SUBSCRIBE").add("Event", "presence").add("Expires", 0), 200);
    alice.ok("NOTIFY");
    presence.acceptUnsubscribe(subscribe);
  }

  @Test
  void theEndAtThePartnerIsPassedOnWithItsReason() {
    alice.register();
    for (String reason : List.of("rejected", "noresource", "deactivated", "restart")) {
      Sip request = asking(alice, "presence", theirs);
      Sip subscribe = presence.acceptSubscribe();
      county.ask(groupData(subscribe, zoe), 200);
      accepted(alice, request);
      alice.ok("NOTIFY");
      if (reason.equals("restart")) {
        county.stop();
        county.start();
        county.probe();
      } else {
        county.ask(presence.notifyRequest(subscribe, "terminated;reason=" + reason), 200);
      }
      assertThat(alice.ok("NOTIFY").header("Subscription-State"))
          .isEqualTo("terminated;reason=" + reason.replace("restart", "deactivated"));
    }
  }

  @Test
  void aPartnersRefusalOrSilenceRefusesTheUser() {
    Sip request = asking(alice.register(), "conference", theirs);
    county.send(
        county
            .response(county.expect("SUBSCRIBE "), 403)
            .add("Warning", "399 county \"" + NOT_ALLOWED + "\""));
    Sip refusal = alice.outcomeOf(request);
    assertThat(refusal.status()).isEqualTo(403);
    assertThat(refusal.warning()).isEqualTo(NOT_ALLOWED);

    request = asking(alice, "conference", theirs);
    Sip subscribe = presence.acceptSubscribe();
    lab.expire(Duration.ofSeconds(20));
    assertThat(alice.outcomeOf(request).status()).isEqualTo(480);
    presence.acceptUnsubscribe(subscribe);

    county.probeAnswer = 503;
    county.enrol().awaitState("down");
    assertThat(alice.outcomeOf(asking(alice, "presence", theirs)).status()).isEqualTo(480);
    county.expectSilence();
  }

  @Test
  void ourUserFollowsAPartnersCallInPiecesThatSuitUdp() {
    presence.admit(alice, theirs);
    PartnerLeg far = PartnerLeg.inviting(county, alice, "ems");
    far.invite.set("Supported", "timer");
    far.send();
    Call call = alice.accept();
    far.answered();
    Ue watcher = handset(alice.name, "UDP").register();
    watcher.ask(
        watcher
            .subscribeRequest("conference")
            .uri(call.target())
            .replace(alice.id, county.id("other")),
        404);
    Sip request =
        watcher.link.send(
            watcher.subscribeRequest("conference").uri(call.target()).replace(alice.id, theirs));
    Sip subscribe = presence.acceptSubscribe();
    assertThat(subscribe.startLine()).contains(county.controlling + ";gr=lab");
    assertThat(subscribe.header("Accept")).isEqualTo(CONFERENCE);
    assertThat(subscribe.header("Record-Route")).isNotNull();
    assertThat(subscribe.element("mcptt-calling-user-id")).isEqualTo(alice.id);
    tell(subscribe, "full", 3, zoe, alice.id);
    accepted(watcher, request);
    Sip first = watcher.ok("NOTIFY");
    assertThat(usersIn(first)).containsExactlyInAnyOrder(zoe, alice.id);
    assertThat(first.element("user-count")).isEqualTo("3");
    assertThat(first.element("mcptt-calling-group-id")).isEqualTo(theirs);

    tell(
        subscribe,
        "partial",
        43,
        IntStream.range(0, 40).mapToObj(i -> county.id("u" + i)).toArray(String[]::new));
    int told = 0;
    while (told < 40) {
      Sip piece = next(() -> watcher.ok("NOTIFY"));
      assertThat(piece.body()).contains("state=\"partial\"").hasSizeLessThan(5500);
      told += usersIn(piece).size();
    }
    assertThat(told).isEqualTo(40);
    Sip ok = county.ask(presence.notifyRequest(subscribe, "terminated;reason=noresource"), 200);
    assertThat(ok.header("Contact")).contains(Sip.find(call.target(), "(;gr=[^;]+)"));
    assertThat(watcher.ok("NOTIFY").header("Subscription-State")).endsWith("noresource");
    call.hangUp();
    far.ok("BYE");
  }

  @Test
  void aPartnersUserIsInvitedOnceAffiliatedAndFollowsOurCall() {
    putGroup(group, "", member(alice), "{'id':'" + zoe + "'}", "{'id':'" + yan + "'}");
    presence.affiliate(zoe, ours, "radio");
    assertThat(county.ask(aboutCall(PartnerPresence.info(zoe, ours)), 404).warning())
        .startsWith("137");
    Sip invite = alice.ready(group).link.send(alice.inviteRequest(group));
    PartnerLeg far = PartnerLeg.invited(county).accept();
    assertThat(far.invite.element("mcptt-request-uri")).isEqualTo(zoe);
    Call call = alice.answered(invite);

    assertThat(county.ask(aboutCall(PartnerPresence.info(yan, ours)), 403).warning())
        .isEqualTo(NOT_ALLOWED);
    county.ask(aboutCall(PartnerPresence.info(alice.id, ours)), 403);
    county.ask(aboutCall(fromFocus(theirs)), 403);
    county.ask(aboutCall(PartnerPresence.info(zoe, partner("UDP").id("third"))), 404);
    county.ask(
        aboutCall(PartnerPresence.info(zoe, ours))
            .uri(Sip.find(far.invite.header("Contact"), "<(.*?)>")),
        200);
    Sip notify = county.ok("NOTIFY");
    assertThat(usersIn(notify)).containsExactlyInAnyOrder(alice.id, zoe);
    assertThat(notify.element("mcptt-request-uri")).isEqualTo(zoe);

    call.hangUp();
    far.ok("BYE");
    county.send(
        county.response(
            county.await("NOTIFY ", one -> one.header("Subscription-State").endsWith("noresource")),
            200));
  }

  @Test
  void aTemporaryGroupShowsTheUsersOfAllItsConstituents() {
    team("", alice, bob);
    patch("", ours, theirs);
    county.ok("OPTIONS");
    Call call = call(alice.inviteRequest(patch), alice, bob).get(0);
    PartnerLeg far = PartnerLeg.invited(county).accept();
    Ue watcher = handset(bob.name, "TCP").register();
    Call subscription =
        Call.outgoing(watcher, accepted(watcher, asking(watcher, "conference", Lab.id(patch))));
    assertThat(usersIn(watcher.ok("NOTIFY"))).containsExactlyInAnyOrder(alice.id, bob.id);

    county.send(county.response(next(() -> county.expect("SUBSCRIBE ")), 404));
    lab.expire(Duration.ofSeconds(3));
    Sip subscribe = presence.acceptSubscribe();
    assertThat(subscribe.startLine()).contains(county.controlling);
    assertThat(subscribe.header("P-Asserted-Identity"))
        .isEqualTo(far.invite.header("P-Asserted-Identity"));
    assertThat(subscribe.header("P-Preferred-Service")).isEqualTo(Ue.ICSI);
    assertThat(subscribe.header("Accept-Contact")).contains("g.3gpp.mcptt;require;explicit");
    assertThat(subscribe.header("Expires")).isEqualTo(Ue.FOREVER);
    assertThat(subscribe.element("mcptt-request-uri")).isEqualTo(theirs);
    assertThat(subscribe.element("mcptt-calling-group-id")).isEqualTo(Lab.id(patch));
    tell(subscribe, "full", 2, zoe, yan);
    assertThat(usersIn(next(() -> watcher.ok("NOTIFY"))))
        .containsExactlyInAnyOrder(alice.id, bob.id, zoe, yan);

    county.ask(aboutCall(PartnerPresence.info(theirs, Lab.id(patch))).set("Expires", 0), 200);
    assertThat(usersIn(county.ok("NOTIFY"))).containsExactlyInAnyOrder(alice.id, bob.id);

    watcher.ask(
        subscription.request("SUBSCRIBE").add("Event", "conference").add("Expires", 0), 200);
    watcher.ok("NOTIFY");
    presence.acceptUnsubscribe(subscribe);
    call.hangUp();
    dissolve(bob);
    unpatch();
    far.ok("BYE");
  }

  @Test
  void aConstituentExchangesRostersWithAPartnersTemporaryGroup() {
    team("", alice, bob);
    PartnerLeg far = PartnerLeg.inviting(county, alice, "ems");
    far.invite
        .uri(PartnerSystem.SERVER_CONTROLLING)
        .set("To", "<" + PartnerSystem.SERVER_CONTROLLING + ">")
        .replace(alice.id, ours);
    far.send();
    alice.accept();
    Call leaving = bob.accept();
    far.answered();

    county.ask(aboutCall(fromFocus(county.id("other"))), 403);
    county.ask(aboutCall(fromFocus(theirs)), 200);
    Sip own = until(() -> county.ok("NOTIFY"), users -> users.equals(Set.of(alice.id, bob.id)));
    assertThat(own.element("mcptt-calling-group-id")).isEqualTo(ours);
    assertThat(own.element("mcptt-request-uri")).isEqualTo(theirs);
    county.expectSilence();

    Ue watcher = handset(alice.name, "TCP").register();
    accepted(watcher, asking(watcher, "conference", ours));
    watcher.ok("NOTIFY");
    Sip subscribe = presence.acceptSubscribe();
    assertThat(subscribe.element("mcptt-request-uri")).isEqualTo(theirs);
    assertThat(subscribe.element("mcptt-calling-user-id")).isEqualTo(ours);
    tell(subscribe, "full", 2, zoe, ours);
    assertThat(usersIn(next(() -> watcher.ok("NOTIFY"))))
        .containsExactlyInAnyOrder(alice.id, bob.id, zoe);

    leaving.hangUp();
    assertThat(usersIn(next(() -> county.ok("NOTIFY")))).containsExactly(alice.id);
    assertThat(usersIn(next(() -> watcher.ok("NOTIFY")))).containsExactlyInAnyOrder(alice.id, zoe);
    dissolve(alice);
    far.ok("BYE");
    assertThat(watcher.ok("NOTIFY").header("Subscription-State")).startsWith("terminated");
  }

  private void unpatch() {
    lab.delete("groups/" + patch);
    county.send(county.response(county.await("OPTIONS "), 200));
  }

  private Sip aboutGroup(String user, String id) {
    return presence
        .request("SUBSCRIBE", "presence")
        .body(
            Bodies.INFO,
            PartnerPresence.info(user, id),
            PartnerPresence.FILTER,
            PartnerPresence.filter("//pidf:presence[@entity=\"" + id + "\"]"));
  }

  private Sip aboutCall(String info) {
    return presence
        .request("SUBSCRIBE", "conference")
        .add("Accept", CONFERENCE)
        .body(Bodies.INFO, info);
  }

  private String fromFocus(String temporary) {
    return Bodies.info(
        Bodies.uri("mcptt-request-uri", ours), Bodies.uri("mcptt-calling-group-id", temporary));
  }

  private static Sip asking(Ue ue, String event, String id) {
    return ue.link.send(ue.subscribeRequest(event).replace(ue.id, id));
  }

  private static Sip accepted(Ue ue, Sip request) {
    Sip ok = ue.outcomeOf(request);
    assertThat(ok.status()).as("%s", ok).isEqualTo(200);
    return ok;
  }

  private Sip groupData(Sip subscribe, String user) {
    return presence
        .notifyRequest(subscribe, ACTIVE)
        .body(Bodies.PIDF, PartnerPresence.pidf(user, theirs, null, "", "radio"));
  }

  private void tell(Sip subscribe, String state, int count, String... users) {
    String listed =
        Stream.of(users)
            .map(
                id ->
                    "<user entity=\"%s\"><endpoint entity=\"%1$s\"><status>connected</status></endpoint></user>"
                        .formatted(id))
            .collect(Collectors.joining());
    Sip notify = presence.notifyRequest(subscribe, ACTIVE);
    String document =
        """
        <conference-info xmlns="urn:ietf:params:xml:ns:conference-info" entity="%s" state="%s" version="%d">
        <conference-state><user-count>%d</user-count></conference-state><users>%s</users></conference-info>"""
            .formatted(theirs, state, notify.sequence(), count, listed);
    county.ask(notify.body(CONFERENCE, document), 200);
  }

  private static Set<String> usersIn(Sip notify) {
    return Pattern.compile("<user entity=\"(.*?)\">")
        .matcher(notify.body())
        .results()
        .map(found -> found.group(1))
        .collect(Collectors.toSet());
  }

  private Sip until(Supplier<Sip> source, Predicate<Set<String>> users) {
    Sip notify = next(source);
    return users.test(usersIn(notify)) ? notify : until(source, users);
  }

  /** As {@link Coalesced}, for topics with one or two subscribers. */
  private Sip next(Supplier<Sip> source) {
    Duration longer = Coalesced.PAUSE.plusMillis(5);
    CompletableFuture<Sip> notify =
        CompletableFuture.supplyAsync(source, task -> new Thread(task).start());
    Lab.eventually()
        .until(
            () -> {
              if (lab.clock().hasTimerIn(Coalesced.PAUSE) || lab.clock().hasTimerIn(longer)) {
                lab.clock().skip(longer);
              }
              return notify.isDone();
            });
    return notify.join();
  }
}
