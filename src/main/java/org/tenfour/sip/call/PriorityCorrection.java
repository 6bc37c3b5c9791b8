package org.tenfour.sip.call;

import javax.servlet.sip.SipServletRequest;
import javax.servlet.sip.SipServletResponse;
import org.jspecify.annotations.Nullable;
import org.tenfour.call.Sequel;
import org.tenfour.sip.support.Dialog;
import org.tenfour.sip.support.Headers;
import org.tenfour.time.Timer;
import org.tenfour.wire.mime.Body;
import org.tenfour.wire.sdp.SessionDescription;

/**
 * Tells a client the right Resource-Priority before its INVITE is answered (TS 29.379 6.6.3.1.5):
 * the SDP answer goes in a reliable 183, and an UPDATE follows the PRACK.
 */
final class PriorityCorrection {
  private final SipLeg leg;
  private @Nullable Runnable answer;
  private boolean updating;
  private Timer deadline = Timer.STOPPED;

  PriorityCorrection(SipLeg leg) {
    this.leg = leg;
  }

  /** A client that knows no reliable responses is answered as it is. */
  static boolean isDue(SipServletRequest request, Sequel sequel) {
    return sequel.correctsPriority()
        && request.getMethod().equals("INVITE")
        && Headers.tokens(request, "Supported", "Require").contains("100rel");
  }

  void start(SipServletRequest invite, SessionDescription description, Runnable then) {
    SipServletResponse progress = invite.createResponse(183);
    leg.identify(progress);
    if (invite.isInitial()) {
      leg.dialog.recordRoute(progress);
    }
    Headers.setBody(progress, Body.of(description.toPart()));
    answer = then;
    deadline = leg.dialog.timers().after(Dialog.TRANSACTION_TIMEOUT, leg::hangUp);
    leg.shared.responses.sendReliably(progress);
  }

  void onPrack(SipServletRequest prack) {
    leg.shared.responses.send(prack.createResponse(200));
    if (answer != null && !updating) {
      deadline.cancel();
      SipServletRequest update = leg.dialog.request("UPDATE");
      leg.identify(update);
      leg.shared.priorities.set(update, leg.urgency);
      Headers.setBody(update, Body.of(leg.changes.sdp.reoffer().toPart()));
      updating = leg.dialog.send(update);
      if (!updating) {
        leg.hangUp();
      }
    }
  }

  boolean awaits(SipServletResponse response) {
    return updating && response.getMethod().equals("UPDATE");
  }

  /** The call goes ahead whatever the client says to the UPDATE. */
  void onResponse(SipServletResponse response) {
    Runnable then = answer;
    if (response.getStatus() >= 200) {
      updating = false;
      answer = null;
      leg.changes.answerIn(response).ifPresent(leg.changes::take);
      if (then != null) {
        then.run();
      }
    }
  }

  void stop() {
    deadline.cancel();
    answer = null;
  }
}
