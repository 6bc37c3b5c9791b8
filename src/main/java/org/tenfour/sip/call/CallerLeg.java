package org.tenfour.sip.call;

import java.util.Optional;
import javax.servlet.sip.SipServletRequest;
import javax.servlet.sip.SipServletResponse;
import org.jspecify.annotations.Nullable;
import org.tenfour.call.Admission;
import org.tenfour.call.Caller;
import org.tenfour.call.MediaTerms;
import org.tenfour.call.Party;
import org.tenfour.refusal.Refusal;
import org.tenfour.sip.support.Dialog;
import org.tenfour.wire.sdp.SessionDescription;

/** The leg of a client that sent the INVITE. */
final class CallerLeg extends SipLeg implements Caller {
  private final SipServletRequest invite;
  private final Optional<SessionDescription> offer;
  private final Optional<MediaTerms> terms;
  private final SessionTimer.Agreement agreed;

  CallerLeg(
      Legs shared,
      Dialog dialog,
      Party party,
      boolean behindNat,
      SipServletRequest invite,
      Optional<SessionDescription> offer,
      SessionTimer.Agreement agreed) {
    super(shared, dialog, party, behindNat);
    this.invite = invite;
    this.offer = offer;
    this.agreed = agreed;
    changes.meet(invite);
    terms = offer.flatMap(description -> OfferAnswer.termsOfOffer(description, changes.peer()));
    engage();
  }

  /** Null when the speech codec was not offered. */
  @Nullable MediaTerms terms() {
    return terms.orElse(null);
  }

  @Override
  public boolean needsOwnPorts() {
    return terms.filter(offered -> offered.media().learnFrom() != null).isPresent();
  }

  @Override
  public void admit(Admission admission) {
    dialog.execute(
        () -> {
          if (state == State.EARLY) {
            answer(admission);
          }
        });
  }

  /** TS 24.379 6.3.2.1.5.2. */
  private void answer(Admission admission) {
    belongTo(admission.session());
    urgency = admission.sequel().urgency();
    changes.sdp.use(admission.media());
    answer(
        invite,
        changes.sdp.answer(offer.orElseThrow(), admission.floor()),
        admission.sequel(),
        description -> sendOk(admission, description));
  }

  private void sendOk(Admission admission, Optional<SessionDescription> description) {
    SipServletResponse ok = success(invite, description, agreed, admission.sequel());
    dialog.recordRoute(ok);
    admission.warnings().forEach(warning -> shared.responses.warn(ok, warning.text()));
    if (admission.unconfirmed()) {
      ok.setHeader("P-Answer-State", "Unconfirmed");
    }
    state = State.ANSWERED;
    within(this::onNoAck);
    if (!shared.responses.send(ok)) {
      close();
    }
  }

  @Override
  public void refuse(Refusal refusal) {
    dialog.execute(() -> refuseNow(refusal));
  }

  @Override
  void abandon() {
    refuseNow(new Refusal(487, "the call has ended"));
  }

  private void refuseNow(Refusal refusal) {
    if (state == State.EARLY) {
      leave();
      shared.responses.refuse(invite, refusal);
      close();
    }
  }

  /** The container has sent the 487. A CANCEL that crosses the 200 never comes here. */
  @Override
  void onCancel() {
    if (state == State.EARLY) {
      close();
    } else {
      super.onCancel();
    }
  }

  @Override
  void onAck(SipServletRequest ack) {
    if (state == State.ANSWERED) {
      confirm();
    }
    super.onAck(ack);
  }
}
