package org.tenfour.floor;

/** How urgent a call or a participant is, lowest first. */
public enum Urgency {
  NORMAL,
  IMMINENT_PERIL,
  EMERGENCY
}
