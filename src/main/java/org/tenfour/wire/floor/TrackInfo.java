package org.tenfour.wire.floor;

import java.util.List;

/** The way back to a participant behind a non-controlling function (TS 24.380 8.2.3.13). */
public record TrackInfo(boolean queueing, String participantType, List<Integer> references) {
  public TrackInfo {
    references = List.copyOf(references);
  }
}
