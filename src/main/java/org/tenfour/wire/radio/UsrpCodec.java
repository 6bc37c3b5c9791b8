package org.tenfour.wire.radio;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import org.tenfour.wire.MalformedException;
import org.tenfour.wire.id.Talkgroup;
import org.tenfour.wire.id.UnitId;

/** The octets of {@link Usrp}. */
final class UsrpCodec {
  private static final int MAGIC = 0x55535250;
  private static final int VOICE = 0;
  private static final int TEXT = 2;
  private static final int PING = 3;
  private static final int MU_LAW = 6;
  private static final int METADATA_TAG = 8;
  private static final int NAME_OFFSET = 14;
  private static final int PRIVATE_BIT = 0x80;
  private static final int MAX_NAME = 64;

  /** SvxLink reads metadata as a block of the size of a voice packet. */
  private static final int PADDED = 320;

  private UsrpCodec() {}

  static Usrp read(ByteBuffer in) {
    if (in.remaining() < Usrp.HEADER_LENGTH || in.getInt(0) != MAGIC) {
      throw new MalformedException("a USRP packet starts with USRP and has a header of 32 octets");
    }
    // Senders disagree on the byte order of the type.
    int type = (in.get(20) | in.get(23)) & 0xFF;
    ByteBuffer payload = in.slice(Usrp.HEADER_LENGTH, in.remaining() - Usrp.HEADER_LENGTH);
    boolean speech = type == VOICE || type == MU_LAW;
    if (speech && in.get(15) == 0) {
      return new Usrp.End();
    }
    if (speech) {
      return new Usrp.Voice(
          new Talkgroup(in.getInt(16) & Talkgroup.HIGHEST),
          type == VOICE ? Pcm.read(payload) : G711.PCMU.decode(payload));
    }
    if (type != TEXT || !payload.hasRemaining() || payload.get(0) != METADATA_TAG) {
      return new Usrp.Other();
    }
    if (payload.remaining() < NAME_OFFSET) {
      throw new MalformedException("USRP metadata is cut short");
    }
    int length = 0;
    while (NAME_OFFSET + length < payload.remaining() && payload.get(NAME_OFFSET + length) != 0) {
      length++;
    }
    return new Usrp.Metadata(
        UnitId.of(payload.getInt(1) & UnitId.HIGHEST),
        new Talkgroup(payload.getInt(8) & Talkgroup.HIGHEST),
        (payload.get(13) & PRIVATE_BIT) != 0,
        StandardCharsets.UTF_8.decode(payload.slice(NAME_OFFSET, length)).toString());
  }

  static byte[] write(Usrp packet, int counter) {
    if (packet instanceof Usrp.Voice voice) {
      return write(counter, true, voice.talkgroup(), VOICE, Pcm.write(voice.samples()));
    }
    if (packet instanceof Usrp.Metadata metadata) {
      return write(counter, false, Talkgroup.UNNAMED, TEXT, payload(metadata));
    }
    return packet instanceof Usrp.End
        ? write(counter, false, Talkgroup.UNNAMED, VOICE, new byte[0])
        : write(
            counter, false, Talkgroup.UNNAMED, PING, "PING".getBytes(StandardCharsets.US_ASCII));
  }

  private static byte[] write(
      int counter, boolean keyed, Talkgroup talkgroup, int type, byte[] payload) {
    return ByteBuffer.allocate(Usrp.HEADER_LENGTH + payload.length)
        .putInt(0, MAGIC)
        .putInt(4, counter)
        .putInt(12, keyed ? 1 : 0)
        .putInt(16, talkgroup.number())
        .put(20, (byte) type)
        .put(Usrp.HEADER_LENGTH, payload)
        .array();
  }

  private static byte[] payload(Usrp.Metadata metadata) {
    // Receivers take a name that starts with a brace for JSON, and few show more than ASCII.
    String shown = metadata.name().replaceAll("^\\{|[^ -~]", "?");
    byte[] name =
        shown.substring(0, Math.min(shown.length(), MAX_NAME)).getBytes(StandardCharsets.US_ASCII);
    // Each number has three octets, so the int that holds it starts one early.
    return ByteBuffer.allocate(PADDED)
        .putInt(8, metadata.talkgroup().number())
        .putInt(1, metadata.unit().map(UnitId::number).orElse(0))
        .put(0, (byte) METADATA_TAG)
        .put(1, (byte) (NAME_OFFSET - 1 + name.length))
        .put(13, (byte) (metadata.privateCall() ? PRIVATE_BIT : 0))
        .put(NAME_OFFSET, name)
        .array();
  }
}
