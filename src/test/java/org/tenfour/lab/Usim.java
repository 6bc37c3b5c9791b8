package org.tenfour.lab;

import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import javax.crypto.Cipher;
import javax.crypto.spec.SecretKeySpec;
import org.assertj.core.api.Assertions;

/** Answers challenges: digest (RFC 7616) and AKAv1-MD5 (RFC 3310, with Milenage by TS 35.206). */
public final class Usim {
  public static final String K = "000102030405060708090a0b0c0d0e0f";
  public static final String OPC = "f0e0d0c0b0a090807060504030201000";
  private static final HexFormat HEX = HexFormat.of();

  private Usim() {}

  /** The value of the Authorization header. An AKA challenge must prove the network. */
  public static String answer(String challenge, Sip request, String user, String password) {
    String nonce = Sip.find(challenge, "nonce=\"([^\"]+)\"");
    String realm = Sip.find(challenge, "realm=\"([^\"]+)\"");
    String algorithm = Sip.find(challenge, "algorithm=([\\w-]+)");
    String uri = request.startLine().split(" ")[1];
    String hash = algorithm.equals("SHA-256") ? algorithm : "MD5";
    String secret =
        algorithm.startsWith("AKA")
            ? new String(res(nonce), StandardCharsets.ISO_8859_1)
            : password;
    String response =
        hash(
            hash,
            hash(hash, user + ":" + realm + ":" + secret)
                + ":"
                + nonce
                + ":00000001:lab:auth:"
                + hash(hash, request.method() + ":" + uri));
    return "Digest username=\"%s\", realm=\"%s\", nonce=\"%s\", uri=\"%s\", response=\"%s\", algorithm=%s, qop=auth, nc=00000001, cnonce=\"lab\""
        .formatted(user, realm, nonce, uri, response, algorithm);
  }

  private static byte[] res(String nonce) {
    byte[] bytes = Base64.getDecoder().decode(nonce);
    byte[] opc = HEX.parseHex(OPC);
    byte[] temp = aes(xor(Arrays.copyOf(bytes, 16), opc));
    byte[] in2 = xor(temp, opc);
    in2[15] ^= 1;
    byte[] out2 = xor(aes(in2), opc);
    byte[] in1 = new byte[16];
    for (int i = 0; i < 16; i++) {
      in1[i] = (byte) (bytes[16 + i % 8] ^ (i % 8 < 6 ? out2[i % 8] : 0)); // SQN and AMF, twice
    }
    byte[] masked = xor(in1, opc);
    byte[] rotated = new byte[16];
    for (int i = 0; i < 16; i++) {
      rotated[i] = masked[(i + 8) % 16];
    }
    Assertions.assertThat(Arrays.copyOfRange(bytes, 24, 32))
        .as("the MAC in AUTN")
        .isEqualTo(Arrays.copyOf(xor(aes(xor(temp, rotated)), opc), 8));
    return Arrays.copyOfRange(out2, 8, 16);
  }

  private static byte[] xor(byte[] one, byte[] other) {
    byte[] out = new byte[16];
    for (int i = 0; i < 16; i++) {
      out[i] = (byte) (one[i] ^ other[i]);
    }
    return out;
  }

  private static byte[] aes(byte[] block) {
    try {
      Cipher cipher = Cipher.getInstance("AES/ECB/NoPadding");
      cipher.init(Cipher.ENCRYPT_MODE, new SecretKeySpec(HEX.parseHex(K), "AES"));
      return cipher.doFinal(block);
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException(e);
    }
  }

  private static String hash(String algorithm, String text) {
    try {
      return HEX.formatHex(
          MessageDigest.getInstance(algorithm).digest(text.getBytes(StandardCharsets.ISO_8859_1)));
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException(e);
    }
  }
}
