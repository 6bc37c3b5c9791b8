package org.tenfour.audio;

import org.jspecify.annotations.Nullable;

/**
 * The AMR-WB codec. A coded frame is in storage format (RFC 4867 5.3): one header octet, then the
 * speech bits. An encoder or a decoder serves one stream on one thread at a time.
 */
public interface AmrWb {
  int SAMPLE_RATE = 16_000;
  int FRAME_MILLIS = 20;
  int FRAME_SAMPLES = 320;

  /** How late the decoded speech is. This much silence flushes the end of it out. */
  int DELAY_SAMPLES = 95;

  /** 23.85 kbit/s. Mode 0 is 6.6 kbit/s. */
  int HIGHEST_MODE = 8;

  /** Turns samples into frames. */
  interface Encoder extends AutoCloseable {
    /** Codes exactly {@link #FRAME_SAMPLES} samples. */
    byte[] encode(short[] samples);

    @Override
    void close();
  }

  /** Turns frames into samples. */
  interface Decoder extends AutoCloseable {
    /** Decodes a frame. For a lost (null) or damaged one it makes up likely speech. */
    short[] decode(byte @Nullable [] frame);

    @Override
    void close();
  }

  Encoder encoder(int mode);

  Decoder decoder();

  /**
   * The system's libraries when they are installed, else the bundled FFmpeg, which is slower.
   *
   * @throws IllegalStateException when neither loads on this platform
   */
  static AmrWb best() {
    return Codecs.best();
  }
}
