package org.tenfour.location;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.tenfour.registration.Site.refusalOf;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.tenfour.time.ManualScheduler;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.mime.Body;
import org.tenfour.wire.mime.Part;
import org.tenfour.wire.xml.LocationInfo;
import org.tenfour.wire.xml.LocationPoint;
import org.tenfour.wire.xml.LocationReport;
import org.tenfour.wire.xml.LocationReport.Place;

class LocationsTest {
  private static final McpttId ALICE = new McpttId("tel:a");
  private static final Place HERE = Place.of(Optional.of(LocationPoint.ofDegrees(48, 2)));
  private static final Body REPORT =
      Body.of(LocationInfo.of(new LocationReport(false, HERE)).toPart());
  private static final Body BROKEN =
      Body.of(new Part(LocationInfo.MEDIA_TYPE, "<loc".getBytes(UTF_8)));

  private final ManualScheduler clock = new ManualScheduler();
  private final Locations locations = new Locations(clock, new SimpleMeterRegistry());

  @Test
  void anAlertCarriesItsOwnReportElseTheLastOneElseNone() {
    assertThat(passedOn(Body.EMPTY)).isEqualTo(Place.UNKNOWN);
    assertThat(passedOn(BROKEN)).isEqualTo(Place.UNKNOWN);
    assertThat(locations.all()).isEmpty();

    Instant then = clock.now();
    assertThat(passedOn(REPORT)).isEqualTo(HERE);
    clock.advance(Duration.ofMinutes(1));
    assertThat(passedOn(Body.EMPTY)).isEqualTo(HERE.at(then));
    assertThat(passedOn(BROKEN)).isEqualTo(HERE.at(then));
    assertThat(locations.of(ALICE)).contains(new Position(ALICE, HERE, true, then));
  }

  @Test
  void aFloodIsRefusedButHoldsUpNoAlertAndNobodyElse() {
    for (int i = 0; i < 30; i++) {
      locations.report(ALICE, REPORT);
    }
    assertThat(refusalOf(() -> locations.report(ALICE, REPORT)).status()).isEqualTo(486);
    assertThat(passedOn(REPORT)).isEqualTo(HERE);
    assertThat(locations.report(new McpttId("tel:b"), REPORT)).isEqualTo(HERE.point());

    clock.advance(Duration.ofMillis(200));
    locations.report(ALICE, REPORT);
    assertThat(refusalOf(() -> locations.report(ALICE, REPORT)).headers())
        .containsEntry("Retry-After", "1");
  }

  private Place passedOn(Body body) {
    LocationReport report =
        LocationInfo.read(locations.withAlert(ALICE, body).bytes()).report().orElseThrow();
    assertThat(report.emergency()).isTrue();
    locations.confirm(ALICE);
    return report.place();
  }
}
