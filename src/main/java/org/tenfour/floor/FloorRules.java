package org.tenfour.floor;

/**
 * How the floor of one call is shared.
 *
 * @param maxTalkers how many talk at once in {@link FloorMode#MULTI_TALKER}
 * @param broadcast only the initiator talks
 * @param buffered the initiator talks before anyone has joined, and its words are kept for them
 */
public record FloorRules(FloorMode mode, int maxTalkers, boolean broadcast, boolean buffered) {
  public static final FloorRules NORMAL = new FloorRules(FloorMode.NORMAL, 1, false, false);
}
