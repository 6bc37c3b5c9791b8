package org.tenfour.wire.radio;

import java.nio.ByteBuffer;
import java.util.Optional;
import org.tenfour.wire.MalformedException;
import org.tenfour.wire.id.Destination;
import org.tenfour.wire.id.Talkgroup;
import org.tenfour.wire.id.UnitId;

/**
 * A binary message of the WebSocket link.
 *
 * @param to the talkgroup, or the radio in whose private call it is, in either direction
 * @param unit who talks
 */
@SuppressWarnings("ArrayRecordComponent") // handed on, never compared
public record SpeechFrame(Destination to, Optional<UnitId> unit, short[] samples) {
  private static final int HEADER_LENGTH = 8;
  private static final int PRIVATE = 1;

  /** With a second of speech. */
  public static final int MAX_LENGTH = HEADER_LENGTH + 16_000;

  /** Reads from position to limit, and moves neither. */
  public static SpeechFrame read(ByteBuffer octets) {
    ByteBuffer in = octets.slice();
    if (in.remaining() <= HEADER_LENGTH) {
      throw new MalformedException("speech has a header of 8 octets, and then samples");
    }
    if ((in.get(0) & ~PRIVATE) != 0 || in.get(4) != 0) {
      throw new MalformedException("octet 0 of speech is 0 or 1, and octet 4 is 0");
    }
    int number = in.getInt(0) & Talkgroup.HIGHEST;
    return new SpeechFrame(
        in.get(0) == PRIVATE ? new UnitId(number) : new Talkgroup(number),
        UnitId.of(in.getInt(4)),
        Pcm.read(in.position(HEADER_LENGTH)));
  }

  public ByteBuffer write() {
    return ByteBuffer.allocate(HEADER_LENGTH + 2 * samples.length)
        .putInt((to instanceof UnitId ? PRIVATE << 24 : 0) | to.number())
        .putInt(unit.map(UnitId::number).orElse(0))
        .put(Pcm.write(samples))
        .flip();
  }
}
