package org.tenfour.lab;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;

/**
 * A strict listener. For each SSRC, every packet must be one that RFC 3550 A.1 takes as the next of
 * its stream, with a later timestamp: none may be a repeat, a straggler or a restart.
 */
public final class RtpReceiver {
  private static final int MAX_DROPOUT = 3000;

  private final Map<Integer, ByteBuffer> latest = new HashMap<>();

  /** Gives the payload. */
  public byte[] take(byte[] packet) {
    ByteBuffer now = ByteBuffer.wrap(packet);
    assertThat(packet[0] & 0xFF).as("version 2 and a plain header").isEqualTo(0x80);
    ByteBuffer before = latest.put(now.getInt(8), now);
    if (before != null) {
      assertThat((now.getShort(2) - before.getShort(2)) & 0xFFFF)
          .as("the step in the sequence number")
          .isBetween(1, MAX_DROPOUT - 1);
      assertThat(now.getInt(4) - before.getInt(4)).as("the step in the timestamp").isPositive();
    }
    return Arrays.copyOfRange(packet, 12, packet.length);
  }

  /** The talker sends a frame with these numbers, and its speech must be the next that is heard. */
  public void hears(Ue listener, Ue talker, int ssrc, int sequence, int timestamp) {
    byte[] packet = packet(ssrc, sequence, timestamp);
    talker.voice.send(packet, talker.serverVoicePort());
    assertThat(take(listener.voice.receive()))
        .isEqualTo(Arrays.copyOfRange(packet, 12, packet.length));
  }

  /** An octet-aligned frame of 12.65 kbit/s, like no other. */
  public static byte[] packet(int ssrc, int sequence, int timestamp) {
    byte[] speech = new byte[32];
    new Random().nextBytes(speech);
    speech[31] &= (byte) 0xF8;
    return ByteBuffer.allocate(46)
        .put((byte) 0x80)
        .put((byte) 96)
        .putShort((short) sequence)
        .putInt(timestamp)
        .putInt(ssrc)
        .put((byte) 0xF0)
        .put((byte) 0x14)
        .put(speech)
        .array();
  }
}
