package org.tenfour.audio;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The choice of codec, and the checks that keep native code inside its buffers. */
final class Codecs {
  static final int MAX_FRAME_OCTETS = 61;

  /** By frame type, with the header octet. Types 10 to 13 are reserved. */
  private static final int[] FRAME_OCTETS = {
    18, 24, 33, 37, 41, 47, 51, 59, 61, 6, 0, 0, 0, 0, 1, 1
  };

  private static final int QUALITY_BIT = 0x04;
  private static final byte SPEECH_LOST = (14 << 3) | QUALITY_BIT;

  private static @Nullable AmrWb best;

  private Codecs() {}

  static synchronized AmrWb best() {
    if (best == null) {
      best = load();
    }
    return best;
  }

  private static AmrWb load() {
    try {
      return new SystemAmrWb();
    } catch (LinkageError notInstalled) {
      try {
        return new FfmpegAmrWb();
      } catch (LinkageError notBundled) {
        notBundled.addSuppressed(notInstalled);
        throw new IllegalStateException(
            "no AMR-WB codec loads here: install libvo-amrwbenc and libopencore-amrwb", notBundled);
      }
    }
  }

  static void checkMode(int mode) {
    if (mode < 0 || mode > AmrWb.HIGHEST_MODE) {
      throw new IllegalArgumentException("an AMR-WB mode is 0 to 8, not " + mode);
    }
  }

  static void checkSamples(short[] samples) {
    if (samples.length != AmrWb.FRAME_SAMPLES) {
      throw new IllegalArgumentException("a frame has 320 samples, not " + samples.length);
    }
  }

  /** The frame itself when it is whole and marked good, else the frame that says "lost". */
  static byte[] decodable(byte @Nullable [] frame) {
    if (frame != null && frame.length > 0 && (frame[0] & QUALITY_BIT) != 0) {
      int octets = FRAME_OCTETS[(frame[0] >> 3) & 0x0F];
      if (octets > 0 && frame.length >= octets) {
        return Arrays.copyOf(frame, octets);
      }
    }
    return new byte[] {SPEECH_LOST};
  }
}
