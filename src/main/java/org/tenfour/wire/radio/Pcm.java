package org.tenfour.wire.radio;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.tenfour.wire.MalformedException;

/** Linear 16-bit samples, low octet first, as most gateways send them. */
public final class Pcm {
  private Pcm() {}

  /** Reads from position to limit, and moves neither. */
  public static short[] read(ByteBuffer octets) {
    if (octets.remaining() % 2 != 0) {
      throw new MalformedException("16-bit samples cannot fill an odd number of octets");
    }
    short[] samples = new short[octets.remaining() / 2];
    octets.slice().order(ByteOrder.LITTLE_ENDIAN).asShortBuffer().get(samples);
    return samples;
  }

  public static byte[] write(short[] samples) {
    ByteBuffer octets = ByteBuffer.allocate(2 * samples.length).order(ByteOrder.LITTLE_ENDIAN);
    octets.asShortBuffer().put(samples);
    return octets.array();
  }
}
