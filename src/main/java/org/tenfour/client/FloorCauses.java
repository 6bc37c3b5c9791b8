package org.tenfour.client;

import java.util.Map;
import org.tenfour.wire.floor.FloorField;
import org.tenfour.wire.floor.FloorMessage;

/** The reject causes of TS 24.380 8.2.6.2 and 8.2.10.2, in words for the user. */
final class FloorCauses {
  static final String RECEIVE_ONLY = "this member may only listen";

  private static final Map<Integer, String> DENY =
      Map.of(
          1, "somebody else has the floor",
          2, "the server failed",
          3, "nobody else is in the call",
          4, "too soon to ask again",
          5, RECEIVE_ONLY,
          6, "the server has no resources",
          7, "the queue is full");
  private static final Map<Integer, String> REVOKE =
      Map.of(
          1, "nobody else is in the call",
          2, "talked too long",
          3, "no permission to talk",
          4, "pre-empted",
          6, "the server has no resources",
          7, "ended by another user");

  private FloorCauses() {}

  static String ofDeny(FloorMessage message) {
    return describe(message, DENY);
  }

  static String ofRevoke(FloorMessage message) {
    return describe(message, REVOKE);
  }

  private static String describe(FloorMessage message, Map<Integer, String> words) {
    return message
        .get(FloorField.REJECT_CAUSE)
        .map(
            cause ->
                words.getOrDefault(cause.code(), "cause " + cause.code())
                    + (cause.phrase().isBlank() ? "" : " (" + cause.phrase() + ")"))
        .orElse("no cause given");
  }
}
