package org.tenfour.client;

import org.tenfour.wire.sip.SipMessage;

/** How the called user is to take a private call (RFC 5373). */
public enum Commencement {
  /** As that user has chosen. */
  DEFAULT,
  /** At once, unless that user has chosen manual answer. */
  AUTOMATIC,
  /** It rings. */
  MANUAL,
  /** At once, whatever that user has chosen. */
  FORCED;

  SipMessage ask(SipMessage invite) {
    return switch (this) {
      case DEFAULT -> invite;
      case AUTOMATIC -> invite.with("Answer-Mode", "Auto");
      case MANUAL -> invite.with("Answer-Mode", "Manual");
      case FORCED -> invite.with("Priv-Answer-Mode", "Auto");
    };
  }
}
