package org.tenfour.client.sip;

import java.security.SecureRandom;
import java.util.HexFormat;

/** Unguessable values for tags, branches and Call-IDs. */
public final class Tokens {
  private static final SecureRandom RANDOM = new SecureRandom();

  private Tokens() {}

  public static String next() {
    byte[] octets = new byte[12];
    RANDOM.nextBytes(octets);
    return HexFormat.of().formatHex(octets);
  }
}
