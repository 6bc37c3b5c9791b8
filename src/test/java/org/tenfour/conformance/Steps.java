package org.tenfour.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import org.tenfour.lab.Lab;
import org.tenfour.lab.Sip;
import org.tenfour.lab.Ue;
import org.tenfour.lab.Usim;

/** What the cases of TS 36.579-3 share. */
final class Steps {
  private static final String SECURITY_CLIENT =
      "ipsec-3gpp;alg=hmac-sha-1-96;spi-c=1;spi-s=2;port-c=5062;port-s=5064, tls";

  private Sip request;
  private Sip message;

  private Steps() {}

  static void step(Object number, Runnable action) {
    try {
      action.run();
    } catch (AssertionError | RuntimeException e) {
      throw new AssertionError("Step " + number + " fails: " + e.getMessage(), e);
    }
  }

  /** The four steps of a registration with AKA, which two void ones follow. */
  static void registration(Ue ue, int first) {
    new Steps().register(ue, first);
  }

  private void register(Ue ue, int first) {
    String privateId = ue.name + "@" + Lab.DOMAIN;
    step(
        first,
        () ->
            request =
                ue.link.send(
                    ue.registerRequest()
                        .uri(Ue.PSI)
                        .add("Require", "sec-agree")
                        .add("Proxy-Require", "sec-agree")
                        .add("Supported", "path")
                        .add("Security-Client", SECURITY_CLIENT)
                        .add(
                            "Authorization",
                            "Digest username=\"%s\",realm=\"%s\",uri=\"%s\",nonce=\"\",response=\"\""
                                .formatted(privateId, Lab.DOMAIN, Ue.PSI))));
    step(
        first + 1,
        () -> {
          message = ue.link.expect("SIP/2.0 401");
          assertThat(message.header("WWW-Authenticate"))
              .contains("algorithm=AKAv1-MD5", "realm=\"mcptt.example\"", "qop=\"auth\"");
          assertThat(message.header("Security-Server")).startsWith("tls");
        });
    step(
        first + 2,
        () ->
            ue.link.send(
                ue.again(request)
                    .add("Security-Verify", message.header("Security-Server"))
                    .set(
                        "Authorization",
                        Usim.answer(
                            message.header("WWW-Authenticate"), request, privateId, null))));
    step(
        first + 3,
        () -> {
          Sip ok = ue.link.expect("SIP/2.0 200");
          assertThat(ok.header("P-Associated-URI")).isEqualTo("<" + ue.id + ">");
          assertThat(ok.header("Contact"))
              .contains(ue.contactUri(), "+g.3gpp.mcptt", Ue.ICSI_TAG, "expires=600000");
        });
  }

  /** What the default INVITE of TS 36.579-1 has, whichever function sends it. */
  static void checkInvite(Sip invite) {
    assertThat(invite.headers("Accept-Contact"))
        .containsExactly(
            "*;+g.3gpp.mcptt;require;explicit", "*;" + Ue.ICSI_TAG + ";require;explicit");
    assertThat(invite.header("Contact")).contains(";+g.3gpp.mcptt", Ue.ICSI_TAG);
    assertThat(invite.header("P-Asserted-Service")).isEqualTo(Ue.ICSI);
    assertThat(String.join(",", invite.headers("Supported"))).contains("timer", "100rel");
    assertThat(invite.header("Session-Expires")).isEqualTo("1800");
    assertThat(invite.header("Content-Type")).startsWith("multipart/mixed");
    assertThat(invite.element("session-type")).isEqualTo("prearranged");
    assertThat(invite.body()).contains("i=speech", "AMR-WB/16000", "mc_queueing", "mc_priority=15");
  }

  /** A 200 from a focus that grants the implicit floor request. */
  static void checkGrant(Sip ok, String identity) {
    assertThat(ok.header("Contact"))
        .startsWith("<" + identity + ";gr=")
        .contains(";isfocus", ";+g.3gpp.mcptt", Ue.ICSI_TAG);
    assertThat(ok.header("Require")).isEqualTo("timer");
    assertThat(ok.header("Session-Expires")).isEqualTo("1800;refresher=uac");
    assertThat(ok.body())
        .contains(
            "i=speech",
            "AMR-WB/16000",
            "mc_queueing",
            "mc_priority=15",
            "mc_granted",
            "mc_implicit_request");
  }
}
