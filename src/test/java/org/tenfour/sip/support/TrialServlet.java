package org.tenfour.sip.support;

import jakarta.inject.Inject;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import javax.servlet.ServletException;
import javax.servlet.sip.SipServlet;
import javax.servlet.sip.SipServletRequest;
import javax.servlet.sip.SipServletResponse;
import org.tenfour.directory.Directory;
import org.tenfour.lab.PartnerSystem;

/**
 * A servlet that lets a test start dialogs with partners, and tells it what arrives in them. The
 * Subject of a request is the identity that it speaks for.
 */
@javax.servlet.sip.annotation.SipServlet(name = "trial")
public final class TrialServlet extends SipServlet {
  static volatile TrialServlet deployed;

  final PartnerRequests requests;
  final Directory directory;
  final BlockingQueue<String> seen = new LinkedBlockingQueue<>();
  private final Dialogs dialogs;
  private final Responses responses;
  private final Peers peers;

  @Inject
  public TrialServlet(
      Dialogs dialogs,
      PartnerRequests requests,
      Directory directory,
      Responses responses,
      Peers peers) {
    this.peers = peers;
    this.dialogs = dialogs;
    this.requests = requests;
    this.directory = directory;
    this.responses = responses;
  }

  @Override
  public void init() {
    deployed = this;
  }

  Dialog start(PartnerSystem partner, String method, String... headers) {
    Dialog dialog = dialogs.open(directory.view().partner(partner.domain).orElseThrow());
    dialog.execute(
        () -> {
          try {
            dialog.ownedBy(dialog);
            SipServletRequest request =
                dialog.initialRequest(
                    method, PartnerSystem.SERVER_TERMINATING, partner.controlling, "trial");
            for (int i = 0; i < headers.length; i += 2) {
              request.setHeader(headers[i], headers[i + 1]);
            }
            dialog.setContact(request, "<" + PartnerSystem.SERVER_CONTROLLING + ";gr=trial>");
            dialog.recordRoute(request);
            dialog.send(request);
          } catch (ServletException e) {
            throw new IllegalStateException(e);
          }
        });
    return dialog;
  }

  @Override
  protected void doResponse(SipServletResponse response) throws ServletException {
    Dialog dialog = Dialog.ownerOf(response, Dialog.class).orElseThrow();
    if (response.getHeader("RSeq") != null) {
      dialog.send(response.createPrack());
    } else if (response.getStatus() == 200 && response.getMethod().equals("INVITE")) {
      dialog.acknowledge(response);
    }
    seen.add(
        response.getStatus()
            + " "
            + response.getMethod()
            + (response.getStatus() == 302 ? " " + response.getHeader("Contact") : ""));
  }

  @Override
  protected void doRequest(SipServletRequest request) {
    responses.guard(
        request,
        () -> {
          Dialog.ownerOf(request, Dialog.class).orElseThrow().authenticate(request);
          Headers.first(request, "Subject").ifPresent(claimed -> peers.of(request, claimed));
          responses.send(request.createResponse(200));
          seen.add(request.getMethod());
        });
  }
}
