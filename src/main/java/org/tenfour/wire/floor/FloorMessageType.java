package org.tenfour.wire.floor;

import java.util.Optional;

/** The messages of TS 24.380 8.2.2. */
public enum FloorMessageType {
  REQUEST(0),
  GRANTED(1),
  TAKEN(2),
  DENY(3),
  RELEASE(4),
  IDLE(5),
  REVOKE(6),
  QUEUE_POSITION_REQUEST(8),
  QUEUE_POSITION_INFO(9),
  ACK(10),
  RELEASE_MULTI_TALKER(15);

  private final int code;

  FloorMessageType(int code) {
    this.code = code;
  }

  /** The subtype without its acknowledgement bit. */
  public int code() {
    return code;
  }

  /** The type of a subtype or of a Message Type field, whatever its acknowledgement bit. */
  public static Optional<FloorMessageType> of(int subtype) {
    for (FloorMessageType type : values()) {
      if (type.code == (subtype & 0x0F)) {
        return Optional.of(type);
      }
    }
    return Optional.empty();
  }
}
