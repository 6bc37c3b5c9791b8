package org.tenfour.sip;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.jboss.arquillian.container.test.api.Deployment;
import org.jboss.arquillian.junit5.container.annotation.ArquillianTest;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tenfour.lab.Bodies;
import org.tenfour.lab.Call;
import org.tenfour.lab.EmbeddedContainer;
import org.tenfour.lab.InContainer;
import org.tenfour.lab.Lab;
import org.tenfour.lab.Sip;
import org.tenfour.lab.Ue;

/** Affiliation and service settings over SIP. A second client watches, so the order is certain. */
@ArquillianTest
class EventsTest extends InContainer {
  @Deployment
  static WebArchive deployment() {
    return EmbeddedContainer.application();
  }

  private static void unsubscribe(Ue ue, Call subscription, String event) {
    ue.ask(subscription.request("SUBSCRIBE").add("Event", event).add("Expires", 0), 200);
    assertThat(ue.ok("NOTIFY").header("Subscription-State")).startsWith("terminated");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UDP", "TCP"})
  void affiliatesForTheLongestExpiry(String transport) {
    Ue alice = userOn(transport, "alice").register();
    Ue watcher = handset(alice.name, transport).register();
    putGroup(group, "", member(alice));
    Sip ok = watcher.ask(watcher.subscribeRequest("presence"), 200);
    assertThat(ok.header("Expires")).isEqualTo(Ue.FOREVER);
    Sip first = watcher.ok("NOTIFY");
    assertThat(first.header("Subscription-State")).isEqualTo("active;expires=" + Ue.FOREVER);
    assertThat(first.header("Content-Type")).isEqualTo(Bodies.PIDF);
    assertThat(first.body()).doesNotContain(group);

    Sip published = alice.ask(alice.affiliationRequest("p-7", group, "no-such-group"), 200);
    assertThat(published.header("Expires")).isEqualTo(Ue.FOREVER);
    assertThat(watcher.ok("NOTIFY").body())
        .contains(alice.clientId, Lab.id(group), "status=\"affiliated\"", ">p-7<")
        .doesNotContain("no-such-group");
    assertThat(lab.get("groups/" + group + "/affiliations")).contains(alice.id);

    Sip removal = alice.request("PUBLISH").add("Event", "presence").add("Expires", 0);
    alice.ask(removal.add("SIP-If-Match", "unknown"), 412);
    alice.ask(alice.again(removal).set("SIP-If-Match", published.header("SIP-ETag")), 200);
    assertThat(watcher.ok("NOTIFY").body()).doesNotContain(group);
    unsubscribe(watcher, Call.outgoing(watcher, ok), "presence");
  }

  @ParameterizedTest
  @ValueSource(strings = {"3600", "2147483647", "4294967294"})
  void refusesAShortAffiliation(String expires) {
    Ue alice = userOn("TCP", "alice").register();
    assertThat(
            alice
                .ask(alice.affiliationRequest("1", group).set("Expires", expires), 423)
                .header("Min-Expires"))
        .isEqualTo(Ue.FOREVER);
  }

  @Test
  void keepsToN2() {
    Ue alice = user("alice", "'maxAffiliations':1,").register();
    String other = unique("other");
    putGroup(group, "", member(alice));
    putGroup(other, "", member(alice));
    alice.ask(alice.affiliationRequest("1", group, other), 200);
    assertThat(lab.get("groups/" + group + "/affiliations")).contains(alice.id);
    assertThat(lab.get("groups/" + other + "/affiliations")).doesNotContain(alice.id);
  }

  @Test
  void publishesAndNotifiesServiceSettings() {
    Ue alice = user("alice").register();
    Ue watcher = handset(alice.name, "UDP").register();
    Call subscription =
        Call.outgoing(watcher, watcher.ask(watcher.subscribeRequest("poc-settings"), 200));
    watcher.ok("NOTIFY");
    assertThat(alice.ask(alice.settingsRequest("manual"), 200).header("SIP-ETag")).matches("\\w+");
    assertThat(watcher.ok("NOTIFY").body()).contains(alice.clientId, ">manual<");
    unsubscribe(watcher, subscription, "poc-settings");
  }

  @Test
  void endsASubscriptionThatExpiresOrIsRefused() {
    Ue alice = user("alice").register();
    Call subscription =
        Call.outgoing(
            alice, alice.ask(alice.subscribeRequest("presence").set("Expires", 100), 200));
    alice.ok("NOTIFY");
    alice.ask(subscription.request("SUBSCRIBE").add("Event", "presence").add("Expires", 200), 200);
    assertThat(alice.ok("NOTIFY").header("Subscription-State")).isEqualTo("active;expires=200");
    lab.expire(Duration.ofSeconds(200));
    assertThat(alice.ok("NOTIFY").header("Subscription-State"))
        .isEqualTo("terminated;reason=timeout");

    alice.ask(alice.subscribeRequest("presence"), 200);
    alice.link.send(alice.response(alice.link.expect("NOTIFY"), 481));
  }

  @Test
  void tellsADeletedUserNothingMore() {
    Ue alice = user("alice").register();
    alice.ask(alice.subscribeRequest("presence"), 200);
    alice.ok("NOTIFY");
    lab.delete("users/" + alice.name);
    Sip last = alice.ok("NOTIFY");
    assertThat(last.header("Subscription-State")).isEqualTo("terminated;reason=rejected");
    assertThat(last.body()).isEmpty();
  }

  @Test
  void keepsOneUserOutOfAnothersState() {
    Ue alice = user("alice").register();
    Ue bob = user("bob").register();
    alice.ask(alice.subscribeRequest("presence").replace(alice.id, bob.id), 403);
    alice.ask(alice.subscribeRequest("poc-settings").replace(alice.id, bob.id), 403);
    alice.ask(alice.affiliationRequest("1", group).replace(alice.id, bob.id), 403);
    alice.ask(alice.settingsRequest("manual").replace(alice.id, bob.id), 404);
    alice.ask(alice.settingsRequest("manual").uri("sip:nothing@mcptt.example"), 404);
  }

  @Test
  void namesTheFaultInABodyAndResolvesNoEntity() {
    Ue alice = user("alice").register();
    assertThat(alice.ask(alice.settingsRequest("some\"times"), 400).warning())
        .contains("answer-mode");
    Sip entity =
        alice
            .settingsRequest("&e;")
            .replace("<poc-settings ", "<!DOCTYPE p [<!ENTITY e \"manual\">]><poc-settings ");
    assertThat(alice.ask(entity, 400).warning()).containsAnyOf("DOCTYPE", "DTD");
    assertThat(
            alice
                .ask(alice.settingsRequest("manual").replace("\"Normal\"", "\"Encrypted\""), 403)
                .warning())
        .startsWith("140 ");
  }
}
