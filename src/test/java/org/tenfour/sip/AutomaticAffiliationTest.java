package org.tenfour.sip;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import org.jboss.arquillian.container.test.api.Deployment;
import org.jboss.arquillian.junit5.container.annotation.ArquillianTest;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.junit.jupiter.api.Test;
import org.tenfour.lab.Bodies;
import org.tenfour.lab.EmbeddedContainer;
import org.tenfour.lab.InContainer;
import org.tenfour.lab.Lab;
import org.tenfour.lab.Sip;
import org.tenfour.lab.Ue;

/** TS 24.379 9.2.2.2.15. */
@ArquillianTest
class AutomaticAffiliationTest extends InContainer {
  @Deployment
  static WebArchive deployment() {
    return EmbeddedContainer.application();
  }

  @Test
  void affiliatesOnceAtEachLogOn() {
    Ue alice = configured("", group).register();
    putGroup(group, "", member(alice));
    alice.ask(alice.settingsRequest("manual").set("Expires", 0), 200);
    assertThat(affiliated(group)).doesNotContain(alice.id);

    Sip settings = alice.ask(alice.settingsRequest("manual"), 200);
    assertThat(affiliated(group)).contains(alice.id);

    alice.ask(alice.affiliationRequest("1"), 200);
    alice.ask(
        alice.settingsRequest("automatic").add("SIP-If-Match", settings.header("SIP-ETag")), 200);
    alice.register().ask(alice.settingsRequest("manual"), 200);
    assertThat(affiliated(group)).doesNotContain(alice.id);

    assertThat(alice.register(alice.registerRequest().set("Expires", 0)).status()).isEqualTo(200);
    alice.register().ask(alice.settingsRequest("manual"), 200);
    assertThat(affiliated(group)).contains(alice.id);
  }

  @Test
  void affiliatesAClientThatRegistersWithItsId() {
    Ue alice = configured("", group);
    putGroup(group, "", member(alice));
    registerWithId(alice);
    Lab.eventually().until(() -> affiliated(group).contains(alice.id));

    String tag = alice.ask(alice.affiliationRequest("1"), 200).header("SIP-ETag");
    registerWithId(alice);
    // A PUBLISH waits its turn behind whatever the REGISTER has begun.
    Sip refresh = alice.request("PUBLISH").add("Event", "presence").add("Expires", Ue.FOREVER);
    alice.ask(refresh.add("SIP-If-Match", tag), 200);
    assertThat(affiliated(group)).doesNotContain(alice.id);
  }

  @Test
  void takesOnlyGroupsOfWhichTheUserIsAMemberUpToN2() {
    String foreign = unique("foreign");
    String extra = unique("extra");
    String[] held = {unique("held"), unique("held")};
    Ue alice = configured("'maxAffiliations':3,", foreign, group, extra).register();
    putGroup(foreign, "");
    Stream.of(group, extra, held[0], held[1]).forEach(name -> putGroup(name, "", member(alice)));
    handset(alice.name, "UDP").ready(held);

    alice.ask(alice.settingsRequest("manual"), 200);
    assertThat(affiliated(group)).contains(alice.clientId);
    assertThat(affiliated(foreign) + affiliated(extra)).doesNotContain(alice.id);
  }

  private Ue configured(String fields, String... groups) {
    String ids = String.join("@" + Lab.DOMAIN + "','sip:", groups);
    return user("alice", fields, "'implicitAffiliations':['" + Lab.id(ids) + "'],");
  }

  private String affiliated(String name) {
    return lab.get("groups/" + name + "/affiliations");
  }

  private static void registerWithId(Ue ue) {
    Sip request = ue.registerRequest().body(Bodies.INFO, Bodies.info(Bodies.client(ue.clientId)));
    assertThat(ue.register(request).status()).isEqualTo(200);
  }
}
