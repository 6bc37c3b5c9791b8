package org.tenfour.wire.floor;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.tenfour.wire.MalformedException;

/** The framing that floor control and pre-established session control share (TS 24.380 8.1). */
final class AppPackets {
  static final int HEADER_LENGTH = 12;
  static final int FIRST_LONG_ID = 192;

  private static final int VERSION = 0x80;
  private static final int PADDING = 0x20;
  private static final int APP = 204;

  private AppPackets() {}

  /** The RTCP APP packets of a datagram that have this name, without their padding. */
  static List<ByteBuffer> named(int name, ByteBuffer datagram) {
    List<ByteBuffer> packets = new ArrayList<>();
    ByteBuffer in = datagram.slice();
    while (in.hasRemaining()) {
      ByteBuffer packet = next(in);
      if (packet.limit() >= HEADER_LENGTH
          && (packet.get(1) & 0xFF) == APP
          && packet.getInt(8) == name) {
        packets.add(packet);
      }
    }
    return packets;
  }

  /** Appends a packet, whose fields the action writes. */
  static void write(ByteBuffer out, int name, int subtype, int ssrc, Runnable fields) {
    int start = out.position();
    out.put((byte) (VERSION | subtype))
        .put((byte) APP)
        .putShort((short) 0)
        .putInt(ssrc)
        .putInt(name);
    fields.run();
    out.putShort(start + 2, (short) ((out.position() - start) / 4 - 1));
  }

  static int fieldEnd(ByteBuffer packet, int at) {
    if ((packet.get(at) & 0xFF) < FIRST_LONG_ID) {
      return at + 2 + (packet.get(at + 1) & 0xFF);
    }
    return at + 3 + (at + 3 > packet.limit() ? 0 : packet.getChar(at + 1));
  }

  /** Some senders count their padding in the length. */
  static String readText(ByteBuffer in, int length) {
    byte[] octets = new byte[length];
    in.get(octets);
    int end = length;
    while (end > 0 && octets[end - 1] == 0) {
      end--;
    }
    // Three octets would stand for each bad one, and the text might not fit its field again.
    return new String(octets, 0, end, UTF_8).replace('\uFFFD', '?');
  }

  private static ByteBuffer next(ByteBuffer in) {
    int start = in.position();
    if (in.remaining() < 4 || (in.get(start) & 0xC0) != VERSION || !isRtcp(in.get(start + 1))) {
      throw new MalformedException("floor message is not an RTCP packet of version 2");
    }
    int length = (in.getChar(start + 2) + 1) * 4;
    if (length > in.remaining()) {
      throw new MalformedException("floor message is shorter than its length says");
    }
    in.position(start + length);
    int padding = (in.get(start) & PADDING) == 0 ? 0 : in.get(start + length - 1) & 0xFF;
    if (padding >= length) {
      throw new MalformedException("floor message is shorter than its padding");
    }
    return in.slice(start, length - padding);
  }

  private static boolean isRtcp(byte packetType) {
    return (packetType & 0xE0) == 0xC0;
  }
}
