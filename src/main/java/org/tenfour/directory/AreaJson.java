package org.tenfour.directory;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.CoordinateList;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.operation.valid.IsValidOp;
import org.locationtech.jts.operation.valid.TopologyValidationError;

/** An area as GeoJSON (RFC 7946), or as a circle, which GeoJSON lacks. */
final class AreaJson {
  private static final int MAX_POSITIONS = 10_000;
  private static final int MAX_RADIUS = 20_000_000;
  private static final GeometryFactory GEOMETRY = new GeometryFactory();

  private final List<Polygon> polygons = new ArrayList<>();
  private final ArrayNode given = JsonNodeFactory.instance.arrayNode();
  private int positions;

  private AreaJson() {}

  static JsonNode write(Area area) {
    if (area instanceof Area.Circle circle) {
      ObjectNode json = JsonNodeFactory.instance.objectNode().put("type", "Circle");
      json.putArray("coordinates").add(circle.longitude()).add(circle.latitude());
      return json.put("radius", circle.radius());
    }
    return Documents.read("area", ((Area.Polygons) area).geoJson(), Function.identity());
  }

  /** Of a Feature or a FeatureCollection, which map editors save, the geometry is kept. */
  static Area read(JsonNode json, String path) {
    if (json.path("type").asText().equals("Circle")) {
      return circle(json, path);
    }
    AreaJson reader = new AreaJson();
    reader.collect(json, path);
    boolean single = reader.polygons.size() == 1;
    ObjectNode geometry =
        JsonNodeFactory.instance.objectNode().put("type", single ? "Polygon" : "MultiPolygon");
    geometry.set("coordinates", single ? reader.given.get(0) : reader.given);
    return new Area.Polygons(geometry.toString(), reader.polygons);
  }

  private static Area circle(JsonNode json, String path) {
    Coordinate centre = position(json.path("coordinates"), path + ".coordinates");
    double radius = json.path("radius").doubleValue();
    if (radius <= 0 || radius > MAX_RADIUS) {
      throw new InvalidEntryException(
          path + ".radius", "expected a number of metres above 0 and up to " + MAX_RADIUS);
    }
    return new Area.Circle(centre.y, centre.x, radius);
  }

  private void collect(JsonNode json, String path) {
    String coordinates = path + ".coordinates";
    switch (json.path("type").asText()) {
      case "Polygon" -> addPolygon(json.path("coordinates"), coordinates);
      case "MultiPolygon" -> each(json.path("coordinates"), coordinates, this::addPolygon);
      case "Feature" -> collect(json.path("geometry"), path + ".geometry");
      case "FeatureCollection" -> each(json.path("features"), path + ".features", this::collect);
      default ->
          throw new InvalidEntryException(
              path + ".type",
              "expected Polygon, MultiPolygon, a Feature or FeatureCollection of them, or one Circle");
    }
  }

  private void addPolygon(JsonNode json, String path) {
    List<LinearRing> rings = new ArrayList<>();
    each(json, path, (ring, at) -> rings.add(ring(ring, at, rings)));
    Polygon polygon =
        GEOMETRY.createPolygon(rings.get(0), rings.stream().skip(1).toArray(LinearRing[]::new));
    TopologyValidationError error = new IsValidOp(polygon).getValidationError();
    if (error != null) {
      Coordinate place = error.getCoordinate();
      throw new InvalidEntryException(
          path,
          "not a valid polygon: %s near [%s, %s]".formatted(error.getMessage(), place.x, place.y));
    }
    polygons.add(polygon);
    given.add(json);
  }

  private LinearRing ring(JsonNode json, String path, List<LinearRing> earlier) {
    positions += json.size();
    if (positions > MAX_POSITIONS) {
      throw new InvalidEntryException(path, "an area has up to " + MAX_POSITIONS + " positions");
    }
    CoordinateList corners = new CoordinateList();
    each(json, path, (corner, at) -> corners.add(position(corner, at), false));
    corners.closeRing();
    if (corners.size() < 4) {
      throw new InvalidEntryException(path, "a ring needs at least three corners");
    }
    Coordinate[] ring = corners.toCoordinateArray();
    if (corners.stream().allMatch(corner -> Math.abs(corner.x) <= 180)) {
      unwrap(ring, path);
    }
    if (!earlier.isEmpty()) { // a hole goes to the same side of the antimeridian as its shell
      double turns = Math.rint((earlier.get(0).getEnvelopeInternal().centre().x - ring[0].x) / 360);
      corners.forEach(corner -> corner.x += 360 * turns);
    }
    return GEOMETRY.createLinearRing(ring);
  }

  /** Takes each edge the short way round, except one that spans the map from -180 to 180. */
  private static void unwrap(Coordinate[] ring, String path) {
    double previous = ring[0].x;
    int offset = 0;
    for (Coordinate corner : ring) {
      double step = corner.x - previous;
      if (Math.abs(step) > 180 && Math.abs(step) < 360) {
        offset += step > 0 ? -360 : 360;
      }
      previous = corner.x;
      corner.x += offset;
    }
    if (offset != 0) {
      throw new InvalidEntryException(
          path,
          "goes round a pole, or has an edge of over 180 degrees; add corners or use a Circle");
    }
  }

  private static Coordinate position(JsonNode json, String path) {
    JsonNode longitude = json.path(0);
    JsonNode latitude = json.path(1);
    if (!longitude.isNumber()
        || !latitude.isNumber()
        || Math.abs(longitude.doubleValue()) > 360
        || Math.abs(latitude.doubleValue()) > 90) {
      throw new InvalidEntryException(
          path, "expected [longitude, latitude] in degrees, in that order");
    }
    return new Coordinate(longitude.doubleValue(), latitude.doubleValue());
  }

  private static void each(JsonNode array, String path, BiConsumer<JsonNode, String> reader) {
    if (!array.isArray() || array.isEmpty()) {
      throw new InvalidEntryException(path, "expected an array that is not empty");
    }
    for (int i = 0; i < array.size(); i++) {
      reader.accept(array.get(i), path + "[" + i + "]");
    }
  }
}
