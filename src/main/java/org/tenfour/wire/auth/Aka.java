package org.tenfour.wire.auth;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.OptionalLong;
import org.tenfour.wire.MalformedException;

/**
 * AKA for one subscriber (TS 33.102 6.3), in the form of RFC 3310: a nonce is RAND and AUTN in
 * base64, and the digest password is RES.
 *
 * <p>A client reads {@link #sequenceOf} the nonce. If that is above the highest it has seen, it
 * answers with {@link #res}; if not, with the empty password and {@link #auts}.
 */
public final class Aka {
  public static final int RAND_LENGTH = Milenage.BLOCK;
  public static final long MAX_SEQUENCE = (1L << 48) - 1;

  private static final int SQN = 6;
  private static final int AMF = 2;
  private static final int MAC = 8;
  private static final int NONCE = RAND_LENGTH + SQN + AMF + MAC;

  private final byte[] k;
  private final byte[] opc;

  /** The keys have 32 hex digits each. */
  public Aka(String k, String opc) {
    this.k = key("K", k);
    this.opc = key("OPc", opc);
  }

  /** The network's challenge. */
  public String nonce(byte[] rand, long sequence, short amf) {
    Milenage milenage = new Milenage(k, opc, rand);
    byte[] sqn = sqn(sequence);
    byte[] field = ByteBuffer.allocate(AMF).putShort(amf).array();
    ByteBuffer nonce = ByteBuffer.allocate(NONCE).put(rand);
    nonce.put(Milenage.xor(sqn, milenage.f5())).put(field).put(milenage.f1(sqn, field));
    return Base64.getEncoder().encodeToString(nonce.array());
  }

  /** The RAND in a nonce. */
  public static byte[] rand(String nonce) {
    return Arrays.copyOf(decode("nonce", nonce, NONCE), RAND_LENGTH);
  }

  /** The digest password for a nonce. */
  public byte[] res(String nonce) {
    return milenage(nonce).f2();
  }

  /** The sequence number in AUTN; empty when the network does not know the subscriber's keys. */
  public OptionalLong sequenceOf(String nonce) {
    Milenage milenage = milenage(nonce);
    ByteBuffer autn = ByteBuffer.wrap(decode("nonce", nonce, NONCE)).position(RAND_LENGTH);
    byte[] sqn = Milenage.xor(take(autn, SQN), milenage.f5());
    byte[] amf = take(autn, AMF);
    return verified(sqn, milenage.f1(sqn, amf), take(autn, MAC));
  }

  /** The client's request to resynchronise, given the highest sequence number that it has seen. */
  public String auts(String nonce, long highest) {
    Milenage milenage = milenage(nonce);
    byte[] sqn = sqn(highest);
    ByteBuffer auts = ByteBuffer.allocate(SQN + MAC);
    auts.put(Milenage.xor(sqn, milenage.f5Star())).put(milenage.f1Star(sqn, new byte[AMF]));
    return Base64.getEncoder().encodeToString(auts.array());
  }

  /** The client's sequence number in AUTS; empty when the client does not know the keys. */
  public OptionalLong sequenceOfAuts(String nonce, String auts) {
    Milenage milenage = milenage(nonce);
    ByteBuffer token = ByteBuffer.wrap(decode("auts", auts, SQN + MAC));
    byte[] sqn = Milenage.xor(take(token, SQN), milenage.f5Star());
    return verified(sqn, milenage.f1Star(sqn, new byte[AMF]), take(token, MAC));
  }

  private Milenage milenage(String nonce) {
    return new Milenage(k, opc, rand(nonce));
  }

  private static OptionalLong verified(byte[] sqn, byte[] expectedMac, byte[] mac) {
    return MessageDigest.isEqual(expectedMac, mac)
        ? OptionalLong.of(ByteBuffer.allocate(Long.BYTES).put(Long.BYTES - SQN, sqn).getLong())
        : OptionalLong.empty();
  }

  private static byte[] sqn(long sequence) {
    byte[] bytes = ByteBuffer.allocate(Long.BYTES).putLong(sequence).array();
    return Arrays.copyOfRange(bytes, Long.BYTES - SQN, Long.BYTES);
  }

  private static byte[] take(ByteBuffer from, int length) {
    byte[] bytes = new byte[length];
    from.get(bytes);
    return bytes;
  }

  private static byte[] key(String name, String hex) {
    if (hex.length() != 2 * Milenage.BLOCK || !hex.chars().allMatch(HexFormat::isHexDigit)) {
      throw new MalformedException("the AKA key " + name + " is not 32 hex digits");
    }
    return HexFormat.of().parseHex(hex);
  }

  private static byte[] decode(String name, String base64, int minimum) {
    byte[] bytes;
    try {
      bytes = Base64.getDecoder().decode(base64);
    } catch (IllegalArgumentException e) {
      throw new MalformedException("the AKA " + name + " is not base64", e);
    }
    if (bytes.length < minimum) {
      throw new MalformedException("the AKA " + name + " is shorter than " + minimum + " bytes");
    }
    return bytes;
  }
}
