package org.tenfour.directory;

import java.util.List;
import org.locationtech.jts.algorithm.locate.SimplePointInAreaLocator;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Polygon;

/** A part of the earth's surface, with its border. Angles are in degrees. */
public sealed interface Area {
  boolean contains(double latitude, double longitude);

  /** What lies within so many metres of a centre, along the surface. */
  record Circle(double latitude, double longitude, double radius) implements Area {
    private static final double MEAN_EARTH_RADIUS = 6_371_008.8;

    @Override
    public boolean contains(double otherLatitude, double otherLongitude) {
      double haversine =
          haversine(otherLatitude - latitude)
              + Math.cos(Math.toRadians(latitude))
                  * Math.cos(Math.toRadians(otherLatitude))
                  * haversine(otherLongitude - longitude);
      return 2 * MEAN_EARTH_RADIUS * Math.asin(Math.min(1, Math.sqrt(haversine))) <= radius;
    }

    private static double haversine(double degrees) {
      return Math.pow(Math.sin(Math.toRadians(degrees) / 2), 2);
    }
  }

  /**
   * Polygons, which may overlap.
   *
   * @param geoJson the geometry as it was given
   * @param polygons with x as the longitude, which runs on past 180 across the antimeridian
   */
  record Polygons(String geoJson, List<Polygon> polygons) implements Area {
    public Polygons {
      polygons = List.copyOf(polygons);
    }

    @Override
    public boolean contains(double latitude, double longitude) {
      for (Polygon polygon : polygons) {
        for (int turn = -360; turn <= 360; turn += 360) {
          if (SimplePointInAreaLocator.isContained(
              new Coordinate(longitude + turn, latitude), polygon)) {
            return true;
          }
        }
      }
      return false;
    }
  }
}
