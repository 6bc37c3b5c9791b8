package org.tenfour.call;

import java.util.Locale;

/** The kinds of call. */
public enum SessionType {
  PREARRANGED,
  CHAT;

  /** As in the session-type element. */
  public String text() {
    return name().toLowerCase(Locale.ROOT);
  }
}
