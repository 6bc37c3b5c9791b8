package org.tenfour.wire.xml;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tenfour.location.Xmllint;
import org.tenfour.wire.MalformedException;
import org.tenfour.wire.xml.LocationReport.Place;

class LocationInfoTest {
  private static final Place FULL =
      new Place(
          Optional.of(LocationPoint.ofDegrees(-33.9, -70.7)),
          Optional.of(-12),
          Optional.of(20),
          Optional.of("208010" + "01".repeat(14)),
          Optional.of(Instant.parse("2026-01-02T03:04:05Z")));
  private static final List<LocationInfo> DOCUMENTS =
      List.of(
          LocationInfo.of(LocationConfiguration.OFF),
          LocationInfo.of(
              new LocationConfiguration(
                  Optional.of(Duration.ofSeconds(60)),
                  Optional.of(250),
                  Optional.of(Duration.ofSeconds(5)))),
          LocationInfo.of(
              new LocationConfiguration(
                  Optional.empty(), Optional.empty(), Optional.of(Duration.ofSeconds(5)))),
          LocationInfo.request("<\"1\">"),
          LocationInfo.of(new LocationReport(true, Place.UNKNOWN)),
          LocationInfo.of(new LocationReport(false, Optional.of("r"), List.of("a", "b"), FULL)));

  @Test
  void everyDocumentIsReadAsItWasWritten() {
    assertThat(DOCUMENTS)
        .allSatisfy(one -> assertThat(LocationInfo.read(one.toPart().bytes())).isEqualTo(one));
  }

  @Test
  void everyDocumentIsValid() throws Exception {
    for (LocationInfo document : DOCUMENTS) {
      Xmllint.assertValid(document.toPart().text());
    }
  }

  /** The first row is published with openMCX; the others follow from TS 23.032 6.1. */
  @ParameterizedTest
  @CsvSource({
    "48,2,4473924,93206",
    "-45,-90,12582912,12582912",
    "90,180,8388607,8388608",
    "-90,-180,16777215,8388608",
    "0,-0.00001,0,16777215"
  })
  void degreesAreCodedInThreeBytes(double latitude, double longitude, int north, int east) {
    assertThat(LocationPoint.ofDegrees(latitude, longitude))
        .isEqualTo(new LocationPoint(north, east));
  }

  @Test
  void codingLosesHalfAStepAtMost() {
    Random random = new Random(1);
    for (int i = 0; i < 10_000; i++) {
      double latitude = random.nextDouble(-90, 90);
      double longitude = random.nextDouble(-180, 180);
      LocationPoint point = LocationPoint.ofDegrees(latitude, longitude);
      assertThat(point.latitude()).isCloseTo(latitude, within(5.4e-6));
      assertThat(point.longitude()).isCloseTo(longitude, within(1.08e-5));
    }
    assertThatThrownBy(() -> LocationPoint.ofDegrees(Double.NaN, 0))
        .isInstanceOf(MalformedException.class);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "<longitude>16777215</longitude><latitude>7</latitude>",
        "<latitude><threebytes> 7 </threebytes></latitude><longitude><threebytes>-1</threebytes></longitude>",
        "<longitude>16777215</longitude><latitude>7</latitude><altitude>high</altitude><locTimestamp>2026-13</locTimestamp>"
      })
  void olderAndLooserFormsAreRead(String coordinate) {
    assertThat(place(coordinate)).isEqualTo(Place.of(Optional.of(new LocationPoint(7, 16777215))));
  }

  @Test
  void encryptedCoordinatesCountAsNone() {
    assertThat(
            place(
                "<longitude type='Encrypted'>AA==</longitude><latitude type='Encrypted'>AA==</latitude>"))
        .isEqualTo(Place.UNKNOWN);
  }

  @ParameterizedTest
  @CsvSource({
    "<longitude>1</longitude>,needs both",
    "<longitude>1</longitude><latitude>48.1</latitude>,latitude in location-info is not a whole",
    "<longitude>16777216</longitude><latitude>1</latitude>,outside 0 to 16777215"
  })
  void badCoordinatesAreRefused(String coordinate, String cause) {
    assertThatThrownBy(() -> place(coordinate))
        .isInstanceOf(MalformedException.class)
        .hasMessageContaining(cause);
  }

  private static Place place(String coordinate) {
    String text =
        "<location-info><Report><CurrentLocation><CurrentCoordinate>"
            + coordinate
            + "</CurrentCoordinate></CurrentLocation></Report></location-info>";
    return LocationInfo.read(text.getBytes(UTF_8)).report().orElseThrow().place();
  }
}
