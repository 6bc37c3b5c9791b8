package org.tenfour.wire.xml;

import org.tenfour.wire.MalformedException;

/**
 * A point on the WGS 84 ellipsoid as TS 23.032 6.1 codes it, in steps of 1.2 m north and at most
 * 2.4 m east.
 *
 * @param latitudeCode a sign bit and 23 bits of magnitude
 * @param longitudeCode 24 bits in two's complement, as an unsigned number
 */
public record LocationPoint(int latitudeCode, int longitudeCode) {
  private static final int HALF = 1 << 23;
  private static final int WHOLE = 1 << 24;

  public LocationPoint {
    if (latitudeCode < 0 || latitudeCode >= WHOLE || longitudeCode < 0 || longitudeCode >= WHOLE) {
      throw new MalformedException("a coordinate is outside 0 to " + (WHOLE - 1));
    }
  }

  /** North and east are positive. */
  public static LocationPoint ofDegrees(double latitude, double longitude) {
    if (!(Math.abs(latitude) <= 90 && Math.abs(longitude) <= 180)) {
      throw new MalformedException("latitude goes from -90 to 90, and longitude from -180 to 180");
    }
    int magnitude = Math.min((int) (Math.abs(latitude) / 90 * HALF), HALF - 1);
    return new LocationPoint(
        latitude < 0 ? HALF + magnitude : magnitude,
        Math.floorMod((int) Math.floor(longitude / 360 * WHOLE), WHOLE));
  }

  /** In degrees, at the middle of the step. */
  public double latitude() {
    double magnitude = (latitudeCode % HALF + 0.5) * 90 / HALF;
    return latitudeCode < HALF ? magnitude : -magnitude;
  }

  /** In degrees, at the middle of the step. */
  public double longitude() {
    return ((longitudeCode < HALF ? longitudeCode : longitudeCode - WHOLE) + 0.5) * 360 / WHOLE;
  }
}
