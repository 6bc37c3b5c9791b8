package org.tenfour.wire.id;

import java.util.Optional;
import org.tenfour.wire.MalformedException;

/** A radio's number in its own system. P25, DMR and TETRA all give it 24 bits. */
public record UnitId(int number) implements Destination {
  public static final int HIGHEST = 0xFF_FFFF;

  public UnitId {
    if (number < 1 || number > HIGHEST) {
      throw new MalformedException("a unit ID is 1 to " + HIGHEST);
    }
  }

  /** Empty for 0, which gateways send when they do not know, and for what is out of range. */
  public static Optional<UnitId> of(long number) {
    return number < 1 || number > HIGHEST
        ? Optional.empty()
        : Optional.of(new UnitId((int) number));
  }

  @Override
  public String toString() {
    return Integer.toString(number);
  }
}
