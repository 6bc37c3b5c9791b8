package org.tenfour.audio;

import java.io.IOException;
import java.nio.ByteBuffer;

/** What a WAV file's "fmt " chunk says about its samples. */
record WavFormat(int encoding, int channels, int rate, int sampleOctets) {
  private static final int PCM = 1;
  private static final int FLOAT = 3;
  private static final int A_LAW = 6;
  private static final int MU_LAW = 7;
  private static final int EXTENSIBLE = 0xFFFE;
  private static final int MIN_RATE = 4_000;
  private static final int MAX_RATE = 384_000;

  static WavFormat read(ByteBuffer chunk) throws IOException {
    if (chunk.limit() < 16) {
      throw new IOException("its format chunk is cut short");
    }
    int encoding = Short.toUnsignedInt(chunk.getShort(0));
    if (encoding == EXTENSIBLE && chunk.limit() >= 26) {
      encoding = Short.toUnsignedInt(chunk.getShort(24));
    }
    int channels = Short.toUnsignedInt(chunk.getShort(2));
    int rate = chunk.getInt(4);
    int bits = Short.toUnsignedInt(chunk.getShort(14));
    boolean known =
        switch (encoding) {
          case PCM -> bits >= 8 && bits <= 32;
          case FLOAT -> bits == 32 || bits == 64;
          case A_LAW, MU_LAW -> bits == 8;
          default -> false;
        };
    if (!known) {
      throw new IOException(
          "its encoding (format %d, %d bits) is not PCM, float, A-law or mu-law"
              .formatted(encoding, bits));
    }
    if (channels == 0) {
      throw new IOException("it has no channels");
    }
    if (rate < MIN_RATE || rate > MAX_RATE) {
      throw new IOException(
          "its rate of %d Hz is outside %d to %d Hz".formatted(rate, MIN_RATE, MAX_RATE));
    }
    return new WavFormat(encoding, channels, rate, (bits + 7) / 8);
  }

  int frameOctets() {
    return channels * sampleOctets;
  }

  /** Reads one sample of each channel and gives their mean, between -1 and 1. */
  float nextMono(ByteBuffer data) {
    double sum = 0;
    for (int channel = 0; channel < channels; channel++) {
      sum += next(data);
    }
    return Double.isNaN(sum) ? 0 : (float) Math.max(-1, Math.min(1, sum / channels));
  }

  private double next(ByteBuffer data) {
    return switch (encoding) {
      case FLOAT -> sampleOctets == 4 ? data.getFloat() : data.getDouble();
      case A_LAW -> expandALaw(data.get() ^ 0x55) / 32768.0;
      case MU_LAW -> expandMuLaw(~data.get()) / 32768.0;
      default -> nextInteger(data) / 2147483648.0;
    };
  }

  private int nextInteger(ByteBuffer data) {
    int value = 0;
    for (int i = 0; i < sampleOctets; i++) {
      value = (value >>> 8) | (data.get() << 24);
    }
    // Only 8-bit samples are unsigned.
    return sampleOctets == 1 ? value ^ Integer.MIN_VALUE : value;
  }

  /** ITU-T G.711 table 1. */
  private static int expandALaw(int code) {
    int segment = (code >> 4) & 7;
    int step = ((code & 0x0F) << 4) + 8;
    int magnitude = segment == 0 ? step : (step + 0x100) << (segment - 1);
    return (code & 0x80) != 0 ? magnitude : -magnitude;
  }

  /** ITU-T G.711 table 2. */
  private static int expandMuLaw(int code) {
    int magnitude = ((((code & 0x0F) << 3) + 0x84) << ((code >> 4) & 7)) - 0x84;
    return (code & 0x80) != 0 ? -magnitude : magnitude;
  }
}
