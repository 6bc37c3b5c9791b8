package org.tenfour.wire.rtp;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.tenfour.wire.MalformedException;

/**
 * The AMR-WB payload of one channel without CRC or interleaving, in the bandwidth-efficient and the
 * octet-aligned packing (RFC 4867 4.3, 4.4). Both hold a mode request, a table of contents and the
 * frames; the second pads each of them to whole octets.
 */
public final class AmrPayload {
  /** RTP timestamp units in one frame of 20 ms. */
  public static final int SAMPLES_PER_FRAME = 320;

  /** One second of speech; senders put in 12 frames at most. */
  public static final int MAX_FRAMES = 50;

  private static final int RESERVED = -1;

  /** By frame type: nine modes, SID, four reserved types, SPEECH_LOST and NO_DATA. */
  private static final int[] FRAME_BITS = {
    132, 177, 253, 285, 317, 365, 397, 461, 477, 40, RESERVED, RESERVED, RESERVED, RESERVED, 0, 0
  };

  private static final int NO_MODE_REQUEST = 15;
  private static final int REQUEST_BITS = 4;

  /** An entry of the table is F (another follows), the frame type, and Q (undamaged). */
  private static final int ENTRY_BITS = 6;

  private static final int FOLLOWS = 0x20;

  private AmrPayload() {}

  /**
   * The length of a storage-format frame (RFC 4867 5.3), its header octet included.
   *
   * @throws MalformedException for a reserved frame type
   */
  public static int storageLength(byte header) {
    int bits = frameBits(header >> 2);
    if (bits == RESERVED) {
      throw new MalformedException("AMR-WB frame type " + (header >> 3 & 15) + " is reserved");
    }
    return 1 + Bits.octets(bits);
  }

  /** The payload that carries these storage-format frames. */
  public static byte[] pack(List<byte[]> frames, boolean octetAligned) {
    if (frames.isEmpty() || frames.size() > MAX_FRAMES) {
      throw new MalformedException("an AMR-WB payload holds 1 to " + MAX_FRAMES + " frames");
    }
    int bits = width(REQUEST_BITS, octetAligned);
    for (byte[] frame : frames) {
      if (frame.length == 0 || frame.length < storageLength(frame[0])) {
        throw new MalformedException("AMR-WB frame is shorter than its type demands");
      }
      bits += width(ENTRY_BITS, octetAligned) + width(frameBits(frame[0] >> 2), octetAligned);
    }
    ByteBuffer out = ByteBuffer.allocate(Bits.octets(bits));
    Bits.put(out, 0, REQUEST_BITS, NO_MODE_REQUEST);
    int to = tableEntry(0, 0, octetAligned);
    int data = tableEntry(0, frames.size(), octetAligned);
    for (int i = 0; i < frames.size(); i++) {
      int entry = (frames.get(i)[0] >> 2 & 0x1F) | (i + 1 < frames.size() ? FOLLOWS : 0);
      Bits.put(out, to, ENTRY_BITS, entry);
      to += width(ENTRY_BITS, octetAligned);
    }
    for (byte[] frame : frames) {
      Bits.copy(ByteBuffer.wrap(frame), 8, out, data, frameBits(frame[0] >> 2));
      data += width(frameBits(frame[0] >> 2), octetAligned);
    }
    return out.array();
  }

  /**
   * The packet's frames in storage format.
   *
   * @throws MalformedException when the payload does not agree with its table of contents
   */
  public static List<byte[]> unpack(RtpView packet, boolean octetAligned) {
    int count = countFrames(packet, octetAligned);
    if (count == 0) {
      throw new MalformedException("AMR-WB payload does not agree with its table of contents");
    }
    ByteBuffer in = packet.buffer();
    int start = packet.payloadOffset() * 8;
    int data = tableEntry(start, count, octetAligned);
    List<byte[]> frames = new ArrayList<>(count);
    for (int i = 0; i < count; i++) {
      int entry = Bits.get(in, tableEntry(start, i, octetAligned), ENTRY_BITS);
      ByteBuffer frame = ByteBuffer.allocate(1 + Bits.octets(frameBits(entry)));
      frame.put((byte) ((entry & ~FOLLOWS) << 2));
      Bits.copy(in, data, frame, 8, frameBits(entry));
      data += width(frameBits(entry), octetAligned);
      frames.add(frame.array());
    }
    return frames;
  }

  /** The number of frames, or 0 for a payload to discard (RFC 4867 4.5.1). Allocates nothing. */
  public static int countFrames(RtpView packet, boolean octetAligned) {
    int start = packet.payloadOffset() * 8;
    int bits = width(REQUEST_BITS, octetAligned);
    for (int i = 0; i < MAX_FRAMES; i++) {
      int at = tableEntry(start, i, octetAligned);
      if (at + ENTRY_BITS > start + packet.payloadLength() * 8) {
        return 0;
      }
      int entry = Bits.get(packet.buffer(), at, ENTRY_BITS);
      if (frameBits(entry) == RESERVED) {
        return 0;
      }
      bits += width(ENTRY_BITS, octetAligned) + width(frameBits(entry), octetAligned);
      if ((entry & FOLLOWS) == 0) {
        return Bits.octets(bits) == packet.payloadLength() ? i + 1 : 0;
      }
    }
    return 0;
  }

  /**
   * Appends the whole packet in another format, without allocating. It grows by less than two
   * octets for each frame, plus one.
   *
   * @param packet one that {@link #countFrames} accepts
   */
  public static void repack(RtpView packet, boolean octetAligned, AmrFormat to, ByteBuffer out) {
    packet.copyHeader(out, to.payloadType());
    ByteBuffer in = packet.buffer();
    int count = countFrames(packet, octetAligned);
    int inStart = packet.payloadOffset() * 8;
    int outStart = out.position() * 8;
    Bits.copy(in, inStart, out, outStart, REQUEST_BITS);
    for (int i = 0; i < count; i++) {
      int entry = tableEntry(inStart, i, octetAligned);
      Bits.copy(in, entry, out, tableEntry(outStart, i, to.octetAligned()), ENTRY_BITS);
    }
    int inData = tableEntry(inStart, count, octetAligned);
    int outData = tableEntry(outStart, count, to.octetAligned());
    for (int i = 0; i < count; i++) {
      int bits = frameBits(Bits.get(in, tableEntry(inStart, i, octetAligned), ENTRY_BITS));
      Bits.copy(in, inData, out, outData, bits);
      inData += width(bits, octetAligned);
      outData += width(bits, to.octetAligned());
    }
    out.position(Bits.octets(outData));
  }

  /** Where an entry of the table starts; the frames start where the last one ends. */
  private static int tableEntry(int start, int index, boolean octetAligned) {
    return start + width(REQUEST_BITS, octetAligned) + index * width(ENTRY_BITS, octetAligned);
  }

  private static int width(int bits, boolean octetAligned) {
    return octetAligned ? Bits.octets(bits) * 8 : bits;
  }

  private static int frameBits(int entry) {
    return FRAME_BITS[entry >> 1 & 15];
  }
}
