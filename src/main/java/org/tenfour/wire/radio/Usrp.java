package org.tenfour.wire.radio;

import java.nio.ByteBuffer;
import java.util.Optional;
import org.tenfour.wire.id.Talkgroup;
import org.tenfour.wire.id.UnitId;

/**
 * A USRP datagram. No specification exists: this is what AllStarLink, DVSwitch and SvxLink send.
 */
public sealed interface Usrp {
  int HEADER_LENGTH = 32;

  /** Speech while the transmitter is keyed. The talkgroup is seldom named. */
  @SuppressWarnings("ArrayRecordComponent") // frames are passed on, and never compared
  record Voice(Talkgroup talkgroup, short[] samples) implements Usrp {}

  /** The end of a transmission. */
  record End() implements Usrp {}

  /** Who talks next. */
  record Metadata(Optional<UnitId> unit, Talkgroup talkgroup, boolean privateCall, String name)
      implements Usrp {}

  /** Pings, dial digits and commands, which are not acted on. */
  record Other() implements Usrp {}

  /** Throws a {@link MalformedException} for what is not USRP. */
  static Usrp read(ByteBuffer datagram) {
    return UsrpCodec.read(datagram.slice());
  }

  default byte[] write(int counter) {
    return UsrpCodec.write(this, counter);
  }
}
