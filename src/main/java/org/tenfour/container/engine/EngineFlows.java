package org.tenfour.container.engine;

import gov.nist.javax.sip.message.SIPMessage;
import gov.nist.javax.sip.message.SIPRequest;
import java.net.InetSocketAddress;
import java.security.cert.X509Certificate;
import java.text.ParseException;
import java.util.List;
import java.util.function.Predicate;
import javax.servlet.sip.SipServletMessage;
import javax.servlet.sip.SipServletRequest;
import javax.sip.SipException;
import javax.sip.header.Header;
import org.mobicents.servlet.sip.message.SipFactoryImpl;
import org.mobicents.servlet.sip.message.SipServletMessageImpl;
import org.tenfour.container.spi.Flows;
import org.tenfour.container.transport.SipTransport;
import org.tenfour.wire.sip.Flow;
import org.tenfour.wire.sip.Transport;

/** Works on the stack's own message, since the servlet API guards both routing headers. */
record EngineFlows(SipTransport transport) implements Flows {
  @Override
  public Flow of(SipServletRequest received) {
    return transport.flowOf((SIPRequest) unwrap(received));
  }

  @Override
  public Flow to(
      Transport kind, InetSocketAddress address, Predicate<List<X509Certificate>> trusted) {
    return transport.flowTo(kind, address, trusted);
  }

  @Override
  public void hangUp(Flow dialled, String why) {
    transport.hangUp(dialled, why);
  }

  @Override
  public List<X509Certificate> certificates(SipServletRequest received) {
    return transport.certificatesOf((SIPRequest) unwrap(received));
  }

  @Override
  public void disregard(SipServletRequest received) {
    ((Sessions.Session) ((SipServletMessageImpl) received).getSipSession()).restoreSequence();
  }

  @Override
  public boolean isOpen(Flow flow) {
    return transport.isOpen(flow);
  }

  @Override
  public void route(SipServletRequest request, Flow flow) {
    // The engine picks the listening point by the session's transport.
    ((SipServletMessageImpl) request).getSipSession().setTransport(flow.transport().name());
    boolean hasRouteSet = unwrap(request).getHeader("Route") != null;
    addFirst(
        request, "Route", hasRouteSet ? transport.unsentRouteTo(flow) : transport.routeTo(flow));
  }

  @Override
  public void preload(SipServletRequest request, List<String> route) {
    for (int i = route.size() - 1; i >= 0; i--) {
      addFirst(request, "Route", route.get(i));
    }
  }

  @Override
  public void echoPath(SipServletRequest register, SipServletMessage response) {
    unwrap(register)
        .getHeaders("Path")
        .forEachRemaining(path -> unwrap(response).addHeader((Header) path.clone()));
  }

  @Override
  public void recordRoute(SipServletMessage message, Flow flow) {
    // A proxy in front has recorded a route already, and knows the way to the server.
    if (unwrap(message).getRecordRouteHeaders() == null) {
      addFirst(message, "Record-Route", transport.routeFrom(flow));
    }
  }

  private static void addFirst(SipServletMessage message, String name, String value) {
    try {
      Header header = SipFactoryImpl.headerFactory.createHeader(name, value);
      unwrap(message).addFirst(header);
    } catch (ParseException | SipException e) {
      throw new IllegalStateException("The stack refuses " + name + ": " + value, e);
    }
  }

  private static SIPMessage unwrap(SipServletMessage message) {
    return (SIPMessage) ((SipServletMessageImpl) message).getMessage();
  }
}
