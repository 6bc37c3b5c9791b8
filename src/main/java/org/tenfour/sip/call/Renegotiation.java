package org.tenfour.sip.call;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import java.util.stream.Stream;
import javax.servlet.sip.SipServletMessage;
import javax.servlet.sip.SipServletRequest;
import javax.servlet.sip.SipServletResponse;
import org.jspecify.annotations.Nullable;
import org.tenfour.call.Indications;
import org.tenfour.call.MediaTerms;
import org.tenfour.call.Notice;
import org.tenfour.call.Renegotiated;
import org.tenfour.call.Sequel;
import org.tenfour.floor.Urgency;
import org.tenfour.refusal.Refusal;
import org.tenfour.refusal.Warning;
import org.tenfour.sip.support.Headers;
import org.tenfour.time.Timer;
import org.tenfour.wire.MalformedException;
import org.tenfour.wire.mime.Body;
import org.tenfour.wire.mime.Part;
import org.tenfour.wire.sdp.FloorParameters;
import org.tenfour.wire.sdp.SessionDescription;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/** Re-INVITE and UPDATE on one leg, in both directions (RFC 3261 14, RFC 3311). */
final class Renegotiation {
  /** A client that has not kept up with this many changes is told the latest ones. */
  private static final int MAX_NOTICES = 8;

  final OfferAnswer sdp;
  final SessionTimer timer;

  private final SipLeg leg;
  private final boolean behindNat;
  private boolean anonymous;
  private boolean allowsUpdate;

  /**
   * What the client has yet to hear, each in a re-INVITE of its own. The first may be on its way.
   */
  private final Deque<Announcement> due = new ArrayDeque<>();

  /** With a question it is a participant's own request, which the partner's answer settles. */
  private record Announcement(
      @Nullable Notice notice, Urgency urgency, @Nullable Question question) {}

  private record Question(FloorParameters floor, CompletableFuture<Renegotiated> outcome) {}

  /** What a reliable provisional response has answered to our INVITE that is still open. */
  private @Nullable MediaTerms earlyAnswer;

  /** What an UPDATE has said of the priority of that INVITE (TS 29.379 6.6.3.1.5). */
  private @Nullable Urgency corrected;

  /** The client's request that waits for the call's word. */
  private @Nullable SipServletRequest received;

  /** The outcome of that request, if it is about priority. */
  private @Nullable CompletionStage<Renegotiated> priorityChange;

  private @Nullable Announcement onItsWay;
  private boolean sending;
  private boolean ackDue;
  private boolean answerComesInAck;
  private boolean refreshDue;
  private @Nullable Timer backOff;

  Renegotiation(SipLeg leg, boolean behindNat) {
    this.leg = leg;
    this.behindNat = behindNat;
    sdp = new OfferAnswer(leg.shared.advertised);
    timer =
        new SessionTimer(
            leg.dialog.timers(), leg.shared.sessionExpires, this::refresh, leg::hangUp);
  }

  void refresh() {
    refreshDue = true;
    sendWhatIsDue();
  }

  /** Learns from the client's first INVITE or 200. */
  void meet(SipServletMessage first) {
    anonymous = Headers.tokens(first, "Privacy").contains("id");
    allowsUpdate = Headers.tokens(first, "Allow").contains("update");
  }

  OfferAnswer.Peer peer() {
    return new OfferAnswer.Peer(
        leg.dialog.flow().remote().getAddress(),
        behindNat && !leg.dialog.isRelayed(),
        leg.dialog.isBehindCore(),
        anonymous);
  }

  void onRequest(SipServletRequest request) {
    if (leg.hasEnded()) {
      throw new Refusal(481, "the call has ended").exception();
    }
    Body body = Headers.body(request);
    McpttInfo info = Headers.info(body);
    Optional<SessionDescription> offer = SessionDescription.in(body);
    boolean negotiates = offer.isPresent() || request.getMethod().equals("INVITE");
    // A partner corrects our priority by an UPDATE while our INVITE is open.
    boolean corrects = earlyAnswer != null && request.getMethod().equals("UPDATE");
    if ((leg.state == SipLeg.State.EARLY && !corrects)
        || received != null
        || (negotiates && answerComesInAck)) {
      throw new Refusal(500, "an earlier offer has no answer yet")
          .with("Retry-After", "1")
          .exception();
    }
    if (negotiates && sending && !corrects) {
      throw new Refusal(491, "the server's own request is pending").exception();
    }
    SessionTimer.Agreement agreed = SessionTimer.negotiate(request, leg.shared.sessionExpires);
    MediaTerms terms =
        offer
            .map(
                one ->
                    OfferAnswer.termsOfOffer(one, peer())
                        .orElseThrow(Refusal.noSpeechCodec()::exception))
            .orElse(null);
    // A refresh by UPDATE may still have the Resource-Priority of an emergency that is over.
    Indications indications =
        request.getMethod().equals("INVITE")
            ? leg.shared.requests.indications(request, leg, info, body)
            : Indications.NONE;
    if (corrects && request.getHeader("Resource-Priority") != null) {
      corrected = leg.shared.priorities.of(request);
    }
    received = request;
    CompletionStage<Renegotiated> outcome = leg.seat().renegotiate(terms, indications);
    priorityChange = indications.isAboutPriority() ? outcome : null;
    (info.is(McpttParam.TRANSFER_ANNOUNCED_IND)
            ? outcome.thenCompose(this::withOthersDialog)
            : outcome)
        .whenCompleteAsync(
            (result, failure) -> {
              if (!request.equals(received)) {
                return;
              }
              if (failure == null) {
                accept(request, offer, result, agreed);
              } else {
                received = null;
                leg.shared.responses.fail(request, failure);
                sendWhatIsDue();
              }
            },
            leg.dialog);
  }

  private CompletionStage<Renegotiated> withOthersDialog(Renegotiated result) {
    return leg.seat()
        .announceTransfer()
        .thenApply(named -> new Renegotiated(result.floor(), result.sequel(), named));
  }

  private void accept(
      SipServletRequest request,
      Optional<SessionDescription> offer,
      Renegotiated result,
      SessionTimer.Agreement agreed) {
    boolean invite = request.getMethod().equals("INVITE");
    Consumer<Optional<SessionDescription>> ok =
        description -> {
          received = null;
          ackDue |= invite;
          SipServletResponse response = leg.success(request, description, agreed, result.sequel());
          result
              .replaces()
              .map(named -> Notice.EMPTY.with(McpttParam.REPLACES, named))
              .ifPresent(
                  notice ->
                      Headers.setBody(
                          response,
                          notice.body(
                              description.map(SessionDescription::toPart).stream()
                                  .toArray(Part[]::new))));
          leg.shared.responses.send(response);
          sendWhatIsDue();
        };
    if (offer.isPresent()) {
      leg.answer(request, sdp.answer(offer.get(), result.floor()), result.sequel(), ok);
    } else {
      answerComesInAck |= invite;
      ok.accept(invite ? Optional.of(sdp.reoffer()) : Optional.empty());
    }
  }

  /**
   * The container has answered the re-INVITE with 487. The call has acted on it all the same, since
   * an emergency waits for nobody, so the client is told how things stand.
   */
  void onCancel() {
    if (received != null && priorityChange != null) {
      priorityChange.thenRunAsync(
          () ->
              reinvite(
                  leg.urgency == Urgency.EMERGENCY
                      ? Notice.EMPTY.with(McpttParam.EMERGENCY_IND, true)
                      : Notice.EMPTY
                          .with(McpttParam.EMERGENCY_IND, false)
                          .with(
                              McpttParam.IMMINENT_PERIL_IND, leg.urgency == Urgency.IMMINENT_PERIL),
                  leg.urgency),
          leg.dialog);
    }
    received = null;
    sendWhatIsDue();
  }

  void onAck(SipServletRequest ack) {
    ackDue = false;
    if (answerComesInAck) {
      answerComesInAck = false;
      takeAnswer(ack);
    }
    sendWhatIsDue();
  }

  /** Offers the session anew as soon as the dialog allows, with a notice if there is one. */
  void reinvite(@Nullable Notice notice, Urgency urgency) {
    if (due.size() == MAX_NOTICES) {
      due.remove();
    }
    due.add(new Announcement(notice, urgency, null));
    sendWhatIsDue();
  }

  /** Passes a participant's re-INVITE on to the partner (TS 29.379 10.1.3.1.2). */
  CompletionStage<Renegotiated> ask(Notice notice, Urgency urgency, FloorParameters floor) {
    if (due.size() >= MAX_NOTICES) {
      throw new Refusal(500, "earlier requests wait for the partner")
          .with("Retry-After", "1")
          .exception();
    }
    Question question = new Question(floor, new CompletableFuture<>());
    due.add(new Announcement(notice, urgency, question));
    sendWhatIsDue();
    return question.outcome();
  }

  /** Two parties who announce at once would each wait for the other's answer. */
  CompletionStage<Optional<String>> announceTransfer(Notice notice) {
    if (received != null || leg.hasEnded()) {
      throw new Refusal(491, "the other party's own request is pending").exception();
    }
    return ask(notice, leg.urgency, sdp.floor()).thenApply(Renegotiated::replaces);
  }

  /** Whether each of the other side's INVITEs has its 200, and that its ACK. */
  boolean hasAnswered() {
    return received == null && !ackDue;
  }

  void propose(SipServletRequest request) {
    timer.propose(request);
    if (leg.face.toPartner()) {
      request.addHeader("Supported", "100rel");
    }
  }

  /** RFC 3262 4. */
  void onProgress(SipServletResponse response) {
    if (response.getStatus() > 100 && Headers.tokens(response, "Require").contains("100rel")) {
      earlyAnswer = answerIn(response).orElse(earlyAnswer);
      leg.dialog.acknowledgeProvisional(response);
    }
  }

  Optional<MediaTerms> finalAnswerIn(SipServletMessage message) {
    Optional<MediaTerms> answer = answerIn(message).or(() -> Optional.ofNullable(earlyAnswer));
    earlyAnswer = null;
    return answer;
  }

  /** What a response to our INVITE says of priority. */
  Sequel sequelIn(SipServletResponse response) {
    Notice info =
        Refusals.warningsIn(response).contains(Warning.INFO_PENDING) ? Notice.EMPTY : null;
    Sequel sequel =
        new Sequel(corrected == null ? leg.urgency : corrected, corrected != null, info);
    corrected = null;
    return sequel;
  }

  void dropNotices() {
    due.removeIf(announcement -> announcement.notice() != null && announcement.question() == null);
  }

  void sendWhatIsDue() {
    boolean busy = sending || received != null || ackDue || backOff != null;
    if (leg.hasEnded()
        || leg.state != SipLeg.State.CONFIRMED
        || busy
        || (due.isEmpty() && !refreshDue)) {
      return;
    }
    onItsWay = due.poll();
    refreshDue = false;
    Notice notice = onItsWay == null ? null : onItsWay.notice();
    boolean update = allowsUpdate && onItsWay == null;
    SipServletRequest request = leg.dialog.request(update ? "UPDATE" : "INVITE");
    leg.identify(request);
    propose(request);
    Urgency urgency = onItsWay == null ? leg.urgency : onItsWay.urgency();
    if (notice != null || urgency != Urgency.NORMAL) {
      leg.shared.priorities.set(request, urgency);
    }
    if (notice != null) {
      Question question = onItsWay == null ? null : onItsWay.question();
      Headers.setBody(
          request,
          question == null
              ? notice
                  .with(McpttParam.REQUEST_URI, leg.party().user().uri())
                  .body(sdp.reoffer().toPart())
              : notice.body(sdp.reoffer(question.floor()).toPart()));
    } else if (!update) {
      Headers.setBody(request, Body.of(sdp.reoffer().toPart()));
    }
    sending = leg.dialog.send(request);
    if (!sending) {
      reportMissed();
      leg.hangUp();
    }
  }

  /**
   * At random, and later for the owner of the Call-ID, so as not to collide again (RFC 3261 14.1).
   */
  private void sendAgainSoon() {
    if (onItsWay == null) {
      refreshDue = true;
    } else if (due.size() < MAX_NOTICES || onItsWay.question() != null) {
      due.addFirst(onItsWay);
    }
    ThreadLocalRandom random = ThreadLocalRandom.current();
    backOff =
        leg.dialog
            .timers()
            .after(
                Duration.ofMillis(
                    leg instanceof CallerLeg
                        ? random.nextLong(500, 2000)
                        : random.nextLong(2100, 4000)),
                () -> {
                  backOff = null;
                  sendWhatIsDue();
                });
  }

  void onResponse(SipServletResponse response) {
    int status = response.getStatus();
    if (status < 200) {
      onProgress(response);
      return;
    }
    sending = false;
    boolean invite = response.getMethod().equals("INVITE");
    if (status < 300 && invite) {
      leg.dialog.acknowledge(response);
    }
    if (status == 408 || status == 481) {
      reportMissed();
    }
    if (leg.hasEnded()) {
      return;
    }
    if (status < 300) {
      timer.accepted(response);
      if (invite) {
        Optional<MediaTerms> answer = finalAnswerIn(response);
        answer.ifPresentOrElse(this::take, leg::hangUp);
        Sequel sequel = sequelIn(response);
        answer.ifPresent(
            terms ->
                settle(
                    outcome ->
                        outcome.complete(
                            new Renegotiated(
                                terms.floor(), sequel, terms.said().get(McpttParam.REPLACES)))));
      }
    } else if (status == 408) {
      leg.hangUp();
    } else if (status == 481) {
      leg.onForgotten();
    } else if (status == 491
        || (status == 500 && response.getHeader("Retry-After") != null)
        || (status == 422 && timer.raise(response))) {
      sendAgainSoon();
    } else {
      timer.accepted(response); // a client that refuses a refresh is still there
      settle(outcome -> outcome.completeExceptionally(Refusals.ofPartner(response).exception()));
    }
    earlyAnswer = null;
    corrected = null;
    sendWhatIsDue();
  }

  /** An alert or its cancellation in these notices must reach the client in another way. */
  private void reportMissed() {
    for (Announcement lost : Stream.concat(Stream.ofNullable(onItsWay), due.stream()).toList()) {
      if (lost.notice() != null && lost.question() == null) {
        leg.seat().missed(lost.notice());
      }
    }
  }

  private void settle(Consumer<CompletableFuture<Renegotiated>> how) {
    if (onItsWay != null && onItsWay.question() != null) {
      how.accept(onItsWay.question().outcome());
    }
  }

  /** What a 200 or an ACK says to the server's offer; empty when it leaves no speech. */
  Optional<MediaTerms> answerIn(SipServletMessage message) {
    try {
      return SessionDescription.in(Headers.body(message))
          .flatMap(answer -> sdp.termsOfAnswer(answer, peer()))
          .map(terms -> terms.beside(infoIn(message)));
    } catch (MalformedException e) {
      return Optional.empty();
    }
  }

  private static McpttInfo infoIn(SipServletMessage message) {
    try {
      return McpttInfo.in(Headers.body(message)).orElse(McpttInfo.EMPTY);
    } catch (MalformedException e) {
      return McpttInfo.EMPTY;
    }
  }

  private void takeAnswer(SipServletMessage message) {
    answerIn(message).ifPresentOrElse(this::take, leg::hangUp);
  }

  void take(MediaTerms answer) {
    leg.seat().renegotiate(answer, Indications.NONE);
  }

  void stop() {
    timer.stop();
    if (backOff != null) {
      backOff.cancel();
    }
    if (received != null) {
      leg.shared.responses.refuse(received, new Refusal(487, "the call has ended"));
      received = null;
    }
  }
}
