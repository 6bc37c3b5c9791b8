package org.tenfour.wire.radio;

import java.nio.ByteBuffer;
import java.util.Optional;
import org.tenfour.wire.MalformedException;
import org.tenfour.wire.id.Talkgroup;
import org.tenfour.wire.id.UnitId;

/**
 * A binary message of the WebSocket link. Its first octet says what the next three address, and so
 * far only talkgroups are.
 */
@SuppressWarnings("ArrayRecordComponent") // handed on, never compared
public record SpeechFrame(Talkgroup talkgroup, Optional<UnitId> unit, short[] samples) {
  private static final int HEADER_LENGTH = 8;

  /** With a second of speech. */
  public static final int MAX_LENGTH = HEADER_LENGTH + 16_000;

  /** Reads from position to limit, and moves neither. */
  public static SpeechFrame read(ByteBuffer octets) {
    ByteBuffer in = octets.slice();
    if (in.remaining() <= HEADER_LENGTH) {
      throw new MalformedException("speech has a header of 8 octets, and then samples");
    }
    if (in.get(0) != 0 || in.get(4) != 0) {
      throw new MalformedException("octets 0 and 4 of speech are 0 in this version");
    }
    return new SpeechFrame(
        new Talkgroup(in.getInt(0)), UnitId.of(in.getInt(4)), Pcm.read(in.position(HEADER_LENGTH)));
  }

  public ByteBuffer write() {
    return ByteBuffer.allocate(HEADER_LENGTH + 2 * samples.length)
        .putInt(talkgroup.number())
        .putInt(unit.map(UnitId::number).orElse(0))
        .put(Pcm.write(samples))
        .flip();
  }
}
