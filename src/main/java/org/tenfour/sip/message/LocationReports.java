package org.tenfour.sip.message;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.stream.Stream;
import org.tenfour.location.Locations;
import org.tenfour.location.Tracking;
import org.tenfour.registration.Binding;
import org.tenfour.wire.xml.LocationInfo;
import org.tenfour.wire.xml.LocationPoint;
import org.tenfour.wire.xml.McpttParam;

/** A client's location report (TS 24.379 13.2.4). It counts for its sender, whoever it names. */
@Singleton
public final class LocationReports implements MessageProcedure {
  private final Locations locations;
  private final Tracking tracking;

  @Inject
  LocationReports(Locations locations, Tracking tracking) {
    this.locations = locations;
    this.tracking = tracking;
  }

  @Override
  public boolean handles(Received message) {
    return message.body().part(LocationInfo.MEDIA_TYPE).isPresent()
        && Stream.of(
                McpttParam.ALERT_IND,
                McpttParam.EMERGENCY_IND,
                McpttParam.IMMINENT_PERIL_IND,
                McpttParam.REQUEST_TYPE,
                McpttParam.RESPONSE_TYPE)
            .allMatch(otherPurpose -> message.info().get(otherPurpose).isEmpty());
  }

  @Override
  public CompletionStage<Runnable> receive(Received message) {
    Optional<LocationPoint> point = locations.report(message.sender().user().id(), message.body());
    Binding client = message.sender().binding();
    if (client != null && point.isPresent()) {
      tracking.moved(client, point.get());
    }
    return CompletableFuture.completedFuture(
        () -> tracking.tellCrossings(message.sender().user().id()));
  }
}
