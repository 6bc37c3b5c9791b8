package org.tenfour.sip.support;

/** The radio gateways that call with plain SIP, as the main servlet sees them. */
public interface Gateways {
  /** The name of the servlet that serves them. */
  String SERVLET = "radio-gateways";

  /** Whether the URI names a radio link, and no service identity. */
  boolean isNamedBy(javax.servlet.sip.URI uri);
}
