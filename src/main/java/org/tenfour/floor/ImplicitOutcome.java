package org.tenfour.floor;

/** What became of an implicit floor request. */
public enum ImplicitOutcome {
  /** There was none, or it was not taken up. */
  NONE,
  QUEUED,
  GRANTED
}
