package org.tenfour.sip.call;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import javax.servlet.sip.SipServletMessage;
import javax.servlet.sip.SipServletRequest;
import javax.servlet.sip.SipServletResponse;
import org.jspecify.annotations.Nullable;
import org.tenfour.call.MediaTerms;
import org.tenfour.refusal.Refusal;
import org.tenfour.sip.support.Headers;
import org.tenfour.time.Timer;
import org.tenfour.wire.MalformedException;
import org.tenfour.wire.mime.Body;
import org.tenfour.wire.sdp.SessionDescription;

/** Re-INVITE and UPDATE on one leg, in both directions (RFC 3261 14, RFC 3311). */
final class Renegotiation {
  final OfferAnswer sdp;
  final SessionTimer timer;

  private final SipLeg leg;
  private final boolean behindNat;
  private boolean anonymous;
  private boolean allowsUpdate;

  /** The client's request that waits for the call's word. */
  private @Nullable SipServletRequest received;

  private boolean sending;
  private boolean answerComesInAck;

  /** The next request must be a re-INVITE, because the client has yet to hear of new ports. */
  private boolean offerDue;

  private Timer retry = Timer.STOPPED;

  Renegotiation(SipLeg leg, boolean behindNat) {
    this.leg = leg;
    this.behindNat = behindNat;
    sdp = new OfferAnswer(leg.shared.advertised);
    timer =
        new SessionTimer(
            leg.dialog.timers(), leg.shared.sessionExpires, this::refresh, leg::hangUp);
  }

  /** Learns from the client's first INVITE or 200. */
  void meet(SipServletMessage first) {
    anonymous = Headers.tokens(first, "Privacy").contains("id");
    allowsUpdate = Headers.tokens(first, "Allow").contains("update");
  }

  OfferAnswer.Peer peer() {
    return new OfferAnswer.Peer(leg.dialog.flow().remote().getAddress(), behindNat, anonymous);
  }

  void onRequest(SipServletRequest request) {
    if (leg.hasEnded()) {
      throw new Refusal(481, "the call has ended").exception();
    }
    Optional<SessionDescription> offer = SessionDescription.in(Headers.body(request));
    boolean negotiates = offer.isPresent() || request.getMethod().equals("INVITE");
    if (leg.state == SipLeg.State.EARLY || received != null || (negotiates && answerComesInAck)) {
      throw new Refusal(500, "an earlier offer has no answer yet")
          .with("Retry-After", "1")
          .exception();
    }
    if (negotiates && sending) {
      throw new Refusal(491, "the server's own request is pending").exception();
    }
    SessionTimer.Agreement agreed = SessionTimer.negotiate(request, leg.shared.sessionExpires);
    if (offer.isPresent()) {
      onOffer(request, offer.get(), agreed);
    } else {
      answerComesInAck = negotiates;
      accept(request, negotiates ? sdp.reoffer() : null, agreed);
    }
  }

  private void onOffer(
      SipServletRequest request, SessionDescription offer, SessionTimer.Agreement agreed) {
    MediaTerms terms =
        OfferAnswer.termsOfOffer(offer, peer()).orElseThrow(Refusal.noSpeechCodec()::exception);
    received = request;
    leg.seat()
        .renegotiate(terms)
        .whenCompleteAsync(
            (floor, failure) -> {
              if (request.equals(received)) {
                received = null;
                if (failure == null) {
                  accept(request, sdp.answer(offer, floor), agreed);
                } else {
                  leg.shared.responses.fail(request, failure);
                }
              }
            },
            leg.dialog);
  }

  private void accept(
      SipServletRequest request,
      @Nullable SessionDescription description,
      SessionTimer.Agreement agreed) {
    SipServletResponse ok = request.createResponse(200);
    leg.identify(ok);
    timer.confirm(ok, agreed);
    if (description != null) {
      Headers.setBody(ok, Body.of(description.toPart()));
    }
    leg.shared.responses.send(ok);
  }

  /** The container has answered the re-INVITE with 487. */
  void onCancel() {
    received = null;
  }

  void onAck(SipServletRequest ack) {
    if (answerComesInAck) {
      answerComesInAck = false;
      takeAnswer(ack);
    }
  }

  void reinvite() {
    offerDue = true;
    refresh();
  }

  private void refresh() {
    if (leg.hasEnded()) {
      return;
    }
    if (leg.state != SipLeg.State.CONFIRMED || sending || received != null || answerComesInAck) {
      refreshSoon();
      return;
    }
    boolean update = allowsUpdate && !offerDue;
    SipServletRequest request = leg.dialog.request(update ? "UPDATE" : "INVITE");
    leg.identify(request);
    timer.propose(request);
    if (!update) {
      Headers.setBody(request, Body.of(sdp.reoffer().toPart()));
    }
    sending = leg.dialog.send(request);
    if (!sending) {
      leg.hangUp();
    }
  }

  /** At random, so that both sides do not collide again (RFC 3261 14.1). */
  private void refreshSoon() {
    retry.cancel();
    retry =
        leg.dialog
            .timers()
            .after(
                Duration.ofMillis(ThreadLocalRandom.current().nextLong(500, 2000)), this::refresh);
  }

  void onResponse(SipServletResponse response) {
    int status = response.getStatus();
    if (status < 200) {
      return;
    }
    sending = false;
    boolean invite = response.getMethod().equals("INVITE");
    if (status < 300 && invite) {
      leg.dialog.acknowledge(response);
    }
    if (leg.hasEnded()) {
      return;
    }
    if (status < 300) {
      timer.accepted(response);
      if (invite) {
        offerDue = false;
        takeAnswer(response);
      }
    } else if (status == 408 || status == 481) {
      leg.hangUp();
    } else if (status == 491 || (status == 422 && timer.raise(response))) {
      refreshSoon();
    } else {
      timer.accepted(response); // a client that refuses a refresh is still there
    }
  }

  /** What a 200 or an ACK says to the server's offer; empty when it leaves no speech. */
  Optional<MediaTerms> answerIn(SipServletMessage message) {
    try {
      return SessionDescription.in(Headers.body(message))
          .flatMap(answer -> sdp.termsOfAnswer(answer, peer()));
    } catch (MalformedException e) {
      return Optional.empty();
    }
  }

  private void takeAnswer(SipServletMessage message) {
    answerIn(message).ifPresentOrElse(leg.seat()::renegotiate, leg::hangUp);
  }

  void stop() {
    timer.stop();
    retry.cancel();
    if (received != null) {
      leg.shared.responses.refuse(received, new Refusal(487, "the call has ended"));
      received = null;
    }
  }
}
