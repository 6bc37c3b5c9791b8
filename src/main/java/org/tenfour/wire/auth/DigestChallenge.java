package org.tenfour.wire.auth;

import static org.tenfour.wire.auth.HeaderParameters.quote;
import static org.tenfour.wire.auth.HeaderParameters.required;

import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The value of one WWW-Authenticate or Proxy-Authenticate header (RFC 7616 3.3).
 *
 * @param qop whether qop=auth is offered
 * @param stale the last answer was right but for its nonce
 */
public record DigestChallenge(
    String realm,
    String nonce,
    DigestAlgorithm algorithm,
    boolean qop,
    boolean stale,
    @Nullable String opaque) {

  /** Empty for a scheme, an algorithm or a quality of protection that we cannot answer. */
  public static Optional<DigestChallenge> read(String header) {
    return HeaderParameters.ofDigest(header).flatMap(DigestChallenge::of);
  }

  /**
   * The credentials for one request.
   *
   * @param password in UTF-8; with AKA, RES, or nothing when asking to resynchronise
   * @param count 1 for the first request with this nonce, then one more each time
   * @param cnonce random text of the client's choosing
   */
  public DigestCredentials answer(
      String username, byte[] password, String method, String uri, long count, String cnonce) {
    DigestCredentials.Qop protection =
        qop ? new DigestCredentials.Qop("%08x".formatted(count), cnonce) : null;
    String ha1 = algorithm.ha1(username, realm, password);
    String response = DigestCredentials.response(algorithm, ha1, nonce, protection, method, uri);
    return new DigestCredentials(
        username, realm, nonce, uri, response, algorithm, protection, opaque, null);
  }

  public String header() {
    return "Digest realm="
        + quote(realm)
        + ", nonce="
        + quote(nonce)
        + ", algorithm="
        + algorithm.token()
        + (qop ? ", qop=\"auth\"" : "")
        + (stale ? ", stale=true" : "")
        + (opaque == null ? "" : ", opaque=" + quote(opaque));
  }

  private static Optional<DigestChallenge> of(Map<String, String> given) {
    String qop = given.get("qop");
    if (qop != null
        && HeaderParameters.split(qop, ',').stream().noneMatch("auth"::equalsIgnoreCase)) {
      return Optional.empty();
    }
    return DigestAlgorithm.named(given.get("algorithm"))
        .map(
            algorithm ->
                new DigestChallenge(
                    required(given, "realm"),
                    required(given, "nonce"),
                    algorithm,
                    qop != null,
                    "true".equalsIgnoreCase(given.get("stale")),
                    given.get("opaque")));
  }
}
