package org.tenfour.wire.radio;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.tenfour.wire.MalformedException;
import org.tenfour.wire.mime.Part;

/**
 * An Interworking Security Data message (TS 29.379 14.2), which carries a radio system's key
 * management without a server knowing what it says.
 *
 * @param network the external network type: {@link #P25}, {@link #TETRA}, or a reserved value
 * @param keyManager the URI of the LMR key management functional entity
 */
public record InterSdMessage(int network, Optional<String> keyManager, Optional<Payload> payload) {
  public static final String MEDIA_TYPE = "application/vnd.3gpp.interworking-data";
  public static final int MAX_BYTES = 8192;
  public static final int P25 = 1;
  public static final int TETRA = 2;

  /** The message type and the payload content type of TS 24.282 15.2.2 and 15.2.13. */
  private static final int SDS_SIGNALLING_PAYLOAD = 1;

  private static final int BINARY = 2;
  private static final int KEY_MANAGER = 0x7D;
  private static final int PAYLOAD = 0x78;

  /** Opaque octets, which no log shows. */
  public static final class Payload {
    private final byte[] bytes;

    public Payload(byte[] bytes) {
      this.bytes = bytes.clone();
    }

    public byte[] bytes() {
      return bytes.clone();
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Payload payload && Arrays.equals(bytes, payload.bytes);
    }

    @Override
    public int hashCode() {
      return Arrays.hashCode(bytes);
    }

    @Override
    public String toString() {
      return bytes.length + " bytes";
    }
  }

  public InterSdMessage {
    if (network < 0 || network > 255) {
      throw new MalformedException("the external network type is outside 0 to 255");
    }
    if (keyManager.filter(uri -> !uri.matches("[A-Za-z][A-Za-z0-9+.-]*:[!-~]+")).isPresent()) {
      throw new MalformedException("the key management entity is not a URI");
    }
    requireSize(
        2
            + keyManager.map(uri -> 3 + uri.length()).orElse(0)
            + payload.map(data -> 4 + data.bytes.length).orElse(0));
  }

  public static InterSdMessage of(int network, byte[] payload) {
    return new InterSdMessage(network, Optional.empty(), Optional.of(new Payload(payload)));
  }

  /** Unknown and repeated elements are passed over (TS 29.379 B.1). */
  public static InterSdMessage read(byte[] bytes) {
    requireSize(bytes.length);
    ByteBuffer in = ByteBuffer.wrap(bytes);
    try {
      if ((in.get() & 0xC0) != 0) {
        throw new MalformedException("protected security data cannot be read");
      }
      int network = in.get() & 0xFF;
      Map<Integer, byte[]> elements = new HashMap<>();
      while (in.hasRemaining()) {
        int iei = in.get() & 0xFF;
        byte[] value = new byte[lengthAfter(iei, in)];
        in.get(value);
        elements.putIfAbsent(iei, value);
      }
      return new InterSdMessage(
          network,
          Optional.ofNullable(elements.get(KEY_MANAGER))
              .map(uri -> new String(uri, StandardCharsets.UTF_8)),
          Optional.ofNullable(elements.get(PAYLOAD)).map(InterSdMessage::payloadIn));
    } catch (BufferUnderflowException e) {
      throw new MalformedException("the security data is cut short");
    }
  }

  public static void requireSize(int bytes) {
    if (bytes > MAX_BYTES) {
      throw new MalformedException("security data is larger than " + MAX_BYTES + " bytes");
    }
  }

  public Part toPart() {
    ByteBuffer out = ByteBuffer.allocate(MAX_BYTES);
    out.put((byte) SDS_SIGNALLING_PAYLOAD).put((byte) network);
    keyManager.ifPresent(
        uri ->
            out.put((byte) KEY_MANAGER)
                .putShort((short) uri.length())
                .put(uri.getBytes(StandardCharsets.US_ASCII)));
    payload.ifPresent(
        data ->
            out.put((byte) PAYLOAD)
                .putShort((short) (data.bytes.length + 1))
                .put((byte) BINARY)
                .put(data.bytes));
    return new Part(MEDIA_TYPE, Arrays.copyOf(out.array(), out.position()));
  }

  /** The identifier tells an element's format (TS 24.007 11.2.4). */
  private static int lengthAfter(int iei, ByteBuffer in) {
    if (iei >= 0x80) {
      return 0;
    }
    return iei >= 0x70 ? in.getShort() & 0xFFFF : in.get() & 0xFF;
  }

  private static Payload payloadIn(byte[] value) {
    if (value.length == 0) {
      throw new MalformedException("the payload of the security data has no content type");
    }
    return new Payload(Arrays.copyOfRange(value, 1, value.length));
  }
}
