package org.tenfour.radio.sip;

import jakarta.inject.Inject;
import java.util.Optional;
import javax.servlet.sip.SipServlet;
import javax.servlet.sip.SipServletRequest;
import javax.servlet.sip.SipServletResponse;
import org.tenfour.refusal.Refusal;
import org.tenfour.sip.support.Dialog;
import org.tenfour.sip.support.Gateways;
import org.tenfour.sip.support.Responses;

/** Hands each message of a radio gateway to its call. */
@javax.servlet.sip.annotation.SipServlet(name = Gateways.SERVLET)
public final class GatewayServlet extends SipServlet {
  private final SipLinks links;
  private final Responses responses;

  @Inject
  public GatewayServlet(SipLinks links, Responses responses) {
    this.links = links;
    this.responses = responses;
  }

  @Override
  protected void doRequest(SipServletRequest request) {
    Optional<GatewayCall> call = Dialog.ownerOf(request, GatewayCall.class);
    switch (request.getMethod()) {
      case "ACK" -> call.ifPresent(found -> found.onAck(request));
      case "CANCEL" -> {} // every INVITE is answered at once
      default ->
          responses.guard(
              request,
              request.isInitial()
                  ? () -> links.answer(request)
                  : () ->
                      call.orElseThrow(new Refusal(481, "the call has ended")::exception)
                          .onRequest(request));
    }
  }

  @Override
  protected void doResponse(SipServletResponse response) {
    if (response.getStatus() >= 200) {
      Dialog.ownerOf(response, GatewayCall.class).ifPresent(call -> call.onResponse(response));
    }
  }
}
