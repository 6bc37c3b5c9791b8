package org.tenfour.wire.radio;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Optional;
import org.tenfour.wire.MalformedException;
import org.tenfour.wire.id.Talkgroup;
import org.tenfour.wire.id.UnitId;

/**
 * A datagram in dvmbridge's raw framing: the length of the speech, the speech, and the IDs of the
 * destination and the source. The three numbers are big-endian, but the samples are little-endian.
 */
@SuppressWarnings("ArrayRecordComponent") // frames are passed on, and never compared
public record DvmAudio(Talkgroup talkgroup, Optional<UnitId> unit, short[] samples) {
  private static final int HEADER = Integer.BYTES;
  private static final int IDS = 2 * Integer.BYTES;

  /** Throws a {@link MalformedException} for anything else, such as the bridge's other framings. */
  public static DvmAudio read(ByteBuffer datagram) {
    ByteBuffer in = datagram.slice();
    int length = in.remaining() < HEADER ? 0 : in.getInt();
    int trailer = in.remaining() - length;
    if (length <= 0 || length % Short.BYTES != 0 || (trailer != 0 && trailer != IDS)) {
      throw new MalformedException("not dvmbridge's raw framing");
    }
    short[] samples = new short[length / Short.BYTES];
    in.slice().order(ByteOrder.LITTLE_ENDIAN).asShortBuffer().get(samples);
    return trailer == 0
        ? new DvmAudio(Talkgroup.UNNAMED, Optional.empty(), samples)
        : new DvmAudio(
            new Talkgroup(in.getInt(HEADER + length)),
            UnitId.of(in.getInt(HEADER + length + Integer.BYTES)),
            samples);
  }

  /** Always with the IDs, which a bridge that wants none overlooks. */
  public byte[] write() {
    int length = samples.length * Short.BYTES;
    ByteBuffer out = ByteBuffer.allocate(HEADER + length + IDS).putInt(length);
    out.slice().order(ByteOrder.LITTLE_ENDIAN).asShortBuffer().put(samples);
    return out.position(HEADER + length)
        .putInt(talkgroup.number())
        .putInt(unit.map(UnitId::number).orElse(0))
        .array();
  }
}
