package org.tenfour.directory;

import static org.apache.commons.codec.digest.DigestUtils.md5Hex;
import static org.apache.commons.codec.digest.DigestUtils.sha256Hex;

import org.jspecify.annotations.Nullable;

/** What a user proves their identity with. A user with neither kind cannot register. */
public record Credentials(@Nullable Digests digests, @Nullable AkaKeys aka) {
  /**
   * H(user:realm:password) in hex, for each hash and for both digest user names: plain is {@code
   * alice}, qualified is {@code alice@DOMAIN}.
   */
  public record Digests(
      String md5Plain, String md5Qualified, String sha256Plain, String sha256Qualified) {
    /** The realm is the domain. */
    static Digests of(String user, String domain, String password) {
      String plain = user + ":" + domain + ":" + password;
      String qualified = user + "@" + domain + ":" + domain + ":" + password;
      return new Digests(md5Hex(plain), md5Hex(qualified), sha256Hex(plain), sha256Hex(qualified));
    }

    @Override
    public String toString() {
      return "Digests[hidden]";
    }
  }

  /** The Milenage keys, as 32 hex digits each. */
  public record AkaKeys(String k, String opc) {
    @Override
    public String toString() {
      return "AkaKeys[hidden]";
    }
  }
}
