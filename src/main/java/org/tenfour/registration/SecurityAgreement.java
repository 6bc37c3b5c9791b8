package org.tenfour.registration;

import io.micrometer.core.instrument.MeterRegistry;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import org.tenfour.refusal.Refusal;
import org.tenfour.refusal.RefusedException;
import org.tenfour.wire.auth.SecurityMechanism;

/** The server's side of RFC 3329 2.3.1. It offers TLS, and does not insist on its use. */
@Singleton
public final class SecurityAgreement {
  private static final List<SecurityMechanism> OFFERED =
      List.of(new SecurityMechanism("tls", Map.of("q", "0.1")));

  private final MeterRegistry meters;

  @Inject
  public SecurityAgreement(MeterRegistry meters) {
    this.meters = meters;
  }

  /** The value of Security-Server, which goes into every 401 to a REGISTER. */
  public String securityServer() {
    return SecurityMechanism.header(OFFERED);
  }

  /**
   * For any request, authenticated or not.
   *
   * @param securityVerify the values of its Security-Verify headers
   * @throws RefusedException 494 when there are some and they are not what we offer
   */
  public void check(List<String> securityVerify) {
    if (!securityVerify.isEmpty() && !SecurityMechanism.read(securityVerify).equals(OFFERED)) {
      throw refuse("mismatch", "Security-Verify differs from Security-Server");
    }
  }

  /**
   * For a REGISTER that has passed authentication, and so has seen our offer.
   *
   * @param requiresSecAgree whether Require or Proxy-Require lists sec-agree
   * @throws RefusedException 494 as {@link #check}, and when a needed Security-Verify is missing
   */
  public void checkAuthenticated(boolean requiresSecAgree, List<String> securityVerify) {
    check(securityVerify);
    if (requiresSecAgree && securityVerify.isEmpty()) {
      throw refuse("unverified", "sec-agree is required but Security-Verify is missing");
    }
  }

  private RefusedException refuse(String what, String cause) {
    meters.counter("tenfour.security-agreement." + what).increment();
    return new Refusal(494, cause).with("Security-Server", securityServer()).exception();
  }
}
