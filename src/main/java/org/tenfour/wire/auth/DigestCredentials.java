package org.tenfour.wire.auth;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.tenfour.wire.auth.HeaderParameters.quote;
import static org.tenfour.wire.auth.HeaderParameters.required;

import java.security.MessageDigest;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.tenfour.wire.MalformedException;

/**
 * The value of one Authorization or Proxy-Authorization header (RFC 7616 3.4, RFC 3310 3.4).
 *
 * @param nonce empty in an IMS client's first request, which only names the user
 * @param qop null in the form of RFC 2069
 * @param auts in base64, when an AKA client asks to resynchronise
 */
public record DigestCredentials(
    String username,
    String realm,
    String nonce,
    String uri,
    String response,
    DigestAlgorithm algorithm,
    @Nullable Qop qop,
    @Nullable String opaque,
    @Nullable String auts) {

  /** What qop=auth adds. The count stays as it was written, since that is what gets hashed. */
  public record Qop(String nc, String cnonce) {
    private static final Pattern COUNT = Pattern.compile("\\p{XDigit}{1,8}");

    public Qop {
      if (!COUNT.matcher(nc).matches()) {
        throw new MalformedException("the Digest nc is not 8 hex digits");
      }
    }

    public long count() {
      return Long.parseLong(nc, 16);
    }
  }

  /** What a client sends before it is challenged (TS 24.229 5.1.1.2). */
  public static DigestCredentials naming(String username, String realm, String uri) {
    return new DigestCredentials(
        username, realm, "", uri, "", DigestAlgorithm.MD5, null, null, null);
  }

  /** Empty for a scheme or an algorithm that we never ask for. */
  public static Optional<DigestCredentials> read(String header) {
    return HeaderParameters.ofDigest(header).flatMap(DigestCredentials::of);
  }

  public DigestCredentials withAuts(String base64) {
    return new DigestCredentials(
        username, realm, nonce, uri, response, algorithm, qop, opaque, base64);
  }

  /** Whether the response comes from someone who knows this H(A1). Takes constant time. */
  public boolean proves(String ha1, String method) {
    return MessageDigest.isEqual(
        response(algorithm, ha1, nonce, qop, method, uri).getBytes(UTF_8),
        response.toLowerCase(Locale.ROOT).getBytes(UTF_8));
  }

  public String header() {
    return "Digest username="
        + quote(username)
        + ", realm="
        + quote(realm)
        + ", nonce="
        + quote(nonce)
        + ", uri="
        + quote(uri)
        + ", response="
        + quote(response)
        + (nonce.isEmpty() ? "" : ", algorithm=" + algorithm.token())
        + (qop == null ? "" : ", qop=auth, nc=" + qop.nc() + ", cnonce=" + quote(qop.cnonce()))
        + (opaque == null ? "" : ", opaque=" + quote(opaque))
        + (auts == null ? "" : ", auts=" + quote(auts));
  }

  /** The response stays out of logs, where it would allow guessing the password offline. */
  @Override
  public String toString() {
    return "DigestCredentials[" + username + ", " + algorithm + "]";
  }

  static String response(
      DigestAlgorithm algorithm,
      String ha1,
      String nonce,
      @Nullable Qop qop,
      String method,
      String uri) {
    String ha2 = algorithm.hash(method, uri);
    return qop == null
        ? algorithm.hash(ha1, nonce, ha2)
        : algorithm.hash(ha1, nonce, qop.nc(), qop.cnonce(), "auth", ha2);
  }

  private static Optional<DigestCredentials> of(Map<String, String> given) {
    String username = required(given, "username");
    String nonce = given.getOrDefault("nonce", "");
    if (nonce.isEmpty()) {
      return Optional.of(
          naming(username, given.getOrDefault("realm", ""), given.getOrDefault("uri", "")));
    }
    return DigestAlgorithm.named(given.get("algorithm"))
        .map(
            algorithm ->
                new DigestCredentials(
                    username,
                    required(given, "realm"),
                    nonce,
                    required(given, "uri"),
                    required(given, "response"),
                    algorithm,
                    qopOf(given),
                    given.get("opaque"),
                    given.get("auts")));
  }

  private static @Nullable Qop qopOf(Map<String, String> given) {
    String qop = given.getOrDefault("qop", "");
    if (qop.isEmpty()) {
      return null;
    }
    if (!qop.equalsIgnoreCase("auth")) {
      throw new MalformedException("the Digest qop is not auth");
    }
    return new Qop(required(given, "nc"), required(given, "cnonce"));
  }
}
