package org.tenfour.directory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.tenfour.directory.StoredDirectoryTest.json;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AreaTest {
  private static final String SQUARE =
      "{'type': 'Polygon', 'coordinates': [[[0,0],[2,0],[2,2],[0,2],[0,0]]]}";

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'type': 'Polygon', 'coordinates': [[[178,-18],[-178,-18],[-178,-16],[178,-16],[178,-18]]]}",
        "{'type': 'Polygon', 'coordinates': [[[-178,-18],[178,-18],[178,-16],[-178,-16]]]}",
        "{'type': 'Polygon', 'coordinates': [[[178,-18,5],[182,-18,5],[182,-16,5],[178,-16,5]]]}",
        "{'type': 'MultiPolygon', 'coordinates': [[[[178,-18],[180,-18],[180,-16],[178,-16]]], [[[-180,-18],[-178,-18],[-178,-16],[-180,-16]]]]}",
        "{'type': 'Circle', 'coordinates': [179.9,-17], 'radius': 150000}"
      })
  void everyWayToDrawAcrossTheAntimeridianHoldsBothSides(String text) throws Exception {
    Area area = area(text);
    for (double longitude : new double[] {179, 180, -180, -179}) {
      assertThat(area.contains(-17, longitude)).as("%s", longitude).isTrue();
      assertThat(area.contains(17, longitude)).isFalse();
    }
    for (double longitude : new double[] {177, -177, 0}) {
      assertThat(area.contains(-17, longitude)).as("%s", longitude).isFalse();
    }
    assertThat(AreaJson.read(AreaJson.write(area), "$")).isEqualTo(area);
  }

  @Test
  void aHoleIsOutsideEvenBeyondTheAntimeridian() throws Exception {
    Area area =
        area(
            "{'type': 'Polygon', 'coordinates': [[[170,0],[-170,0],[-170,9],[170,9]], [[-176,2],[-174,2],[-174,4],[-176,4]]]}");
    assertThat(area.contains(3, -175)).isFalse();
    assertThat(area.contains(3, -177)).isTrue();
  }

  @Test
  void aCapSpansTheMap() throws Exception {
    Area arctic =
        area("{'type': 'Polygon', 'coordinates': [[[-180,66],[180,66],[180,90],[-180,90]]]}");
    assertThat(arctic.contains(70, 20)).isTrue();
    assertThat(arctic.contains(60, 20)).isFalse();
  }

  /** A minute of latitude is 1853 m, and at 60 degrees a minute of longitude is half of that. */
  @Test
  void aCircleIsMeasuredAlongTheSurface() throws Exception {
    Area circle = area("{'type': 'Circle', 'coordinates': [10,60], 'radius': 1853}");
    assertThat(circle.contains(60 + 0.99 / 60, 10)).isTrue();
    assertThat(circle.contains(60 + 1.01 / 60, 10)).isFalse();
    assertThat(circle.contains(60, 10 + 1.98 / 60)).isTrue();
    assertThat(circle.contains(60, 10 + 2.02 / 60)).isFalse();
  }

  @Test
  void whatAMapEditorSavesIsReducedToItsGeometry() throws Exception {
    String saved =
        "{'type': 'FeatureCollection', 'name': 'layer', 'features': [{'type': 'Feature', 'properties': {}, 'geometry': "
            + SQUARE
            + "}]}";
    assertThat(AlertAreaJson.write(AlertAreaJson.read("pit", json(saved))))
        .isEqualTo(json("{'name': 'pit', 'area': " + SQUARE + "}"));
  }

  @Test
  void tooManyPositionsAreRefused() {
    assertThatThrownBy(
            () ->
                area(
                    "{'type': 'Polygon', 'coordinates': [[" + "[0,0],".repeat(10_000) + "[0,0]]]}"))
        .hasMessageContaining("up to 10000 positions");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {}|$.area: is required
          {'area': {'type': 'Point'}}|$.area.type: expected Polygon
          {'type': 'MultiPolygon', 'coordinates': []}|$.coordinates: expected an array
          {'type': 'Polygon', 'coordinates': [[[0,0],[1,1],[0,0]]]}|$.coordinates[0]: a ring needs
          {'type': 'Polygon', 'coordinates': [[[0,0],[1,100]]]}|$.coordinates[0][1]: expected [longitude, latitude]
          {'type': 'Polygon', 'coordinates': [[[0,0],[2,2],[2,0],[0,2]]]}|$.coordinates: not a valid polygon: Self-intersection near [1.0, 1.0]
          {'type': 'Polygon', 'coordinates': [[[0,80],[120,80],[-120,80]]]}|$.coordinates[0]: goes round a pole
          {'type': 'Circle', 'coordinates': [0,0]}|$.radius: expected a number of metres
          {'type': 'Circle', 'coordinates': ['0',0], 'radius': 1}|$.coordinates: expected [longitude
          """)
  void aBadAreaIsRefusedWithThePath(String text, String message) {
    assertThatThrownBy(() -> AlertAreaJson.read("pit", json(text)))
        .isInstanceOf(InvalidEntryException.class)
        .hasMessageStartingWith(message);
  }

  private static Area area(String text) throws Exception {
    return AreaJson.read(json(text), "$");
  }
}
