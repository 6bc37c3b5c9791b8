package org.tenfour.sip.call;

import java.util.Optional;
import javax.servlet.sip.SipServlet;
import javax.servlet.sip.SipServletRequest;
import javax.servlet.sip.SipServletResponse;
import org.tenfour.refusal.Refusal;
import org.tenfour.sip.support.Dialog;

/** Hands each message of a call to its leg. A subclass makes the leg for an initial INVITE. */
abstract class LegServlet extends SipServlet {
  final Legs legs;

  LegServlet(Legs legs) {
    this.legs = legs;
  }

  /** Refuses by throwing. */
  abstract void onInvite(SipServletRequest invite);

  /** A request inside a dialog, other than ACK and CANCEL. */
  void onRequest(SipLeg leg, SipServletRequest request) {
    leg.onRequest(request);
  }

  @Override
  protected final void doRequest(SipServletRequest request) {
    Optional<SipLeg> leg = Dialog.ownerOf(request, SipLeg.class);
    switch (request.getMethod()) {
      case "ACK" -> leg.ifPresent(found -> found.onAck(request));
      case "CANCEL" -> leg.ifPresent(SipLeg::onCancel);
      default ->
          legs.responses.guard(
              request,
              request.isInitial()
                  ? () -> onInvite(request)
                  : () ->
                      onRequest(
                          leg.orElseThrow(new Refusal(481, "the call has ended")::exception),
                          request));
    }
  }

  @Override
  protected final void doResponse(SipServletResponse response) {
    Dialog.ownerOf(response, SipLeg.class).ifPresent(leg -> leg.onResponse(response));
  }
}
