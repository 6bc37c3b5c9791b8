package org.tenfour.sip;

import jakarta.inject.Inject;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.servlet.ServletException;
import javax.servlet.sip.SipServlet;
import javax.servlet.sip.SipServletRequest;
import javax.servlet.sip.SipServletResponse;
import org.tenfour.refusal.Refusal;
import org.tenfour.refusal.RefusedException;
import org.tenfour.sip.call.ParticipatingServlet;
import org.tenfour.sip.call.PreEstablishedServlet;
import org.tenfour.sip.call.ReferServlet;
import org.tenfour.sip.event.EventServlet;
import org.tenfour.sip.message.MessageServlet;
import org.tenfour.sip.support.Gateways;
import org.tenfour.sip.support.Headers;
import org.tenfour.sip.support.PartnerProbes;
import org.tenfour.sip.support.Peers;
import org.tenfour.sip.support.Responses;
import org.tenfour.sip.support.ServiceIdentities;

/** Receives every initial request, and hands it to the servlet of its role. */
@javax.servlet.sip.annotation.SipServlet(name = "main", loadOnStartup = 1)
public final class MainServlet extends SipServlet {
  private static final Map<String, String> SERVLETS =
      Map.of(
          "REGISTER",
          RegistrarServlet.NAME,
          "PUBLISH",
          EventServlet.NAME,
          "SUBSCRIBE",
          EventServlet.NAME,
          "MESSAGE",
          MessageServlet.NAME,
          "REFER",
          ReferServlet.NAME,
          "INVITE",
          ParticipatingServlet.NAME);
  private static final Map<String, String> PARTNER_SERVLETS =
      Map.of(
          "INVITE",
          "partner-calls",
          "MESSAGE",
          "partner-messages",
          "OPTIONS",
          "partner-messages",
          "PUBLISH",
          "partner-events",
          "SUBSCRIBE",
          "partner-events");
  private static final Set<String> EXTENSIONS =
      Set.of(
          "timer",
          "sec-agree",
          "100rel",
          "resource-priority",
          "tdialog",
          "norefersub",
          "multiple-refer",
          "replaces",
          "path");

  private final Responses responses;
  private final ServiceIdentities identities;
  private final Peers peers;
  private final PartnerProbes probes;
  private final Gateways gateways;

  @Inject
  public MainServlet(
      Responses responses,
      ServiceIdentities identities,
      Peers peers,
      PartnerProbes probes,
      Gateways gateways) {
    this.responses = responses;
    this.identities = identities;
    this.peers = peers;
    this.probes = probes;
    this.gateways = gateways;
  }

  @Override
  protected void doRequest(SipServletRequest request) throws ServletException, IOException {
    if (request.getMethod().equals("ACK") || request.getMethod().equals("CANCEL")) {
      return; // of a request that was refused here
    }
    String servlet = SERVLETS.get(request.getMethod());
    List<String> unsupported =
        Headers.tokens(request, "Require").stream()
            .filter(tag -> !EXTENSIONS.contains(tag))
            .toList();
    if (!unsupported.isEmpty()) {
      refuse(
          request,
          new Refusal(420, "a required extension is not supported")
              .with("Unsupported", String.join(",", unsupported)));
    } else if (identities.isControlling(request.getRequestURI())
        || identities.isTerminating(request.getRequestURI())) {
      servePartner(request);
    } else if (request.getMethod().equals("INVITE")
        && gateways.isNamedBy(request.getRequestURI())) {
      forward(request, Gateways.SERVLET);
    } else if (request.getMethod().equals("INVITE") && PreEstablishedServlet.takes(request)) {
      forward(request, PreEstablishedServlet.NAME);
    } else if (servlet != null) {
      forward(request, servlet);
    } else if (request.getMethod().equals("OPTIONS")) {
      responses.finish(capabilities(request));
    } else {
      refuseMethod(request);
    }
  }

  private void servePartner(SipServletRequest request) throws ServletException, IOException {
    try {
      peers.requirePartner(request);
    } catch (RefusedException e) {
      responses.fail(request, e);
      return;
    }
    String servlet = PARTNER_SERVLETS.get(request.getMethod());
    if (request.getMethod().equals("OPTIONS") && request.getContentLength() == 0) {
      SipServletResponse ok = capabilities(request);
      probes.answer(request, ok);
      responses.finish(ok);
    } else if (servlet == null) {
      refuseMethod(request);
    } else if (getServletContext().getNamedDispatcher(servlet) == null) {
      refuse(request, new Refusal(501, "this server does not take that request from a partner"));
    } else {
      forward(request, servlet);
    }
  }

  private void forward(SipServletRequest request, String servlet)
      throws ServletException, IOException {
    request.getSession().setHandler(servlet); // forwarding alone does not move later messages
    getServletContext().getNamedDispatcher(servlet).forward(request, null);
  }

  private static SipServletResponse capabilities(SipServletRequest options) {
    SipServletResponse ok = options.createResponse(200);
    ok.setHeader("Allow", Headers.ALLOW);
    return ok;
  }

  private void refuseMethod(SipServletRequest request) {
    refuse(request, new Refusal(405, "the method is not supported").with("Allow", Headers.ALLOW));
  }

  private void refuse(SipServletRequest request, Refusal refusal) {
    responses.fail(request, refusal.exception());
  }
}
