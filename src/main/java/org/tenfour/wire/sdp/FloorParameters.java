package org.tenfour.wire.sdp;

import java.util.OptionalInt;

/**
 * The fmtp parameters of the floor control channel (TS 24.380 14).
 *
 * @param queueing mc_queueing
 * @param priority mc_priority
 * @param implicitRequest mc_implicit_request
 * @param granted mc_granted
 */
public record FloorParameters(
    boolean queueing, OptionalInt priority, boolean implicitRequest, boolean granted) {
  public static final FloorParameters NONE =
      new FloorParameters(false, OptionalInt.empty(), false, false);

  /** What lasts beyond the offer and answer that carried an implicit floor request. */
  public FloorParameters withoutRequest() {
    return new FloorParameters(queueing, priority, false, false);
  }
}
