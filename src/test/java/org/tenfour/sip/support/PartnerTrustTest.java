package org.tenfour.sip.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jboss.arquillian.container.test.api.Deployment;
import org.jboss.arquillian.junit5.container.annotation.ArquillianTest;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tenfour.lab.EmbeddedContainer;
import org.tenfour.lab.Identity;
import org.tenfour.lab.InContainer;
import org.tenfour.lab.Lab;
import org.tenfour.lab.PartnerSystem;
import org.tenfour.lab.Port;
import org.tenfour.lab.Sip;
import org.tenfour.lab.Ue;

/** Who is taken for a partner, and what a partner may speak for. */
@ArquillianTest
class PartnerTrustTest extends InContainer {
  private static final String SERVERS_ONLY = "this service identity serves other servers only";
  private static final Duration LASTING = Duration.ofDays(200);

  private final String domain = unique("county") + ".example";

  @Deployment
  static WebArchive deployment() {
    return EmbeddedContainer.application().addClass(TrialServlet.class);
  }

  @ParameterizedTest
  @ValueSource(strings = {"INVITE", "MESSAGE", "PUBLISH", "SUBSCRIBE", "OPTIONS"})
  void aClientOnAPartnersHostCannotReachAServerToServerIdentity(String method) {
    PartnerSystem county = partner("UDP");
    Ue alice = user("alice").register();
    for (String service :
        List.of(PartnerSystem.SERVER_CONTROLLING, PartnerSystem.SERVER_TERMINATING + ";gr=1")) {
      Sip forged = county.request(method, service).set("Via", alice.via()).add("Event", "presence");
      assertThat(alice.ask(forged, 403).warning()).isEqualTo(SERVERS_ONLY);
    }
  }

  @Test
  void anotherHostIsNoPartner() {
    PartnerSystem county = stranger(domain, "UDP", null);
    assertThat(county.probe().warning()).isEqualTo(SERVERS_ONLY);
    try (Port elsewhere = new Port("127.0.0.2")) {
      lab.put("partners/" + domain, "{'address':'sip:127.0.0.2:" + elsewhere.number() + "'}");
      assertThat(elsewhere.receive()).asString().startsWith("OPTIONS ");
      assertThat(county.probe().warning()).isEqualTo(SERVERS_ONLY);
    }
    lab.put("partners/" + domain, "{'address':'sip:localhost:" + county.port + "'}");
    Lab.eventually().until(() -> county.probes() > 0);
    assertThat(county.probe().status()).isEqualTo(200);
  }

  @Test
  void aPartnerSpeaksOnlyForItsOwnDomain() throws Exception {
    PartnerSystem county = partner("TCP");
    PartnerSystem neighbour = partner("UDP");
    Identity own = Identity.selfSigned(domain);
    PartnerSystem secure = stranger(domain, "TLS", own.towards(lab)).enrol(own.field());
    secure.awaitState("up");
    Map<PartnerSystem, List<String>> foreign =
        Map.of(
            county,
                List.of(
                    Lab.id("alice"),
                    "sip:dan@elsewhere.example",
                    "tel:+1555",
                    "nobody",
                    secure.id("dan")),
            neighbour, List.of(secure.id("dan")),
            secure, List.of(Lab.id("alice"), county.id("dan")));
    foreign.forEach(
        (sender, identities) -> {
          Dialog dialog = TrialServlet.deployed.start(sender, "INVITE");
          Sip invite = sender.ok("INVITE");
          sender.expect("ACK ");
          int sequence = 0;
          sender.ask(
              sender.inDialog("INFO", ++sequence, invite).add("Subject", sender.id("dan")), 200);
          for (String identity : identities) {
            Sip refusal =
                sender.ask(
                    sender.inDialog("INFO", ++sequence, invite).add("Subject", identity), 403);
            assertThat(refusal.warning()).isEqualTo("a partner speaks only for its own domain");
          }
          dialog.execute(dialog::end);
        });
  }

  @Test
  void overTlsOnlyTheCertificateCounts() throws Exception {
    Identity own = Identity.selfSigned(domain);
    PartnerSystem county = stranger(domain, "TLS", own.towards(lab)).enrol(own.field());
    county.awaitState("up");
    assertThat(county.probe().status()).isEqualTo(200);

    for (String transport : List.of("UDP", "TCP", "TLS")) {
      Ue bare = handset("nobody", transport);
      bare.ask(
          county.request("OPTIONS", PartnerSystem.SERVER_CONTROLLING).set("Via", bare.via()), 403);
    }
    userOn("TLS", "alice").register();

    county.enrol(Identity.selfSigned(domain).field());
    assertThat(county.awaitState("down")).contains("certificate is not trusted");
    assertThat(county.probe().status()).isEqualTo(403);
    assertThat(county.probes()).isEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource({"genuine,up,200", "misnamed,down,403", "expired,down,403", "foreign,down,403"})
  void anAuthorityVouchesOnlyForACertificateThatNamesThePartner(
      String kind, String state, int status) throws Exception {
    Identity authority = Identity.authority();
    Identity shown =
        switch (kind) {
          case "genuine" -> authority.issue(domain, LASTING);
          case "misnamed" -> authority.issue("other.example", LASTING);
          case "expired" -> authority.issue(domain, Duration.ofDays(-1));
          default -> Identity.authority().issue(domain, LASTING);
        };
    PartnerSystem county = stranger(domain, "TLS", shown.towards(lab)).enrol(authority.field());
    county.awaitState(state);
    assertThat(county.probe().status()).isEqualTo(status);
  }
}
