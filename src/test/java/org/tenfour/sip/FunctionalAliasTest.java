package org.tenfour.sip;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jboss.arquillian.container.test.api.Deployment;
import org.jboss.arquillian.junit5.container.annotation.ArquillianTest;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.junit.jupiter.api.Test;
import org.tenfour.admin.ApiInContainer;
import org.tenfour.lab.Bodies;
import org.tenfour.lab.EmbeddedContainer;
import org.tenfour.lab.Lab;
import org.tenfour.lab.Sip;
import org.tenfour.lab.Ue;
import org.tenfour.location.Xmllint;

/** TS 24.379 9A over SIP. A second client of each user watches, so the order is certain. */
@ArquillianTest
class FunctionalAliasTest extends ApiInContainer {
  private static final String MAY_TAKE_OVER =
      "'permissions':{'allow-takeover-functional-alias-other-user':true},";
  private static final Pattern ALIAS =
      Pattern.compile("functionalAliasID=\"sip:([^@]+)@[^\"]+\" status=\"([^\"]+)\"");

  private final String chief = unique("chief");
  private final String medic = unique("medic");

  @Deployment
  static WebArchive deployment() {
    return EmbeddedContainer.application();
  }

  @Test
  void activatesRefreshesAndDeactivatesApartFromAffiliation() {
    Ue alice = user("alice");
    team("", alice);
    putAlias(chief, "", alice);
    putAlias(medic, "", alice);
    Ue watcher = watcherOf(alice);

    Sip first = alice.ask(activation(alice, chief, medic), 200);
    assertThat(first.header("Expires")).isEqualTo(Ue.FOREVER);
    assertThat(watcher.ok("NOTIFY").body())
        .contains("urn:3gpp:ns:mcpttPresInfoFA:1.0", "p-id-fa>fa-1<", "expires=\"")
        .contains(Lab.id(chief), Lab.id(medic))
        .doesNotContain(group);

    Sip refresh = alice.request("PUBLISH").add("Event", "presence").add("Expires", Ue.FOREVER);
    Sip second = alice.ask(refresh.add("SIP-If-Match", first.header("SIP-ETag")), 200);
    assertThat(told(watcher)).containsExactly(chief + " activated", medic + " activated");
    alice.ask(alice.again(refresh), 412);

    alice.ask(activation(alice, medic).add("SIP-If-Match", second.header("SIP-ETag")), 200);
    assertThat(told(watcher)).containsExactly(medic + " activated");
    alice.ask(activation(alice).set("Expires", 0), 200);
    assertThat(told(watcher)).isEmpty();
    assertThat(lab.get("groups/" + group + "/affiliations")).contains(alice.id);

    alice.ask(alice.affiliationRequest("2"), 200);
    watcher.expectSilence();
    logOff(watcher);
  }

  @Test
  void refusesWhatTheUserMayNotChange() {
    Ue alice = user("alice").register();
    Ue bob = user("bob").register();
    putAlias(chief, "", bob);
    putAlias(medic, "", alice, bob);

    for (Sip request :
        List.of(
            activation(alice, medic, chief),
            activation(alice, "no-such-alias"),
            activation(alice, medic).replace(alice.id, bob.id))) {
      assertThat(alice.ask(request, 403).warning())
          .isEqualTo("201 user not authorized to change the functional alias status");
    }
    assertThat(alice.ask(activation(alice, medic).set("Expires", 3600), 423).header("Min-Expires"))
        .isEqualTo(Ue.FOREVER);
    alice.ask(activation(alice, medic).remove("Expires"), 423);
    alice.ask(activation(alice, medic).replace("entity=\"" + alice.id, "entity=\"" + bob.id), 400);
    alice.ask(activation(alice, medic).replace("functionalAliasID", "id"), 400);
    alice.ask(activation(alice).body(Bodies.INFO, about(alice)), 400);
    logOff(watcherOf(alice));
  }

  @Test
  void keepsToTheLimitsOfAliasAndUser() {
    Ue alice = user("alice", "'maxFunctionalAliases':1,").register();
    Ue bob = user("bob").register();
    putAlias(chief, "'maxActivations':1,", alice, bob);
    putAlias(medic, "'maxActivations':2,", alice, bob);
    Ue ofAlice = watcherOf(alice);
    Ue ofBob = watcherOf(bob);

    alice.ask(activation(alice, chief), 200);
    assertThat(told(ofAlice)).containsExactly(chief + " activated");
    alice.ask(activation(alice, medic, chief), 200);
    assertThat(told(ofAlice)).containsExactly(chief + " activated");
    bob.ask(activation(bob, chief, medic), 200);
    assertThat(told(ofBob)).containsExactly(medic + " activated");
    logOff(ofAlice, ofBob);
  }

  @Test
  void takesOverOnlyWhenUserAndAliasAllowItAndTellsTheLoser() {
    Ue alice = user("alice").register();
    Ue bob = user("bob", MAY_TAKE_OVER).register();
    putAlias(chief, "'maxActivations':1,'allowTakeover':true,", alice, bob);
    putAlias(medic, "'maxActivations':1,'allowTakeover':false,", alice, bob);
    Ue ofAlice = watcherOf(alice);
    Ue ofBob = watcherOf(bob);
    alice.ask(activation(alice, chief, medic), 200);
    ofAlice.ok("NOTIFY");

    bob.ask(activation(bob, chief, medic), 200);
    assertThat(told(ofBob)).containsExactly(chief + " take-over-possible");
    bob.ask(takingOver(activation(bob, chief, medic)), 200);
    assertThat(told(ofBob)).containsExactly(chief + " activated");
    assertThat(ofAlice.ok("NOTIFY").body()).contains(medic + "@").doesNotContain(chief, "p-id-fa");

    alice.ask(takingOver(activation(alice, chief)), 200);
    assertThat(told(ofAlice)).isEmpty();
    ofBob.expectSilence();
    logOff(ofAlice, ofBob);
  }

  @Test
  void showsAnotherUsersAliasesOnlyWithPermission() {
    Ue alice = user("alice").register();
    Ue desk =
        user("desk", "'permissions':{'allow-query-functional-alias-other-user':true},").register();
    putAlias(chief, "", alice);
    alice.ask(subscription(alice, desk), 403);
    desk.ask(subscription(desk, alice).replace(alice.id, Lab.id("nobody")), 404);

    desk.ask(subscription(desk, alice), 200);
    assertThat(told(desk)).isEmpty();
    alice.ask(activation(alice, chief), 200);
    assertThat(told(desk)).containsExactly(chief + " activated");

    lab.put("users/" + desk.name, "{'password':'" + Ue.PASSWORD + "'}");
    alice.ask(activation(alice), 200);
    Sip last = desk.ok("NOTIFY");
    assertThat(last.header("Subscription-State")).isEqualTo("terminated;reason=rejected");
    assertThat(last.body()).isEmpty();
  }

  @Test
  void followsTheDirectory() {
    Ue alice = user("alice").register();
    putAlias(chief, "", alice);
    putAlias(medic, "", alice);
    Ue watcher = watcherOf(alice);
    alice.ask(activation(alice, chief, medic), 200);
    watcher.ok("NOTIFY");

    putAlias(chief, "");
    assertThat(told(watcher)).containsExactly(medic + " activated");
    lab.delete("functional-aliases/" + medic);
    assertThat(told(watcher)).isEmpty();
    logOff(watcher);
  }

  @Test
  void theAdministratorSeesActivationsAndEndsThem() {
    Ue alice = user("alice").register();
    Ue bob = user("bob").register();
    putAlias(chief, "'maxActivations':2,", alice, bob);
    putAlias(medic, "", alice);
    String activations = "functional-aliases/" + chief + "/activations";
    assertThat(get(activations)).isEmpty();
    bob.ask(activation(bob, chief), 200);
    Ue watcher = watcherOf(alice);
    alice.ask(activation(alice, chief, medic), 200);
    watcher.ok("NOTIFY");

    assertThat(get(activations).findValuesAsText("user")).containsExactly(bob.id, alice.id);
    assertThat(get("users/" + alice.name + "/functional-aliases").findValuesAsText("alias"))
        .containsExactly(Lab.id(medic), Lab.id(chief));

    lab.delete(activations + "/" + alice.name);
    assertThat(told(watcher)).containsExactly(medic + " activated");
    assertThat(status("DELETE", activations + "/" + alice.name)).isEqualTo(404);
    assertThat(status("DELETE", activations + "/nobody")).isEqualTo(404);
    assertThat(status("DELETE", activations + "/mailto:bob")).isEqualTo(400);
    assertThat(status("GET", "functional-aliases/none/activations")).isEqualTo(404);
    lab.delete(activations + "/" + bob.id);
    assertThat(get(activations)).isEmpty();
    logOff(watcher);
  }

  @Test
  void theSchemaAcceptsANotification() throws Exception {
    Ue alice = user("alice");
    alice.clientId = "a-valid-xs-id";
    putAlias(chief, "", alice);
    alice.ready().ask(activation(alice, chief), 200);

    alice.ask(subscription(alice, alice).set("Expires", 0), 200);
    Sip notify = alice.ok("NOTIFY");
    assertThat(notify.body()).contains(Lab.id(chief), alice.clientId);
    Xmllint.assertValid(1, notify);
  }

  @Test
  void theOldestOfTooManySubscriptionsGivesWay() {
    Ue alice = user("alice").register();
    Ue first = watcherOf(alice);
    Ue restarting = handset(alice.name, "TCP").register();
    for (int i = 0; i < 256; i++) {
      first.expectSilence();
      restarting.ask(subscription(restarting, alice), 200);
      restarting.ok("NOTIFY");
    }

    assertThat(first.ok("NOTIFY").header("Subscription-State"))
        .isEqualTo("terminated;reason=noresource");
    logOff(restarting);
    for (int i = 1; i < 256; i++) {
      restarting.ok("NOTIFY");
    }
  }

  private void putAlias(String name, String fields, Ue... users) {
    String ids = Stream.of(users).map(ue -> "'" + ue.id + "'").collect(Collectors.joining(","));
    lab.put("functional-aliases/" + name, "{" + fields + "'users':[" + ids + "]}");
  }

  /** Another handset that has subscribed, and has been told that the user has no alias. */
  private Ue watcherOf(Ue user) {
    Ue watcher = handset(user.name, "TCP").register();
    watcher.ask(subscription(watcher, user), 200);
    assertThat(told(watcher)).isEmpty();
    return watcher;
  }

  /** Deleting their users ends the subscriptions. */
  private void logOff(Ue... watchers) {
    for (Ue watcher : watchers) {
      lab.delete("users/" + watcher.name);
      Sip notify = watcher.ok("NOTIFY");
      assertThat(notify.header("Subscription-State")).startsWith("terminated");
    }
  }

  private static List<String> told(Ue watcher) {
    return ALIAS
        .matcher(watcher.ok("NOTIFY").body())
        .results()
        .map(found -> found.group(1) + " " + found.group(2))
        .toList();
  }

  private static String about(Ue user) {
    return Bodies.info(
        Bodies.uri("mcptt-request-uri", user.id),
        Bodies.bare(
            "anyExt", Bodies.bare("request-type", "functional-alias-status-determination")));
  }

  private static Sip subscription(Ue subscriber, Ue served) {
    return subscriber.subscribeRequest("presence").body(Bodies.INFO, about(served));
  }

  static Sip activation(Ue ue, String... aliases) {
    String pidf =
        """
        <presence xmlns="urn:ietf:params:xml:ns:pidf" xmlns:fa="urn:3gpp:ns:mcpttPresInfoFA:1.0"
            entity="%s"><fa:p-id-fa>fa-1</fa:p-id-fa><tuple id="%s"><status>%s</status></tuple>
        </presence>"""
            .formatted(
                ue.id,
                ue.clientId,
                Stream.of(aliases)
                    .map(name -> "<fa:functionalAlias functionalAliasID=\"" + Lab.id(name) + "\"/>")
                    .collect(Collectors.joining()));
    return ue.affiliationRequest("")
        .body(Bodies.INFO, Bodies.info(Bodies.uri("mcptt-request-uri", ue.id)), Bodies.PIDF, pidf);
  }

  private static Sip takingOver(Sip activation) {
    return activation.replace("</status>", "<fa:take-over>true</fa:take-over></status>");
  }
}
