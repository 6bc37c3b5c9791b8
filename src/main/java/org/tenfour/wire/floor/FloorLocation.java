package org.tenfour.wire.floor;

import java.util.List;
import java.util.Locale;

/**
 * Where a talker is (TS 24.380 8.2.3.21).
 *
 * @param type 0 for none, 1 for a cell, 6 for coordinates, and so on
 * @param hex the octets after the type, whose layout depends on it
 */
public record FloorLocation(int type, String hex) {
  public static final int COORDINATES = 6;
  public static final FloorLocation NONE = new FloorLocation(0, "");

  /** Octets by type: none, cell, tracking area, PLMN, MBMS area, MBSFN area, coordinates. */
  static final List<Integer> SIZES = List.of(0, 7, 5, 3, 2, 1, 6);

  /** From the 24-bit codes of TS 23.032. */
  public static FloorLocation ofCoordinates(int latitude, int longitude) {
    return new FloorLocation(
        COORDINATES, String.format(Locale.ROOT, "%06x%06x", latitude, longitude));
  }

  /** A list has no lengths, so it can hold only a location that has the size of its type. */
  public boolean isListable() {
    return type < SIZES.size() && hex.length() == 2 * SIZES.get(type);
  }
}
