package org.tenfour.wire.floor;

import java.nio.BufferOverflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.tenfour.wire.MalformedException;
import org.tenfour.wire.floor.FloorMessage.Item;

/** Floor control messages as RTCP APP packets named MCPT (TS 24.380 8.1). */
public final class FloorCodec {
  private static final int VERSION = 0x80;
  private static final int PADDING = 0x20;
  private static final int APP = 204;
  private static final int MCPT = 0x4D435054;
  private static final int HEADER_LENGTH = 12;
  private static final int FIRST_LONG_ID = 192;

  private FloorCodec() {}

  /**
   * The messages of a datagram, whose position does not move. Other RTCP packets, unknown subtypes,
   * and unknown or short fields are skipped.
   *
   * @throws MalformedException when the datagram is not RTCP, or a length overruns
   */
  public static List<FloorMessage> read(ByteBuffer datagram) {
    List<FloorMessage> messages = new ArrayList<>();
    ByteBuffer in = datagram.slice();
    while (in.hasRemaining()) {
      ByteBuffer packet = nextPacket(in);
      if (packet.limit() >= HEADER_LENGTH
          && (packet.get(1) & 0xFF) == APP
          && packet.getInt(8) == MCPT) {
        FloorMessageType.of(packet.get(0)).ifPresent(type -> messages.add(message(type, packet)));
      }
    }
    return messages;
  }

  /**
   * One datagram that holds the messages.
   *
   * @throws MalformedException when a value does not fit its field
   */
  public static byte[] write(FloorMessage... messages) {
    int room = 0;
    for (FloorMessage message : messages) {
      room += HEADER_LENGTH + message.items().size() * (FloorField.MAX_LENGTH + 5);
    }
    ByteBuffer out = ByteBuffer.allocate(room);
    for (FloorMessage message : messages) {
      int start = out.position();
      out.put((byte) (VERSION | message.subtype())).put((byte) APP).putShort((short) 0);
      out.putInt(message.ssrc()).putInt(MCPT);
      FieldIds ids = message.fieldIds().orElse(FieldIds.CURRENT);
      message.items().forEach(item -> writeField(out, item, ids));
      out.putShort(start + 2, (short) ((out.position() - start) / 4 - 1));
    }
    return Arrays.copyOf(out.array(), out.position());
  }

  private static ByteBuffer nextPacket(ByteBuffer in) {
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

  private static FloorMessage message(FloorMessageType type, ByteBuffer packet) {
    List<Item<?>> items = new ArrayList<>();
    FieldIds ids = FieldIds.CURRENT;
    int at = HEADER_LENGTH;
    while (at + 2 <= packet.limit()) {
      int id = packet.get(at) & 0xFF;
      int end = fieldEnd(packet, at);
      if (end > packet.limit()) {
        throw new MalformedException("floor field " + id + " runs past the end of its message");
      }
      Optional<FloorField<?>> field = FloorField.withId(id);
      if (field.isPresent()) {
        readField(field.get(), packet.slice(at + 2, end - at - 2)).ifPresent(items::add);
        ids = field.get().id(FieldIds.LEGACY) == id ? FieldIds.LEGACY : ids;
      }
      at = end + (-end & 3);
      if (type == FloorMessageType.GRANTED
          && id == FloorField.DURATION.id(FieldIds.LEGACY)
          && isBareSsrc(packet, at)) {
        items.add(new Item<>(FloorField.SSRC, packet.getInt(at)));
        at += Integer.BYTES;
      }
    }
    boolean ack = (packet.get(0) & FloorMessage.ACK_BIT) != 0;
    return new FloorMessage(type, ack, packet.getInt(4), ids, items);
  }

  private static int fieldEnd(ByteBuffer packet, int at) {
    if ((packet.get(at) & 0xFF) < FIRST_LONG_ID) {
      return at + 2 + (packet.get(at + 1) & 0xFF);
    }
    return at + 3 + (at + 3 > packet.limit() ? 0 : packet.getChar(at + 1));
  }

  /** Early Release 13 may put an SSRC with neither ID nor length after the Duration. */
  private static boolean isBareSsrc(ByteBuffer packet, int at) {
    if (at + Integer.BYTES > packet.limit()) {
      return false;
    }
    int id = packet.get(at) & 0xFF;
    boolean legacy = FloorField.withId(id).filter(f -> f.id(FieldIds.LEGACY) == id).isPresent();
    return !legacy || fieldEnd(packet, at) > packet.limit();
  }

  private static <T> Optional<Item<T>> readField(FloorField<T> field, ByteBuffer value) {
    return field.read(value).map(read -> new Item<>(field, read));
  }

  private static <T> void writeField(ByteBuffer out, Item<T> item, FieldIds ids) {
    int id = item.field().id(ids);
    if (id == FloorField.NO_ID) {
      return;
    }
    ByteBuffer value = out.slice(out.position() + 2, FloorField.MAX_LENGTH);
    try {
      item.field().write(value, item.value());
    } catch (BufferOverflowException e) {
      throw new MalformedException(
          item.field() + " is longer than " + FloorField.MAX_LENGTH + " octets", e);
    }
    out.put((byte) id).put((byte) value.position());
    int end = out.position() + value.position();
    out.position(end + (-end & 3));
  }
}
