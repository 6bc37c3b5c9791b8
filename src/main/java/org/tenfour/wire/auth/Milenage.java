package org.tenfour.wire.auth;

import java.security.GeneralSecurityException;
import java.util.Arrays;
import javax.crypto.Cipher;
import javax.crypto.spec.SecretKeySpec;
import org.tenfour.wire.MalformedException;

/** The functions of TS 35.206 4.1 for one subscriber and one RAND. For one thread. */
final class Milenage {
  static final int BLOCK = 16;

  private final Cipher kernel;
  private final byte[] opc;
  private final byte[] temp;

  @SuppressWarnings("InsecureCryptoUsage") // the kernel is AES on a single block, by definition
  Milenage(byte[] k, byte[] opc, byte[] rand) {
    if (k.length != BLOCK || opc.length != BLOCK || rand.length != BLOCK) {
      throw new MalformedException("K, OPc and RAND have 128 bits each");
    }
    try {
      kernel = Cipher.getInstance("AES/ECB/NoPadding");
      kernel.init(Cipher.ENCRYPT_MODE, new SecretKeySpec(k, "AES"));
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("this Java runtime has no AES", e);
    }
    this.opc = opc.clone();
    temp = kernel.update(xor(rand, opc));
  }

  /** MAC-A. */
  byte[] f1(byte[] sqn, byte[] amf) {
    return Arrays.copyOfRange(out1(sqn, amf), 0, 8);
  }

  /** MAC-S. */
  byte[] f1Star(byte[] sqn, byte[] amf) {
    return Arrays.copyOfRange(out1(sqn, amf), 8, 16);
  }

  /** RES. */
  byte[] f2() {
    return Arrays.copyOfRange(out(0, 1), 8, 16);
  }

  /** CK. */
  byte[] f3() {
    return out(4, 2);
  }

  /** IK. */
  byte[] f4() {
    return out(8, 4);
  }

  /** AK. */
  byte[] f5() {
    return Arrays.copyOf(out(0, 1), 6);
  }

  /** AK for resynchronisation. */
  byte[] f5Star() {
    return Arrays.copyOf(out(12, 8), 6);
  }

  static byte[] xor(byte[] left, byte[] right) {
    byte[] result = new byte[left.length];
    for (int i = 0; i < result.length; i++) {
      result[i] = (byte) (left[i] ^ right[i]);
    }
    return result;
  }

  private byte[] out1(byte[] sqn, byte[] amf) {
    byte[] in1 = new byte[BLOCK];
    for (int half = 0; half < BLOCK; half += 8) {
      System.arraycopy(sqn, 0, in1, half, 6);
      System.arraycopy(amf, 0, in1, half + 6, 2);
    }
    return xor(kernel.update(xor(temp, rotate(xor(in1, opc), 8))), opc);
  }

  /** OUT2 to OUT5, which differ in the rotation r, here in bytes, and the constant c. */
  private byte[] out(int r, int c) {
    byte[] block = rotate(xor(temp, opc), r);
    block[BLOCK - 1] ^= (byte) c;
    return xor(kernel.update(block), opc);
  }

  private static byte[] rotate(byte[] block, int bytes) {
    byte[] result = new byte[BLOCK];
    for (int i = 0; i < BLOCK; i++) {
      result[i] = block[(i + bytes) % BLOCK];
    }
    return result;
  }
}
