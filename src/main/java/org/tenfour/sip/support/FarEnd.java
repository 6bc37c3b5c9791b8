package org.tenfour.sip.support;

import javax.servlet.sip.SipServletRequest;
import org.tenfour.wire.sip.Flow;

/** Who is at the other end of a dialog, and where they are now. */
interface FarEnd {
  Flow flow();

  /** Looks for a newer flow, before a request is sent. */
  void follow();

  /** Throws unless the request is theirs. */
  void authenticate(SipServletRequest request);

  /** The To of the request that starts the dialog. */
  String addressee(String requestUri);

  /** Whether a proxy stands between the server and a client. */
  default boolean isRelayed() {
    return false;
  }

  /** Gives the request that starts the dialog whatever the proxies on its way need. */
  default void direct(SipServletRequest initial) {}
}
