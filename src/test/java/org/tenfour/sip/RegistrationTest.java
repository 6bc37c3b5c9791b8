package org.tenfour.sip;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.jboss.arquillian.container.test.api.Deployment;
import org.jboss.arquillian.junit5.container.annotation.ArquillianTest;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tenfour.lab.EmbeddedContainer;
import org.tenfour.lab.InContainer;
import org.tenfour.lab.Lab;
import org.tenfour.lab.Sip;
import org.tenfour.lab.Ue;
import org.tenfour.lab.Usim;

@ArquillianTest
class RegistrationTest extends InContainer {
  @Deployment
  static WebArchive deployment() {
    return EmbeddedContainer.application("registration.min-expires=60");
  }

  @ParameterizedTest
  @CsvSource({
    "UDP,MD5,''",
    "TCP,SHA-256,''",
    "TLS,MD5,@mcptt.example",
    "UDP,SHA-256,@mcptt.example"
  })
  void acceptsEachDigestOnce(String transport, String algorithm, String suffix) {
    Ue alice = userOn(transport, "alice");
    Sip request = alice.registerRequest();
    String challenge =
        alice.ask(request, 401).headers("WWW-Authenticate").stream()
            .filter(one -> one.contains("algorithm=" + algorithm))
            .findFirst()
            .orElseThrow();
    Sip answer =
        alice
            .again(request)
            .add(
                "Authorization", Usim.answer(challenge, request, alice.name + suffix, Ue.PASSWORD));
    assertThat(alice.ask(answer, 200).header("Contact")).contains(alice.contactUri());

    Ue eve = handset(alice.name, transport);
    eve.ask(eve.registerRequest().add("Authorization", answer.header("Authorization")), 401);
  }

  @Test
  void refusesAWrongPasswordAnUnknownUserAndAnotherUsersAddress() {
    Ue alice = user("alice");
    Ue bob = user("bob");
    Sip request = alice.registerRequest();
    String challenge = alice.ask(request, 401).header("WWW-Authenticate");
    alice.ask(
        alice
            .again(request)
            .add("Authorization", Usim.answer(challenge, request, alice.name, "wrong")),
        403);
    Ue nobody = handset("nobody", "UDP");
    assertThat(nobody.register(nobody.registerRequest()).status()).isEqualTo(403);
    assertThat(alice.register(alice.registerRequest().set("To", "<" + bob.id + ">")).status())
        .isEqualTo(403);
    assertThat(
            alice
                .register(alice.registerRequest().set("To", "<" + Lab.id("nobody") + ">"))
                .status())
        .isEqualTo(403);
  }

  @Test
  void registersAPublicIdentityThatIsNotTheMcpttId() {
    Ue alice = user("alice", "'publicId':'tel:+15550100',");
    Sip ok =
        alice.register(
            alice
                .registerRequest()
                .set("To", "<tel:+1-555-0100>")
                .set("From", "<tel:+15550100>;tag=1"));
    assertThat(ok.header("P-Associated-URI")).isEqualTo("<tel:+15550100>");
  }

  @Test
  void listsEveryClientAndRemovesThemAll() {
    Ue alice = user("alice").register();
    Ue second = handset(alice.name, "TCP");
    assertThat(String.join(",", second.register(second.registerRequest()).headers("Contact")))
        .contains(alice.contactUri(), second.contactUri());
    assertThat(
            alice
                .register(alice.registerRequest().set("Contact", "*").set("Expires", 0))
                .headers("Contact"))
        .isEmpty();
  }

  @Test
  void boundsTheExpiryBothWays() {
    Ue alice = user("alice");
    assertThat(alice.register(alice.registerRequest().set("Expires", 10)).header("Min-Expires"))
        .isEqualTo("60");
    assertThat(alice.register(alice.registerRequest().set("Expires", Ue.FOREVER)).header("Contact"))
        .endsWith(";expires=600000");
    assertThat(
            alice
                .register(
                    alice
                        .registerRequest()
                        .set("Contact", alice.contact() + ";expires=" + Ue.FOREVER))
                .header("Contact"))
        .endsWith(";expires=600000");
  }

  @Test
  void forgetsAClientThatDoesNotRefresh() {
    Ue alice = user("alice");
    alice.register(alice.registerRequest().set("Expires", 100));
    lab.clock().skip(Duration.ofSeconds(90));
    alice.register(alice.registerRequest().set("Expires", 100));
    lab.clock().skip(Duration.ofSeconds(90));
    alice.ask(alice.settingsRequest("automatic"), 200);
    lab.clock().skip(Duration.ofSeconds(10));

    Sip publish = alice.settingsRequest("automatic");
    assertThat(alice.ask(alice.authorised(publish, alice.ask(publish, 401)), 404).warning())
        .startsWith("141 ");
  }

  @Test
  void believesOnlyTheRegisteredFlowOrAChallenge() {
    Ue alice = user("alice").register();
    Ue bob = user("bob").register();
    Ue elsewhere = handset(alice.name, "UDP");
    Sip publish =
        elsewhere.settingsRequest("manual").add("P-Asserted-Identity", "<" + alice.id + ">");
    elsewhere.ask(elsewhere.authorised(publish, elsewhere.ask(publish, 401)), 200);
    bob.ask(bob.settingsRequest("manual").set("From", "<" + alice.id + ">;tag=1"), 401);
    bob.ask(
        bob.settingsRequest("manual").add("P-Preferred-Identity", "\"A\" <" + alice.id + ">"), 401);
    bob.ask(
        bob.settingsRequest("manual").add("P-Preferred-Identity", "<tel:+1555>, <" + bob.id + ">"),
        200);
    bob.ask(
        bob.settingsRequest("manual").set("From", "<sip:anonymous@anonymous.invalid>;tag=1"), 200);
  }

  @Test
  void negotiatesSecurity() {
    Ue alice = userOn("TLS", "alice");
    Sip request = alice.registerRequest().add("Require", "sec-agree").add("Security-Client", "tls");
    Sip challenge = alice.ask(request, 401);
    Sip altered =
        alice.ask(alice.authorised(request, challenge).add("Security-Verify", "digest"), 494);
    assertThat(altered.header("Security-Server")).isEqualTo(challenge.header("Security-Server"));
    alice.ask(
        alice
            .authorised(request, challenge)
            .add("Security-Verify", challenge.header("Security-Server")),
        200);
    assertThat(alice.register(alice.registerRequest().add("Require", "sec-agree")).status())
        .isEqualTo(494);
  }

  @Test
  void namesWhatItDoesNotSupport() {
    Ue alice = user("alice").register();
    assertThat(
            alice
                .ask(alice.registerRequest().add("Require", "teleport"), 420)
                .header("Unsupported"))
        .isEqualTo("teleport");
    assertThat(alice.ask(alice.request("FETCH"), 405).header("Allow")).contains("INVITE");
    assertThat(alice.ask(alice.subscribeRequest("reg"), 489).header("Allow-Events"))
        .contains("presence", "poc-settings");
  }
}
