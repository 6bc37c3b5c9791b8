package org.tenfour.sip.support;

import javax.servlet.sip.SipServlet;
import javax.servlet.sip.SipServletResponse;

/** Takes the responses to {@link PartnerRequests}. */
@javax.servlet.sip.annotation.SipServlet(name = PartnerReplyServlet.NAME)
public final class PartnerReplyServlet extends SipServlet {
  static final String NAME = "partner-replies";

  @Override
  protected void doResponse(SipServletResponse response) {
    if (response.getStatus() >= 200) {
      Dialog.ownerOf(response, PartnerRequests.Exchange.class)
          .ifPresent(exchange -> exchange.answered(response));
    }
  }
}
