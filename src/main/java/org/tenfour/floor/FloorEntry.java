package org.tenfour.floor;

/**
 * How a participant comes into a call (TS 24.380 6.3.5.2.2).
 *
 * @param grantInAnswer the offer had mc_granted, so the SDP answer stands for Floor Granted
 */
public record FloorEntry(Kind kind, boolean implicitRequest, boolean grantInAnswer) {
  public static final FloorEntry INVITED = new FloorEntry(Kind.INVITED, false, false);

  /** The cases that the clause tells apart. */
  public enum Kind {
    /** Starts the call. It enters first, and is granted although it is still alone. */
    INITIATES,
    /** Calls into a call in progress. */
    JOINS,
    /** Accepted an invitation. */
    INVITED
  }
}
