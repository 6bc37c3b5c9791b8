package org.tenfour.wire.auth;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The digest algorithms of RFC 7616 and RFC 3310. */
public enum DigestAlgorithm {
  MD5("MD5", "MD5"),
  SHA_256("SHA-256", "SHA-256"),
  AKA_V1_MD5("AKAv1-MD5", "MD5");

  private final String token;
  private final String hash;

  DigestAlgorithm(String token, String hash) {
    this.token = token;
    this.hash = hash;
  }

  /** H(A1) in hex. With AKA the password is RES, which is binary. */
  public String ha1(String username, String realm, byte[] password) {
    MessageDigest digest = digest();
    digest.update((username + ":" + realm + ":").getBytes(UTF_8));
    return HexFormat.of().formatHex(digest.digest(password));
  }

  String token() {
    return token;
  }

  /** The hash, in hex, of the fields joined by colons. */
  String hash(String... fields) {
    return HexFormat.of().formatHex(digest().digest(String.join(":", fields).getBytes(UTF_8)));
  }

  /** A header that names no algorithm means MD5. */
  static Optional<DigestAlgorithm> named(@Nullable String token) {
    return token == null
        ? Optional.of(MD5)
        : Arrays.stream(values()).filter(known -> known.token.equalsIgnoreCase(token)).findFirst();
  }

  private MessageDigest digest() {
    try {
      return MessageDigest.getInstance(hash);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("this Java runtime has no " + hash, e);
    }
  }
}
