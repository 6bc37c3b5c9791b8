package org.tenfour.wire.floor;

import java.util.Map;
import java.util.Optional;

/** The reject causes of TS 24.380 8.2.6.2 and 8.2.10.2, in words for the user. */
public final class FloorCauses {
  public static final String RECEIVE_ONLY = "this member may only listen";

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

  public static String ofDeny(FloorMessage message) {
    return describe(message.get(FloorField.REJECT_CAUSE), DENY);
  }

  public static String ofDeny(RejectCause cause) {
    return describe(Optional.of(cause), DENY);
  }

  public static String ofRevoke(FloorMessage message) {
    return describe(message.get(FloorField.REJECT_CAUSE), REVOKE);
  }

  public static String ofRevoke(RejectCause cause) {
    return describe(Optional.of(cause), REVOKE);
  }

  private static String describe(Optional<RejectCause> given, Map<Integer, String> words) {
    return given
        .map(
            cause ->
                words.getOrDefault(cause.code(), "cause " + cause.code())
                    + (cause.phrase().isBlank() ? "" : " (" + cause.phrase() + ")"))
        .orElse("no cause given");
  }
}
