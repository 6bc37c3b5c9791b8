package org.tenfour.wire.floor;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/** One immutable floor control message. {@link FloorCodec} reads and writes it. */
public final class FloorMessage {
  static final int ACK_BIT = 0x10;

  /** A field and its value. */
  record Item<T>(FloorField<T> field, T value) {
    @Override
    public String toString() {
      return field + "=" + value;
    }
  }

  private final FloorMessageType type;
  private final boolean ackRequired;
  private final int ssrc;
  private final FieldIds ids;
  private final List<Item<?>> items;

  FloorMessage(
      FloorMessageType type, boolean ackRequired, int ssrc, FieldIds ids, List<Item<?>> items) {
    this.type = type;
    this.ackRequired = ackRequired;
    this.ssrc = ssrc;
    this.ids = ids;
    this.items = List.copyOf(items);
  }

  /** A message without fields, from the sender with that SSRC. */
  public static FloorMessage of(FloorMessageType type, int ssrc) {
    return new FloorMessage(type, false, ssrc, FieldIds.CURRENT, List.of());
  }

  public FloorMessageType type() {
    return type;
  }

  public boolean ackRequired() {
    return ackRequired;
  }

  /** The sender's. The talker's is in {@link FloorField#SSRC}. */
  public int ssrc() {
    return ssrc;
  }

  /** The numbering of the fields, which a message without any does not reveal. */
  public Optional<FieldIds> fieldIds() {
    return items.isEmpty() ? Optional.empty() : Optional.of(ids);
  }

  @SuppressWarnings("unchecked") // an item's value has its field's type
  public <T> Optional<T> get(FloorField<T> field) {
    return items.stream().filter(item -> item.field() == field).findFirst().map(i -> (T) i.value());
  }

  /** A copy with this field last, in place of any earlier value. */
  public <T> FloorMessage with(FloorField<T> field, T value) {
    List<Item<?>> changed = new ArrayList<>(items);
    changed.removeIf(item -> item.field() == field);
    changed.add(new Item<>(field, value));
    return new FloorMessage(type, ackRequired, ssrc, ids, changed);
  }

  /** The same for a value that may be missing. */
  public <T> FloorMessage with(FloorField<T> field, Optional<T> value) {
    return value.map(present -> with(field, present)).orElse(this);
  }

  public FloorMessage without(FloorField<?> field) {
    return new FloorMessage(
        type,
        ackRequired,
        ssrc,
        ids,
        items.stream().filter(item -> item.field() != field).toList());
  }

  public FloorMessage withAckRequired() {
    return new FloorMessage(type, true, ssrc, ids, items);
  }

  public FloorMessage withFieldIds(FieldIds numbering) {
    return new FloorMessage(type, ackRequired, ssrc, numbering, items);
  }

  /** The Floor Ack that answers this message. */
  public FloorMessage acknowledgement(int senderSsrc, int source) {
    return of(FloorMessageType.ACK, senderSsrc)
        .with(FloorField.SOURCE, source)
        .with(FloorField.MESSAGE_TYPE, subtype())
        .withFieldIds(ids);
  }

  int subtype() {
    return type.code() | (ackRequired ? ACK_BIT : 0);
  }

  List<Item<?>> items() {
    return items;
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof FloorMessage that
        && subtype() == that.subtype()
        && ssrc == that.ssrc
        && fieldIds().equals(that.fieldIds())
        && items.equals(that.items);
  }

  @Override
  public int hashCode() {
    return Objects.hash(subtype(), ssrc, items);
  }

  @Override
  public String toString() {
    return type + (ackRequired ? " (ack required) " : " ") + items;
  }
}
