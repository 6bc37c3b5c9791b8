package org.tenfour.wire.radio;

import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.stream.Stream;

/** The two laws of ITU-T G.711: one octet for each sample at 8 kHz. */
public enum G711 {
  PCMU(0),
  PCMA(8);

  private static final int BIAS = 0x84;
  private static final int MU_LAW_LIMIT = 32_635;
  private static final int EVEN_BITS = 0x55;
  private static final int SIGN = 0x80;

  private final int payloadType;

  G711(int payloadType) {
    this.payloadType = payloadType;
  }

  /** RFC 3551 6. */
  public int payloadType() {
    return payloadType;
  }

  public static Optional<G711> of(int payloadType) {
    return Stream.of(values()).filter(law -> law.payloadType == payloadType).findFirst();
  }

  public byte[] encode(short[] samples) {
    byte[] octets = new byte[samples.length];
    for (int i = 0; i < octets.length; i++) {
      octets[i] = (byte) (this == PCMU ? toMuLaw(samples[i]) : toALaw(samples[i]));
    }
    return octets;
  }

  /** Reads from position to limit, and moves neither. */
  public short[] decode(ByteBuffer octets) {
    short[] samples = new short[octets.remaining()];
    for (int i = 0; i < samples.length; i++) {
      int octet = octets.get(octets.position() + i);
      samples[i] = (short) (this == PCMU ? fromMuLaw(~octet) : fromALaw(octet ^ EVEN_BITS));
    }
    return samples;
  }

  private static int toMuLaw(int sample) {
    int size = Math.min(Math.abs(sample), MU_LAW_LIMIT) + BIAS;
    int segment = segmentOf(size);
    return ~((sample < 0 ? SIGN : 0) | (segment << 4) | ((size >> (segment + 3)) & 0x0F));
  }

  private static int toALaw(int sample) {
    int size = sample < 0 ? ~sample : sample;
    int segment = segmentOf(size);
    int step = (size >> (Math.max(segment, 1) + 3)) & 0x0F;
    return ((sample < 0 ? 0 : SIGN) | (segment << 4) | step) ^ EVEN_BITS;
  }

  /** Segment 0 ends at 255, and each further one at twice as much. */
  private static int segmentOf(int size) {
    return Integer.SIZE - Integer.numberOfLeadingZeros(size >> 8);
  }

  private static int fromMuLaw(int code) {
    int size = ((((code & 0x0F) << 3) + BIAS) << ((code >> 4) & 7)) - BIAS;
    return (code & SIGN) == 0 ? size : -size;
  }

  private static int fromALaw(int code) {
    int segment = (code >> 4) & 7;
    int middle = ((code & 0x0F) << 4) + 8;
    int size = segment == 0 ? middle : (middle + 0x100) << (segment - 1);
    return (code & SIGN) == 0 ? -size : size;
  }
}
