package org.tenfour.container.spi;

import javax.servlet.sip.SipServletMessage;
import javax.servlet.sip.SipServletRequest;
import org.tenfour.wire.sip.Flow;

/** Ties messages to the path on which a peer is really reached, whatever its headers say. */
public interface Flows {
  /** The flow on which a request arrived. Ask before the request is answered. */
  Flow of(SipServletRequest received);

  /** Undoes what a stranger's request did to its dialog, whose CSeq it would have raised. */
  void disregard(SipServletRequest received);

  /** False once the flow's connection has closed. */
  boolean isOpen(Flow flow);

  /** Makes a request leave by the flow. Every request needs it, ACK and BYE included. */
  void route(SipServletRequest request, Flow flow);

  /**
   * Names the server in the Record-Route of a message that forms a dialog, so that the peer needs
   * no DNS for a Contact in the home domain.
   */
  void recordRoute(SipServletMessage message, Flow flow);
}
