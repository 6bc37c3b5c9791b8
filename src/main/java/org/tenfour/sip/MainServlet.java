package org.tenfour.sip;

import java.io.IOException;
import javax.servlet.sip.SipServlet;
import javax.servlet.sip.SipServletRequest;

/** Receives every initial request. */
@javax.servlet.sip.annotation.SipServlet(name = "main", loadOnStartup = 1)
public final class MainServlet extends SipServlet {
  @Override
  protected void doOptions(SipServletRequest request) throws IOException {
    request.createResponse(200).send();
    request.getApplicationSession().invalidate();
  }
}
