package org.tenfour.floor;

import java.time.Duration;
import java.util.Optional;

/**
 * How the floor of one call is shared.
 *
 * @param maxTalkers how many talk at once in {@link FloorMode#MULTI_TALKER}
 * @param broadcast only the initiator talks
 * @param buffered the initiator talks before anyone has joined, and its words are kept for them
 * @param hangTime this call's T4 (Inactivity), in place of the server's
 */
public record FloorRules(
    FloorMode mode,
    int maxTalkers,
    boolean broadcast,
    boolean buffered,
    Control control,
    Optional<Duration> hangTime) {
  public static final FloorRules NORMAL = new FloorRules(FloorMode.NORMAL, 1, false, false);

  /** A private call without floor control. */
  public static final FloorRules FULL_DUPLEX = of(Control.NONE);

  /** Ambient listening. The listener joins with a receive-only profile. */
  public static final FloorRules AMBIENT = of(Control.STANDING);

  /** Who decides who talks. */
  public enum Control {
    /** The floor is asked for. */
    REQUESTED,
    /** Everybody talks at any time. The call is inactive while nobody does and nobody holds. */
    NONE,
    /** The participant that may talk is granted as it joins, and no timer ends its turn. */
    STANDING
  }

  public FloorRules {
    if (hangTime.filter(time -> time.isZero() || time.isNegative()).isPresent()) {
      throw new IllegalArgumentException("the hang time must be above zero");
    }
  }

  /** A floor that is asked for, with the server's T4. */
  public FloorRules(FloorMode mode, int maxTalkers, boolean broadcast, boolean buffered) {
    this(mode, maxTalkers, broadcast, buffered, Control.REQUESTED, Optional.empty());
  }

  public FloorRules withHangTime(Duration time) {
    return new FloorRules(mode, maxTalkers, broadcast, buffered, control, Optional.of(time));
  }

  private static FloorRules of(Control control) {
    return new FloorRules(FloorMode.NORMAL, 1, false, false, control, Optional.empty());
  }
}
