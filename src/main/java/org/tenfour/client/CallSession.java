package org.tenfour.client;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.tenfour.client.sip.Dialog;
import org.tenfour.client.sip.ServerTransaction;
import org.tenfour.client.sip.UserAgent;
import org.tenfour.time.Timer;
import org.tenfour.wire.MalformedException;
import org.tenfour.wire.sdp.SessionDescription;
import org.tenfour.wire.sip.SipMessage;

/** The SIP dialog of a call once it is answered: refreshes, new offers, and BYE. */
final class CallSession {
  /** RFC 3261 14.1, for a refresh that crossed the server's request. */
  private static final Duration RETRY = Duration.ofSeconds(3);

  private final Line line;
  private final Dialog dialog;
  private final CallMedia media;
  private final Consumer<String> ended;
  private final SessionTimer timer;
  private CompletableFuture<Void> acknowledged = Futures.done();
  private Timer retry = Timer.STOPPED;
  private boolean updateAllowed;
  private boolean offering;
  private boolean stopped;

  CallSession(Line line, Dialog dialog, CallMedia media, Consumer<String> ended) {
    this.line = line;
    this.dialog = dialog;
    this.media = media;
    this.ended = ended;
    this.timer = new SessionTimer(line.clock(), this::refresh, () -> drop("the session expired"));
  }

  /** An INVITE or UPDATE in this dialog, with its Contact and session timer. */
  SipMessage request(SipMessage bare) {
    return timer.offer(bare.with("Contact", line.contact()).with("Allow", UserAgent.ALLOW));
  }

  /** Whether a refusal asks only for a longer session, which the next request will offer. */
  boolean lengthen(SipMessage refusal) {
    return timer.lengthen(refusal);
  }

  /** The server has accepted our INVITE. */
  void accepted(SipMessage response) {
    begin(response);
    timer.accepted(response);
  }

  /** Accepts the server's first INVITE. */
  void accept(ServerTransaction invite, SipMessage response) {
    begin(invite.request());
    respond(invite, response, ack -> {});
  }

  /** A callee must not send BYE before the ACK has come (RFC 3261 15). */
  CompletableFuture<Void> bye() {
    return Futures.settled(
        acknowledged.thenCompose(
            ready -> line.agent().send(dialog, dialog.request("BYE")).answer()));
  }

  @SuppressWarnings("FutureReturnValueIgnored") // the call is over whatever the answer
  void drop(String reason) {
    if (!stopped) {
      bye();
      ended.accept(reason);
    }
  }

  void stop() {
    stopped = true;
    timer.stop();
    retry.cancel();
    line.agent().leave(dialog);
  }

  /** The answer in a 2xx or an ACK. Empty when it is missing, broken or of no use. */
  static Optional<SessionDescription> answerIn(SipMessage message) {
    try {
      return SessionDescription.in(Line.body(message)).filter(CallMedia::isUsable);
    } catch (MalformedException e) {
      return Optional.empty();
    }
  }

  private void begin(SipMessage fromServer) {
    updateAllowed = fromServer.list("Allow").contains("UPDATE");
    line.agent().join(dialog, this::receive);
  }

  private void receive(ServerTransaction transaction) {
    switch (transaction.request().method()) {
      case "BYE" -> {
        transaction.respond(200, "OK");
        ended.accept("ended by the server");
      }
      case "INVITE", "UPDATE" -> modify(transaction);
      default -> transaction.respond(481, "Call/Transaction Does Not Exist");
    }
  }

  private void modify(ServerTransaction transaction) {
    boolean invite = transaction.request().method().equals("INVITE");
    Optional<SessionDescription> offer = SessionDescription.in(Line.body(transaction.request()));
    SipMessage ok = transaction.response(200, "OK");
    if (offering && (invite || offer.isPresent())) {
      transaction.respond(491, "Request Pending");
    } else if (offer.isEmpty()) {
      respond(transaction, invite ? Line.with(ok, media.offer(false).toPart()) : ok, this::follow);
    } else if (CallMedia.isUsable(offer.get())) {
      respond(transaction, Line.with(ok, media.answer(offer.get()).toPart()), ack -> {});
      media.connect(offer.get(), false);
    } else {
      transaction.refuse(488, "Not Acceptable Here", "AMR-WB and floor control are needed");
    }
  }

  private void respond(ServerTransaction transaction, SipMessage ok, Consumer<SipMessage> onAck) {
    if (transaction.request().method().equals("INVITE")) {
      CompletableFuture<Void> settled = new CompletableFuture<>();
      acknowledged = settled;
      transaction.onAck(
          ack -> {
            settled.complete(null);
            onAck.accept(ack);
          },
          () -> {
            settled.complete(null);
            drop("the server did not acknowledge the answer");
          });
    }
    SipMessage complete = ok.with("Contact", line.contact()).with("Allow", UserAgent.ALLOW);
    transaction.respond(timer.accept(transaction.request(), complete));
  }

  private void follow(SipMessage answer) {
    if (!stopped) {
      answerIn(answer).ifPresent(description -> media.connect(description, false));
    }
  }

  private void refresh() {
    offering = !updateAllowed;
    SipMessage request =
        offering
            ? Line.with(request(dialog.request("INVITE")), media.offer(false).toPart())
            : request(dialog.request("UPDATE"));
    Futures.then(line.agent().send(dialog, request).answer(), this::refreshed);
  }

  /** RFC 4028 10. After any other refusal the call lasts until the session expires. */
  private void refreshed(SipMessage response, Throwable failure) {
    offering = false;
    if (stopped) {
      return;
    }
    if (failure != null || response.status() == 408 || response.status() == 481) {
      drop("the server no longer knows the call");
    } else if (response.isSuccess()) {
      timer.accepted(response);
      follow(response);
    } else if (response.status() == 491 || timer.lengthen(response)) {
      retry = line.clock().after(RETRY, this::refresh);
    }
  }
}
