package org.tenfour.sip.call;

import java.util.Optional;
import java.util.function.Consumer;
import javax.servlet.sip.SipServletRequest;
import javax.servlet.sip.SipServletResponse;
import org.jspecify.annotations.Nullable;
import org.tenfour.call.Admission;
import org.tenfour.call.Caller;
import org.tenfour.call.MediaTerms;
import org.tenfour.call.Notice;
import org.tenfour.call.Party;
import org.tenfour.call.Progress;
import org.tenfour.call.SessionId;
import org.tenfour.refusal.Refusal;
import org.tenfour.sip.support.Dialog;
import org.tenfour.sip.support.Headers;
import org.tenfour.wire.mime.Part;
import org.tenfour.wire.sdp.SessionDescription;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/** The leg of a client or partner that sent the INVITE. */
final class CallerLeg extends SipLeg implements Caller {
  private final SipServletRequest invite;
  private final Optional<SessionDescription> offer;
  private final Optional<MediaTerms> terms;
  private final SessionTimer.Agreement agreed;
  private SessionId early = SessionId.random();
  private boolean progressed;
  private boolean prackDue;
  private boolean anonymous;

  /** An answer that waits for the PRACK. */
  private @Nullable Admission held;

  CallerLeg(
      Legs shared,
      Dialog dialog,
      Face face,
      Party party,
      boolean behindNat,
      SipServletRequest invite,
      Optional<SessionDescription> offer,
      SessionTimer.Agreement agreed) {
    super(shared, dialog, face, party, behindNat);
    this.invite = invite;
    this.offer = offer;
    this.agreed = face.equals(shared.terminating) ? SessionTimer.asCalled(invite, agreed) : agreed;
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
    return face.toPartner()
        || terms.filter(offered -> offered.media().learnFrom() != null).isPresent();
  }

  @Override
  public void admit(Admission admission) {
    dialog.execute(
        () -> {
          held = admission;
          answerIfDue();
        });
  }

  private void answerIfDue() {
    if (state == State.EARLY && held != null && !prackDue) {
      Admission admission = held;
      held = null;
      answer(admission);
    }
  }

  /** Tells a partner that the invited client will answer by itself (RFC 4964). */
  void sayUnconfirmed() {
    progress(early, response -> response.setHeader("P-Answer-State", "Unconfirmed"));
  }

  /** TS 29.379 6.6.4.2.2.1. */
  @Override
  public void awaitsRequired(SessionId session) {
    dialog.execute(
        () ->
            progress(
                session,
                response -> {
                  response.setHeader("Supported", "tdialog");
                  Headers.setBody(response, Notice.EMPTY.with(McpttParam.REQUIRED, true).body());
                }));
  }

  private void progress(SessionId session, Consumer<SipServletResponse> content) {
    if (state != State.EARLY || progressed) {
      return;
    }
    progressed = true;
    early = session;
    belongTo(early);
    SipServletResponse progress = invite.createResponse(183);
    identify(progress);
    dialog.recordRoute(progress);
    content.accept(progress);
    prackDue = Headers.tokens(invite, "Supported", "Require").contains("100rel");
    if (prackDue) {
      within(
          () -> {
            if (prackDue) {
              hangUp();
            }
          });
      shared.responses.sendReliably(progress);
    } else {
      shared.responses.send(progress);
    }
  }

  @Override
  public void progress(SessionId session, Progress progress) {
    dialog.execute(
        () -> {
          if (state == State.EARLY && !hasEnded()) {
            belongTo(progressed ? early : session);
            sendProgress(progress);
          }
        });
  }

  /**
   * TS 29.379 6.2.2 and 11.1.3.2. Only a caller that insists is sent one reliably, and one at a
   * time.
   */
  private void sendProgress(Progress progress) {
    SipServletResponse response = invite.createResponse(progress.status());
    identify(response);
    dialog.recordRoute(response);
    if (Headers.tokens(invite, "Supported", "Require").contains("timer")) {
      response.addHeader("Require", "timer");
    }
    progress.warnings().forEach(warning -> shared.responses.warn(response, warning.text()));
    progress.headers().forEach(response::setHeader);
    if (!Headers.tokens(invite, "Require").contains("100rel")) {
      shared.responses.send(response);
    } else if (!prackDue) {
      prackDue = true;
      within(
          () -> {
            if (prackDue) {
              hangUp();
            }
          });
      shared.responses.sendReliably(response);
    }
  }

  /** The user for whom this leg answers is not to be named to others. */
  void askForPrivacy() {
    anonymous = true;
  }

  @Override
  void onPrack(SipServletRequest prack) {
    super.onPrack(prack);
    prackDue = false;
    answerIfDue();
  }

  /** TS 24.379 6.3.2.1.5.2. */
  private void answer(Admission admission) {
    belongTo(progressed ? early : admission.session());
    urgency = admission.sequel().urgency();
    changes.sdp.use(admission.media());
    changes.sdp.enclose(admission.enclosures().keyManagement());
    answer(
        invite,
        changes.sdp.answer(offer.orElseThrow(), admission.floor()),
        admission.sequel(),
        description -> sendOk(admission, description));
  }

  private void sendOk(Admission admission, Optional<SessionDescription> description) {
    SipServletResponse ok = success(invite, description, agreed, admission.sequel());
    dialog.recordRoute(ok);
    shared.sharePriority(face, ok);
    admission.enclosures().headers().forEach(ok::setHeader);
    admission.warnings().forEach(warning -> shared.responses.warn(ok, warning.text()));
    if (!admission.info().equals(McpttInfo.EMPTY)) {
      Headers.setBody(
          ok,
          new Notice(admission.info())
              .body(description.map(SessionDescription::toPart).stream().toArray(Part[]::new)));
    }
    if (anonymous) {
      ok.setHeader("Privacy", "id");
    }
    if (party().focus()) {
      ok.setHeader("Recv-Info", InfoRequests.FLOOR_REQUEST);
    }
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

  @Override
  void giveUp(Refusal why) {
    refuseNow(why);
    hangUp();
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
