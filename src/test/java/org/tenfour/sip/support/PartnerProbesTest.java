package org.tenfour.sip.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetAddress;
import java.net.ServerSocket;
import java.time.Duration;
import org.jboss.arquillian.container.test.api.Deployment;
import org.jboss.arquillian.junit5.container.annotation.ArquillianTest;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tenfour.lab.EmbeddedContainer;
import org.tenfour.lab.Identity;
import org.tenfour.lab.InContainer;
import org.tenfour.lab.Lab;
import org.tenfour.lab.PartnerSystem;

@ArquillianTest
class PartnerProbesTest extends InContainer {
  private static final Duration INTERVAL = Duration.ofSeconds(10);
  private static final Duration TIMEOUT = Duration.ofSeconds(5);

  @Deployment
  static WebArchive deployment() {
    return EmbeddedContainer.application("partner.probe-interval=10s").addClass(Arrivals.class);
  }

  private long gauge(PartnerSystem partner) {
    return lab.gauge("tenfour_partner_up{partner=\"" + partner.domain + "\"}");
  }

  private static void wasAnnounced(PartnerSystem partner, Boolean... restarted) {
    Lab.eventually()
        .untilAsserted(
            () ->
                assertThat(
                        Arrivals.SEEN.stream()
                            .filter(up -> up.domain().equals(partner.domain))
                            .map(PartnerUp::restarted))
                    .containsExactly(restarted));
  }

  @ParameterizedTest
  @ValueSource(strings = {"UDP", "TCP"})
  void aSilentPartnerIsDownUntilItAnswersAgain(String transport) {
    PartnerSystem county = partner(transport);
    assertThat(gauge(county)).isOne();
    county.probeAnswer = 0;
    lab.expire(INTERVAL);
    Lab.eventually().until(() -> county.probes() == 2);
    lab.expire(TIMEOUT);
    assertThat(county.awaitState("down")).contains("no answer to OPTIONS");
    assertThat(gauge(county)).isZero();

    county.probeAnswer = 405;
    lab.expire(INTERVAL);
    county.awaitState("up");
    wasAnnounced(county, false, false);
  }

  @Test
  void aPartnersOwnRequestMakesItUp() {
    PartnerSystem county = stranger(unique("county") + ".example", "UDP", null);
    county.probeAnswer = 503;
    county.enrol().awaitState("down");
    assertThat(county.probe().header("Tenfour-Start")).isNotBlank();
    assertThat(lab.get("partners")).contains("\"state\":\"up\"");
    wasAnnounced(county, false);
  }

  @Test
  void aRestartBetweenTwoProbesIsSeenByEitherSidesProbe() {
    PartnerSystem county = partner("UDP");
    county.probe();
    county.stop();
    county.start();
    lab.expire(INTERVAL);
    wasAnnounced(county, false, true);
    county.stop();
    county.start();
    county.probe();
    wasAnnounced(county, false, true, true);
  }

  @Test
  void aHandshakeThatStallsIsGivenUp() throws Exception {
    PartnerSystem county = stranger(unique("county") + ".example", "UDP", null);
    try (ServerSocket mute = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      lab.put(
          "partners/" + county.domain,
          "{"
              + Identity.authority().field()
              + "'address':'sips:127.0.0.1:"
              + mute.getLocalPort()
              + "'}");
      lab.expire(Duration.ofSeconds(4));
      assertThat(county.awaitState("down")).contains("no connection within 4 s");
    }
  }

  @Test
  void aDeletedPartnerIsLeftAlone() {
    PartnerSystem county = partner("TCP");
    assertThat(county.connections()).isOne();
    lab.delete("partners/" + county.domain);
    lab.expire(TIMEOUT);
    Lab.eventually().until(() -> county.connections() == 0);
    assertThat(lab.clock().hasTimerWithin(INTERVAL)).isFalse();
    assertThat(county.probe().status()).isEqualTo(403);
    assertThat(lab.get("partners")).doesNotContain(county.domain);
  }
}
