package org.tenfour.wire.rtp;

import java.nio.ByteBuffer;

/** Runs of bits in a buffer, most significant first, addressed from the buffer's index 0. */
final class Bits {
  private Bits() {}

  /** Reads 1 to 8 bits. */
  static int get(ByteBuffer in, int bit, int count) {
    int end = (bit & 7) + count;
    int window = (in.get(bit >> 3) & 0xFF) << 8 | (end > 8 ? in.get((bit >> 3) + 1) & 0xFF : 0);
    return (window >> (16 - end)) & ((1 << count) - 1);
  }

  /** Writes 1 to 8 bits and clears the rest of the last octet, so runs are written in order. */
  static void put(ByteBuffer out, int bit, int count, int value) {
    int used = bit & 7;
    int window = value << (16 - used - count);
    int kept = out.get(bit >> 3) & (0xFF00 >> used);
    out.put(bit >> 3, (byte) (kept | window >> 8));
    if (used + count > 8) {
      out.put((bit >> 3) + 1, (byte) window);
    }
  }

  static void copy(ByteBuffer in, int from, ByteBuffer out, int to, int count) {
    for (int done = 0; done < count; done += 8) {
      int run = Math.min(8, count - done);
      put(out, to + done, run, get(in, from + done, run));
    }
  }

  static int octets(int bits) {
    return (bits + 7) >> 3;
  }
}
