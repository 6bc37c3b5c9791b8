package org.tenfour.wire.floor;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.tenfour.wire.MalformedException;
import org.tenfour.wire.floor.CallControl.Acknowledge;
import org.tenfour.wire.floor.CallControl.Connect;
import org.tenfour.wire.floor.CallControl.Disconnect;
import org.tenfour.wire.floor.CallControl.Identity;
import org.tenfour.wire.floor.CallControl.Kind;
import org.tenfour.wire.floor.CallControl.Streams;

/** Pre-established session control as RTCP APP packets named MCPC (TS 24.380 8.3). */
public final class CallControlCodec {
  private static final int MCPC = 0x4D435043;
  private static final int CONNECT = 0;
  private static final int DISCONNECT = 1;
  private static final int ACKNOWLEDGE = 2;

  private static final int MEDIA_STREAMS = 0;
  private static final int SESSION_IDENTITY = 1;
  private static final int WARNING_TEXT = 2;
  private static final int GROUP_IDENTITY = 3;
  private static final int ANSWER_STATE = 4;
  private static final int INVITING_USER = 5;
  private static final int REASON_CODE = 6;
  private static final int REASON_CAUSE = 7;
  private static final int INVITED_USER = 8;

  private static final int LONGEST = AppPackets.HEADER_LENGTH + 7 * (FloorField.MAX_LENGTH + 5);

  private CallControlCodec() {}

  /**
   * The messages of a datagram, whose position does not move. Other packets, unknown subtypes and
   * unknown fields are skipped.
   *
   * @throws MalformedException when the datagram is not RTCP, a length overruns, or a message lacks
   *     a field that it must have
   */
  public static List<CallControl> read(ByteBuffer datagram) {
    return AppPackets.named(MCPC, datagram).stream()
        .flatMap(packet -> message(packet).stream())
        .toList();
  }

  /**
   * A warning is cut to fit its field.
   *
   * @throws MalformedException when an identity does not fit
   */
  public static byte[] write(CallControl message, int ssrc) {
    ByteBuffer out = ByteBuffer.allocate(LONGEST);
    if (message instanceof Connect connect) {
      AppPackets.write(
          out, MCPC, subtype(CONNECT, connect.ackRequired()), ssrc, () -> put(out, connect));
    } else if (message instanceof Disconnect end) {
      AppPackets.write(
          out, MCPC, subtype(DISCONNECT, end.ackRequired()), ssrc, () -> put(out, end));
    } else if (message instanceof Acknowledge answer) {
      AppPackets.write(
          out, MCPC, ACKNOWLEDGE, ssrc, () -> putNumber(out, REASON_CODE, answer.reason()));
    }
    return Arrays.copyOf(out.array(), out.position());
  }

  private static Optional<CallControl> message(ByteBuffer packet) {
    boolean ack = (packet.get(0) & FloorMessage.ACK_BIT) != 0;
    int subtype = packet.get(0) & 0x0F;
    if (subtype > ACKNOWLEDGE) {
      return Optional.empty();
    }
    Map<Integer, ByteBuffer> fields = fields(packet);
    return Optional.of(
        switch (subtype) {
          case CONNECT ->
              new Connect(
                  ack,
                  identity(fields),
                  number(fields, MEDIA_STREAMS).map(both -> new Streams(both >> 8, both & 0xFF)),
                  text(fields, GROUP_IDENTITY),
                  text(fields, WARNING_TEXT),
                  number(fields, ANSWER_STATE).map(state -> state != 0),
                  text(fields, INVITING_USER),
                  text(fields, INVITED_USER));
          case DISCONNECT ->
              new Disconnect(
                  ack,
                  identity(fields),
                  number(fields, REASON_CAUSE).stream().mapToInt(Integer::intValue).findFirst(),
                  text(fields, WARNING_TEXT));
          default ->
              new Acknowledge(
                  number(fields, REASON_CODE)
                      .orElseThrow(() -> new MalformedException("Acknowledge has no Reason Code")));
        });
  }

  private static Map<Integer, ByteBuffer> fields(ByteBuffer packet) {
    Map<Integer, ByteBuffer> fields = new HashMap<>();
    int at = AppPackets.HEADER_LENGTH;
    while (at + 2 <= packet.limit()) {
      int id = packet.get(at) & 0xFF;
      int end = AppPackets.fieldEnd(packet, at);
      if (end > packet.limit()) {
        throw new MalformedException(
            "call control field " + id + " runs past the end of its message");
      }
      fields.putIfAbsent(id, packet.slice(at + 2, end - at - 2));
      at = end + (-end & 3);
    }
    return fields;
  }

  private static Identity identity(Map<Integer, ByteBuffer> fields) {
    ByteBuffer value = fields.get(SESSION_IDENTITY);
    if (value == null || !value.hasRemaining()) {
      throw new MalformedException("Connect or Disconnect has no MCPTT Session Identity");
    }
    int code = value.get();
    Kind kind =
        Stream.of(Kind.values()).filter(one -> one.code == code).findFirst().orElse(Kind.NONE);
    return new Identity(kind, AppPackets.readText(value, value.remaining()));
  }

  private static Optional<Integer> number(Map<Integer, ByteBuffer> fields, int id) {
    return Optional.ofNullable(fields.get(id))
        .filter(value -> value.remaining() >= 2)
        .map(value -> (int) value.getChar());
  }

  private static String text(Map<Integer, ByteBuffer> fields, int id) {
    ByteBuffer value = fields.get(id);
    return value == null ? "" : AppPackets.readText(value, value.remaining());
  }

  private static int subtype(int code, boolean ackRequired) {
    return code | (ackRequired ? FloorMessage.ACK_BIT : 0);
  }

  private static void put(ByteBuffer out, Connect connect) {
    put(out, connect.session());
    putText(out, GROUP_IDENTITY, connect.group());
    connect
        .streams()
        .ifPresent(used -> putNumber(out, MEDIA_STREAMS, (used.audio() << 8) | used.control()));
    putWarning(out, connect.warning());
    connect.confirmed().ifPresent(confirmed -> putNumber(out, ANSWER_STATE, confirmed ? 1 : 0));
    putText(out, INVITING_USER, connect.inviting());
    putText(out, INVITED_USER, connect.invited());
  }

  private static void put(ByteBuffer out, Disconnect end) {
    put(out, end.session());
    end.cause().ifPresent(cause -> putNumber(out, REASON_CAUSE, cause));
    putWarning(out, end.warning());
  }

  private static void put(ByteBuffer out, Identity session) {
    putText(out, SESSION_IDENTITY, (char) session.kind().code + session.uri());
  }

  private static void putWarning(ByteBuffer out, String warning) {
    String plain = warning.replaceAll("[^ -~]", "?");
    putText(out, WARNING_TEXT, plain.substring(0, Math.min(plain.length(), FloorField.MAX_LENGTH)));
  }

  private static void putNumber(ByteBuffer out, int id, int value) {
    out.put((byte) id).put((byte) 2).putShort((short) value);
  }

  private static void putText(ByteBuffer out, int id, String text) {
    byte[] octets = text.getBytes(UTF_8);
    if (octets.length > FloorField.MAX_LENGTH) {
      throw new MalformedException(
          "call control field " + id + " is longer than " + FloorField.MAX_LENGTH + " octets");
    }
    if (octets.length > 0) {
      out.put((byte) id).put((byte) octets.length).put(octets);
      out.position(out.position() + (-out.position() & 3));
    }
  }
}
