package org.tenfour.wire.rtp;

import java.nio.ByteBuffer;

/**
 * A reusable view of an RTP packet (RFC 3550 5.1). It copies and allocates nothing, and its offsets
 * are indexes into the wrapped buffer.
 *
 * <pre>
 * |V=2|P|X|  CC   |M|     PT      |       sequence number         |
 * |                           timestamp                           |
 * |                             SSRC                              |
 * | CC times CSRC | extension if X | payload | padding if P       |
 * </pre>
 */
public final class RtpView {
  public static final int HEADER_LENGTH = 12;

  private static final int VERSION = 0x80;
  private static final int PADDING = 0x20;
  private static final int EXTENSION = 0x10;
  private static final int MARKER = 0x80;

  private ByteBuffer packet = ByteBuffer.allocate(0);
  private int start;
  private int payloadOffset;
  private int payloadLength;

  /**
   * Looks at the octets from position to limit.
   *
   * @return false when they are not RTP, and the accessors then mean nothing
   */
  public boolean wrap(ByteBuffer received) {
    packet = received;
    start = received.position();
    int end = received.limit();
    if (end - start < HEADER_LENGTH
        || (received.get(start) & 0xC0) != VERSION
        || isRtcp(received)) {
      return false;
    }
    int first = received.get(start);
    payloadOffset = start + HEADER_LENGTH + 4 * (first & 0x0F);
    if ((first & EXTENSION) != 0) {
      if (payloadOffset + 4 > end) {
        return false;
      }
      payloadOffset += 4 + 4 * received.getChar(payloadOffset + 2);
    }
    boolean padded = (first & PADDING) != 0;
    int padding = padded ? received.get(end - 1) & 0xFF : 0;
    payloadLength = end - padding - payloadOffset;
    return payloadLength >= 0 && (!padded || padding > 0);
  }

  /** Tells RTCP from RTP on one port (RFC 5761 4). */
  public static boolean isRtcp(ByteBuffer datagram) {
    return datagram.remaining() >= 4 && (datagram.getChar(datagram.position()) & 0xC0E0) == 0x80C0;
  }

  /** Appends a header without CSRC, extension or padding. */
  public static void writeHeader(
      ByteBuffer out, int payloadType, boolean marker, int sequence, int timestamp, int ssrc) {
    out.put((byte) VERSION).put((byte) ((marker ? MARKER : 0) | payloadType));
    out.putShort((short) sequence).putInt(timestamp).putInt(ssrc);
  }

  /** Renumbers the packet that starts at the buffer's position. */
  public static void setPayloadType(ByteBuffer packet, int payloadType) {
    int at = packet.position() + 1;
    packet.put(at, (byte) ((packet.get(at) & MARKER) | payloadType));
  }

  /** Only the low 16 bits of the sequence number count. */
  public static void renumber(ByteBuffer packet, int sequence, int timestamp) {
    packet
        .putShort(packet.position() + 2, (short) sequence)
        .putInt(packet.position() + 4, timestamp);
  }

  public static void setSsrc(ByteBuffer packet, int ssrc) {
    packet.putInt(packet.position() + 8, ssrc);
  }

  public boolean marker() {
    return (packet.get(start + 1) & MARKER) != 0;
  }

  public int payloadType() {
    return packet.get(start + 1) & 0x7F;
  }

  /** From 0 to 65535. */
  public int sequence() {
    return packet.getChar(start + 2);
  }

  public int timestamp() {
    return packet.getInt(start + 4);
  }

  public int ssrc() {
    return packet.getInt(start + 8);
  }

  public int payloadOffset() {
    return payloadOffset;
  }

  /** Without the padding. */
  public int payloadLength() {
    return payloadLength;
  }

  ByteBuffer buffer() {
    return packet;
  }

  /** Appends all that precedes the payload, under another payload type and without padding. */
  void copyHeader(ByteBuffer out, int payloadType) {
    int at = out.position();
    int length = payloadOffset - start;
    out.put(at, packet, start, length).position(at + length);
    out.put(at, (byte) (packet.get(start) & ~PADDING));
    out.put(at + 1, (byte) ((marker() ? MARKER : 0) | payloadType));
  }
}
