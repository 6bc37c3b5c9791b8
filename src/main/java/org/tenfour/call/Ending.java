package org.tenfour.call;

/** Why a private call is over. */
public enum Ending {
  /** Nobody has answered, or the call could not be set up. */
  FAILED,
  CALLER_LEFT,
  CALLED_LEFT,
  MAXIMUM_DURATION,
  HANG_TIME,
  ADMINISTRATOR
}
