package org.tenfour.call;

import org.tenfour.wire.xml.AnswerMode;

/** How the caller wants a call to be answered (RFC 5373). */
public enum Commencement {
  /** Left to the called user's settings. */
  UNSTATED,
  /** Answer-Mode: Auto, which a user who answers by hand overrules. */
  AUTOMATIC,
  /** Answer-Mode: Manual. */
  MANUAL,
  /** Priv-Answer-Mode: Auto. */
  FORCED_AUTOMATIC,
  /** Priv-Answer-Mode: Manual. */
  FORCED_MANUAL;

  public boolean isManual() {
    return this == MANUAL || this == FORCED_MANUAL;
  }

  public boolean isForced() {
    return this == FORCED_AUTOMATIC || this == FORCED_MANUAL;
  }

  /** Whether a client with this setting answers without its user. */
  public boolean isAutomaticWith(AnswerMode setting) {
    return this == FORCED_AUTOMATIC || (!isManual() && setting == AnswerMode.AUTOMATIC);
  }
}
