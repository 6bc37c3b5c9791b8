package org.tenfour.media.relay;

import java.nio.ByteBuffer;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** The start of a call's first burst, kept for invited members who answer a moment late. */
final class FirstBurst {
  static final Duration WINDOW = Duration.ofSeconds(1);

  /** Four seconds of the largest frames, one to a packet. */
  private static final int BYTES = 16 << 10;

  /** Takes kept packets. */
  interface Sink {
    void packet(ByteBuffer packet, boolean octetAligned);
  }

  /** For each packet its packing, its length and its octets. Null once it is of no more use. */
  private @Nullable ByteBuffer log = ByteBuffer.allocate(BYTES);

  private @Nullable FarEnd talker;
  private long start;

  void add(FarEnd from, ByteBuffer packet, boolean octetAligned, long now) {
    if (log == null) {
      return;
    }
    if (talker == null) {
      talker = from;
      start = now;
    }
    int length = packet.remaining();
    if (from != talker || isOld(now) || log.remaining() < 3 + length) {
      discard();
      return;
    }
    log.put((byte) (octetAligned ? 1 : 0)).putChar((char) length);
    log.put(log.position(), packet, packet.position(), length).position(log.position() + length);
  }

  void discard() {
    log = null;
    talker = null;
  }

  boolean isOf(FarEnd one) {
    return talker == one;
  }

  void replay(FarEnd to, long now, Sink sink) {
    if (log == null || to == talker || isOld(now)) {
      return;
    }
    for (int at = 0; at < log.position(); at += 3 + log.getChar(at + 1)) {
      sink.packet(log.slice(at + 3, log.getChar(at + 1)), log.get(at) != 0);
    }
  }

  private boolean isOld(long now) {
    return now - start >= WINDOW.toNanos();
  }
}
