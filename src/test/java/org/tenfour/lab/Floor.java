package org.tenfour.lab;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;

/** A floor control message (TS 24.380 8), as the lab reads and writes it. */
public record Floor(int subtype, Map<Integer, byte[]> fields) {
  public static final int REQUEST = 0;
  public static final int GRANTED = 1;
  public static final int TAKEN = 2;
  public static final int DENY = 3;
  public static final int RELEASE = 4;
  public static final int IDLE = 5;
  public static final int REVOKE = 6;
  public static final int POSITION_REQUEST = 8;
  public static final int POSITION_INFO = 9;
  public static final int ACK = 10;
  public static final int WITH_ACK = 0x10;

  public static final int PRIORITY = 0;
  public static final int DURATION = 1;
  public static final int CAUSE = 2;
  public static final int QUEUE_INFO = 3;
  public static final int GRANTED_PARTY = 4;
  public static final int PERMISSION = 5;
  public static final int SEQUENCE = 8;
  public static final int SOURCE = 10;
  public static final int MESSAGE_TYPE = 12;
  public static final int INDICATOR = 13;

  public static final int NORMAL = 0x8000;
  public static final int QUEUEING = 0x0400;

  public static Floor of(int subtype) {
    return new Floor(subtype, new TreeMap<>());
  }

  public static Floor request(int priority) {
    return of(REQUEST).with(PRIORITY, priority << 8).with(INDICATOR, NORMAL | QUEUEING);
  }

  public Floor with(int field, int value) {
    return with(field, new byte[] {(byte) (value >> 8), (byte) value});
  }

  public Floor with(int field, byte[] value) {
    fields.put(field, value);
    return this;
  }

  /** The first two octets of a field that must be there. */
  public int number(int field) {
    assertThat(fields).containsKey(field);
    return ByteBuffer.wrap(fields.get(field)).getShort() & 0xFFFF;
  }

  /** Null when absent. */
  public String text(int field) {
    return fields.containsKey(field) ? new String(fields.get(field), UTF_8) : null;
  }

  byte[] bytes(int ssrc) {
    ByteBuffer out = ByteBuffer.allocate(1024);
    out.put((byte) (0x80 | subtype))
        .put((byte) 204)
        .putShort((short) 0)
        .putInt(ssrc)
        .put("MCPT".getBytes(UTF_8));
    fields.forEach(
        (id, value) ->
            out.put(id.byteValue())
                .put((byte) value.length)
                .put(value)
                .position((out.position() + 3) & ~3));
    out.putShort(2, (short) (out.position() / 4 - 1));
    return Arrays.copyOf(out.array(), out.position());
  }

  static Floor parse(byte[] packet) {
    ByteBuffer in = ByteBuffer.wrap(packet);
    assertThat(packet[0] & 0xE0).as("version 2, no padding").isEqualTo(0x80);
    assertThat(packet[1] & 0xFF).as("RTCP APP").isEqualTo(204);
    assertThat((in.getShort(2) + 1) * 4).as("length").isEqualTo(packet.length);
    assertThat(new String(packet, 8, 4, UTF_8)).isEqualTo("MCPT");
    Floor message = of(packet[0] & 0x1F);
    for (in.position(12); in.hasRemaining(); in.position((in.position() + 3) & ~3)) {
      int id = in.get() & 0xFF;
      byte[] value = new byte[in.get() & 0xFF];
      in.get(value);
      message.fields.put(id, value);
    }
    return message;
  }
}
