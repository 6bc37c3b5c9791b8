package org.tenfour.container.spi;

import java.net.InetSocketAddress;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.function.Predicate;
import javax.servlet.sip.SipServletMessage;
import javax.servlet.sip.SipServletRequest;
import org.tenfour.wire.sip.Flow;
import org.tenfour.wire.sip.Transport;

/** Ties messages to the path on which a peer is really reached, whatever its headers say. */
public interface Flows {
  /** The flow on which a request arrived. Ask before the request is answered. */
  Flow of(SipServletRequest received);

  /**
   * The flow to a configured address. Over TCP or TLS it is dialled on first use and again after a
   * loss, and sending never waits for that: a request that cannot be delivered gets a 503. The flow
   * to the wildcard address, which stands for one not yet known, is never open.
   *
   * @param trusted judges the chain that a TLS peer shows; the first one given for an address stays
   */
  Flow to(Transport transport, InetSocketAddress address, Predicate<List<X509Certificate>> trusted);

  /** As above, for UDP and TCP. */
  default Flow to(Transport transport, InetSocketAddress address) {
    return to(transport, address, chain -> false);
  }

  /** Closes a dialled flow's connection, if it has one. The next request dials again. */
  void hangUp(Flow dialled, String why);

  /** The chain whose key the sender is proven to have, not yet judged; empty if it showed none. */
  List<X509Certificate> certificates(SipServletRequest received);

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

  /** Gives a request that starts a dialog its Route values, of which the first is the nearest. */
  void preload(SipServletRequest request, List<String> route);

  /** Copies the Path of a REGISTER into its response (RFC 3327 5.3). */
  void echoPath(SipServletRequest register, SipServletMessage response);
}
