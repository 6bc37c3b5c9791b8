package org.tenfour.cli.client;

import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import org.tenfour.client.ClientEvent;
import org.tenfour.wire.id.GroupId;

/** Events in words. */
final class EventLines {
  private static final int UNKNOWN_POSITION = 255;

  private EventLines() {}

  /** Empty for the frames of a burst. Text from the network cannot steer the terminal. */
  static Optional<String> of(ClientEvent event) {
    return Optional.of(ofService(event))
        .filter(line -> !line.isEmpty())
        .map(line -> line.replaceAll("\\p{Cc}", " "));
  }

  private static String ofService(ClientEvent event) {
    if (event instanceof ClientEvent.Registered e) {
      return "registered as " + e.identity();
    } else if (event instanceof ClientEvent.AffiliationChanged e) {
      String groups = e.groups().stream().map(GroupId::uri).collect(Collectors.joining(", "));
      return "affiliated to " + (groups.isEmpty() ? "no group" : groups);
    } else if (event instanceof ClientEvent.Disconnected e) {
      return "disconnected: " + e.cause();
    } else if (event instanceof ClientEvent.IncomingCall e) {
      return "incoming call on "
          + e.call().group()
          + e.caller().map(caller -> " from " + caller).orElse("")
          + (e.ringing() ? ", ringing" : "");
    } else if (event instanceof ClientEvent.CallEstablished e) {
      return "call established on " + e.call().group();
    } else if (event instanceof ClientEvent.CallEnded e) {
      return "call ended: " + e.reason();
    }
    return ofFloor(event);
  }

  private static String ofFloor(ClientEvent event) {
    if (event instanceof ClientEvent.FloorGranted e) {
      return "floor granted"
          + e.limit().map(limit -> " for " + limit.toSeconds() + " s").orElse("");
    } else if (event instanceof ClientEvent.FloorTaken e) {
      return "floor taken" + e.talker().map(talker -> " by " + talker).orElse("");
    } else if (event instanceof ClientEvent.FloorIdle) {
      return "floor idle";
    } else if (event instanceof ClientEvent.FloorQueued e) {
      return "floor queued" + (e.position() == UNKNOWN_POSITION ? "" : " at place " + e.position());
    } else if (event instanceof ClientEvent.FloorDenied e) {
      return "floor denied: " + e.reason();
    } else if (event instanceof ClientEvent.FloorRevoked e) {
      return "floor revoked: " + e.reason();
    } else if (event instanceof ClientEvent.SpeechStarted) {
      return "hearing speech";
    } else if (event instanceof ClientEvent.SpeechEnded e) {
      return "heard "
          + seconds(e.length())
          + " of speech"
          + (e.concealed().isZero() ? "" : ", " + seconds(e.concealed()) + " of it lost");
    }
    return "";
  }

  private static String seconds(Duration time) {
    return String.format(Locale.ROOT, "%.2f s", time.toMillis() / 1000.0);
  }
}
