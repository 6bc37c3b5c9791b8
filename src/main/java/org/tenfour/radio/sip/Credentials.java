package org.tenfour.radio.sip;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Optional;
import java.util.UUID;
import java.util.function.Consumer;
import javax.servlet.sip.SipServletRequest;
import javax.servlet.sip.SipServletResponse;
import org.tenfour.directory.SipGateway;
import org.tenfour.sip.support.Headers;
import org.tenfour.wire.MalformedException;
import org.tenfour.wire.auth.DigestAlgorithm;
import org.tenfour.wire.auth.DigestChallenge;

/** Answers a gateway that challenges (RFC 3261 22.2 and 22.3). */
final class Credentials {
  private Credentials() {}

  /**
   * What gives the repeated request its credentials. Empty without a challenge that we can answer.
   */
  static Optional<Consumer<SipServletRequest>> after(
      SipServletResponse response, SipGateway gateway, String linkName) {
    boolean proxy = response.getStatus() == 407;
    String header = proxy ? "Proxy-Authorization" : "Authorization";
    if ((!proxy && response.getStatus() != 401) || gateway.password().isEmpty()) {
      return Optional.empty();
    }
    byte[] password = gateway.password().get().getBytes(UTF_8);
    try {
      return Headers.all(response, proxy ? "Proxy-Authenticate" : "WWW-Authenticate").stream()
          .flatMap(value -> DigestChallenge.read(value).stream())
          .filter(challenge -> challenge.algorithm() != DigestAlgorithm.AKA_V1_MD5)
          .findFirst()
          .map(
              challenge ->
                  request ->
                      request.setHeader(
                          header,
                          challenge
                              .answer(
                                  gateway.username().orElse(linkName),
                                  password,
                                  request.getMethod(),
                                  request.getRequestURI().toString(),
                                  1,
                                  UUID.randomUUID().toString())
                              .header()));
    } catch (MalformedException e) {
      return Optional.empty();
    }
  }
}
