package org.tenfour.registration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;
import static org.tenfour.registration.Site.refusalOf;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tenfour.refusal.Refusal;

class SecurityAgreementTest {
  private final SecurityAgreement agreement = new SecurityAgreement(new SimpleMeterRegistry());

  @Test
  void acceptsItsOwnOfferAndClientsThatDoNotNegotiate() {
    assertThatNoException()
        .isThrownBy(
            () -> {
              agreement.checkAuthenticated(true, List.of(agreement.securityServer()));
              agreement.checkAuthenticated(true, List.of("TLS ; q = 0.1"));
              agreement.checkAuthenticated(false, List.of());
            });
  }

  @ParameterizedTest
  @ValueSource(strings = {"tls", "tls;q=0.2", "digest;q=0.1", "tls;q=0.1, digest"})
  void refusesAnAlteredOffer(String verify) {
    Refusal refusal = refusalOf(() -> agreement.check(List.of(verify)));

    assertThat(refusal.status()).isEqualTo(494);
    assertThat(refusal.headers()).containsEntry("Security-Server", "tls;q=0.1");
  }

  @Test
  void refusesARequiredAgreementThatIsNotVerified() {
    assertThat(refusalOf(() -> agreement.checkAuthenticated(true, List.of())).status())
        .isEqualTo(494);
  }
}
