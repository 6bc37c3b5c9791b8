package org.tenfour.wire.floor;

/** The bit map of TS 24.380 8.2.3.15. */
public record FloorIndicator(int bits) {
  public static final FloorIndicator NORMAL = new FloorIndicator(0x8000);
  public static final FloorIndicator BROADCAST = new FloorIndicator(0x4000);
  public static final FloorIndicator SYSTEM = new FloorIndicator(0x2000);
  public static final FloorIndicator EMERGENCY = new FloorIndicator(0x1000);
  public static final FloorIndicator IMMINENT_PERIL = new FloorIndicator(0x0800);
  public static final FloorIndicator QUEUEING = new FloorIndicator(0x0400);
  public static final FloorIndicator DUAL_FLOOR = new FloorIndicator(0x0200);
  public static final FloorIndicator TEMPORARY_GROUP = new FloorIndicator(0x0100);
  public static final FloorIndicator MULTI_TALKER = new FloorIndicator(0x0080);

  public FloorIndicator and(FloorIndicator other) {
    return new FloorIndicator(bits | other.bits);
  }

  public FloorIndicator without(FloorIndicator other) {
    return new FloorIndicator(bits & ~other.bits);
  }

  public boolean has(FloorIndicator other) {
    return (bits & other.bits) == other.bits;
  }
}
