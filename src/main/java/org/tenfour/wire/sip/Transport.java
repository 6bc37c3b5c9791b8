package org.tenfour.wire.sip;

import java.util.Locale;

/** What carries SIP. */
public enum Transport {
  UDP,
  TCP,
  TLS;

  /** As in the transport parameter of a URI. */
  public String parameter() {
    return name().toLowerCase(Locale.ROOT);
  }
}
