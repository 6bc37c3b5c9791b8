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
  private static final int MCPT = 0x4D435054;

  private FloorCodec() {}

  /**
   * The messages of a datagram, whose position does not move. Other RTCP packets, unknown subtypes,
   * and unknown or short fields are skipped.
   *
   * @throws MalformedException when the datagram is not RTCP, or a length overruns
   */
  public static List<FloorMessage> read(ByteBuffer datagram) {
    List<FloorMessage> messages = new ArrayList<>();
    for (ByteBuffer packet : AppPackets.named(MCPT, datagram)) {
      FloorMessageType.of(packet.get(0)).ifPresent(type -> messages.add(message(type, packet)));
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
      room += AppPackets.HEADER_LENGTH + message.items().size() * (FloorField.MAX_LENGTH + 5);
    }
    ByteBuffer out = ByteBuffer.allocate(room);
    for (FloorMessage message : messages) {
      FieldIds ids = message.fieldIds().orElse(FieldIds.CURRENT);
      AppPackets.write(
          out,
          MCPT,
          message.subtype(),
          message.ssrc(),
          () -> message.items().forEach(item -> writeField(out, item, ids)));
    }
    return Arrays.copyOf(out.array(), out.position());
  }

  private static FloorMessage message(FloorMessageType type, ByteBuffer packet) {
    List<Item<?>> items = new ArrayList<>();
    FieldIds ids = FieldIds.CURRENT;
    int at = AppPackets.HEADER_LENGTH;
    while (at + 2 <= packet.limit()) {
      int id = packet.get(at) & 0xFF;
      int end = AppPackets.fieldEnd(packet, at);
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

  /** Early Release 13 may put an SSRC with neither ID nor length after the Duration. */
  private static boolean isBareSsrc(ByteBuffer packet, int at) {
    if (at + Integer.BYTES > packet.limit()) {
      return false;
    }
    int id = packet.get(at) & 0xFF;
    boolean legacy = FloorField.withId(id).filter(f -> f.id(FieldIds.LEGACY) == id).isPresent();
    return !legacy || AppPackets.fieldEnd(packet, at) > packet.limit();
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
