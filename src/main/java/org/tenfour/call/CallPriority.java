package org.tenfour.call;

/** How urgent a call is, lowest first. */
public enum CallPriority {
  NORMAL,
  IMMINENT_PERIL,
  EMERGENCY
}
