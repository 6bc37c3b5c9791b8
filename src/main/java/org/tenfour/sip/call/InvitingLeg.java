package org.tenfour.sip.call;

import java.util.Optional;
import javax.servlet.ServletException;
import javax.servlet.sip.SipServletRequest;
import javax.servlet.sip.SipServletResponse;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.tenfour.call.MediaTerms;
import org.tenfour.call.Party;
import org.tenfour.floor.Urgency;
import org.tenfour.refusal.Refusal;
import org.tenfour.sip.support.Dialog;
import org.tenfour.sip.support.Headers;

/** A leg that the server starts with an INVITE of its own. */
abstract class InvitingLeg extends SipLeg {
  private static final Logger LOG = LoggerFactory.getLogger(InvitingLeg.class);

  private @Nullable SipServletRequest invite;
  private boolean cancelled;

  InvitingLeg(Legs shared, Dialog dialog, Face face, Party party, boolean behindNat) {
    super(shared, dialog, face, party, behindNat);
  }

  /** Made anew for each attempt, starting from {@link #newInvite}. */
  abstract SipServletRequest request() throws ServletException;

  /** A provisional response with P-Answer-State: Unconfirmed (RFC 4964). */
  void onUnconfirmed(SipServletResponse progress) {}

  /** Sees each response to the INVITE first. */
  void onAny(SipServletResponse response) {}

  abstract void onAccepted(SipServletResponse ok, MediaTerms terms);

  /** A provisional response other than 100. */
  void onProgress(SipServletResponse response) {}

  /** Comes before the seat hears that the leg has ended. */
  abstract void onRefused(Refusal refusal);

  Refusal refusalIn(SipServletResponse response) {
    return Refusals.ofPartner(response);
  }

  final SipServletRequest newInvite(String from, String target) throws ServletException {
    SipServletRequest request =
        dialog.initialRequest("INVITE", from, target, ParticipatingServlet.NAME);
    identify(request);
    shared.sharePriority(face, request);
    dialog.recordRoute(request);
    changes.propose(request);
    Headers.requireMcptt(request);
    if (urgency != Urgency.NORMAL) {
      shared.priorities.set(request, urgency);
    }
    return request;
  }

  /** False when the leg has failed already. */
  final boolean send() {
    try {
      invite = request();
      if (dialog.send(invite)) {
        return true;
      }
      onRefused(new Refusal(480, "the connection to the called side has closed"));
    } catch (ServletException e) {
      onRefused(new Refusal(480, "the called side's address cannot be used"));
    }
    close();
    return false;
  }

  @Override
  final void onResponse(SipServletResponse response) {
    int status = response.getStatus();
    boolean initial = state == State.EARLY && response.getMethod().equals("INVITE");
    if (initial && !hasEnded()) {
      onAny(response);
    }
    if (!initial || invite == null) {
      super.onResponse(response);
    } else if (status == 422 && !hasEnded() && changes.timer.raise(response)) {
      send();
    } else if (status >= 300) {
      onRefused(refusalIn(response));
      close();
    } else if (status >= 200) {
      onSuccess(response);
    } else {
      changes.onProgress(response);
      if (!hasEnded() && status > 100) {
        onProgress(response);
      }
      if (!hasEnded() && Headers.tokens(response, "P-Answer-State").contains("unconfirmed")) {
        onUnconfirmed(response);
      }
    }
  }

  /** A 200 that has crossed our CANCEL gets its ACK, and then a BYE. */
  private void onSuccess(SipServletResponse ok) {
    dialog.acknowledge(ok);
    changes.meet(ok);
    changes.timer.accepted(ok);
    confirm();
    if (hasEnded()) {
      return;
    }
    Optional<MediaTerms> terms = changes.finalAnswerIn(ok);
    if (terms.isPresent()) {
      engage();
      onAccepted(ok, terms.get());
      changes.sendWhatIsDue();
    } else {
      onRefused(new Refusal(488, "the called side's SDP answer has no usable AMR-WB stream"));
      hangUp();
    }
  }

  /** The container holds a CANCEL back until a provisional response allows it (RFC 3261 9.1). */
  @Override
  final void abandon() {
    if (invite == null) {
      close();
    } else if (!cancelled) {
      cancelled = true;
      within(this::close);
      try {
        if (!dialog.send(invite.createCancel())) {
          close();
        }
      } catch (IllegalStateException e) {
        LOG.debug("No CANCEL: the final response waits for this dialog's lock", e);
      }
    }
  }

  @Override
  final void giveUp(Refusal why) {
    if (state == State.EARLY && !hasEnded()) {
      onRefused(why);
    }
    hangUp();
  }
}
