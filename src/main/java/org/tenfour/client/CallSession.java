package org.tenfour.client;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.tenfour.client.sip.Dialog;
import org.tenfour.client.sip.ServerTransaction;
import org.tenfour.client.sip.UserAgent;
import org.tenfour.time.Timer;
import org.tenfour.wire.MalformedException;
import org.tenfour.wire.mime.Body;
import org.tenfour.wire.mime.Part;
import org.tenfour.wire.sdp.SessionDescription;
import org.tenfour.wire.sip.HeaderValue;
import org.tenfour.wire.sip.SipMessage;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/** The SIP dialog of a call: offers in both directions, refreshes, INFO and BYE. */
final class CallSession {
  private static final String INFO_PACKAGE = "g.3gpp.mcptt-info";

  /** For a refresh that was refused for the moment. */
  private static final Duration RETRY = Duration.ofSeconds(3);

  /** Told what the server's requests say of the call. */
  interface Listener {
    /** A re-INVITE or an UPDATE has been accepted. */
    void modified(SipMessage request, McpttInfo info);

    void informed(McpttInfo info);

    /** The end of the call in words, given the release-reason of the server's BYE. */
    String released(Optional<String> reason);
  }

  private final Line line;
  private final Dialog dialog;
  private final Negotiator media;
  private final Listener listener;
  private final Consumer<String> ended;
  private final SessionTimer timer;
  private final Reinvites reinvites;
  private CompletableFuture<Void> acknowledged = Futures.done();
  private Timer retry = Timer.STOPPED;
  private boolean updateAllowed;
  private boolean announced;
  private @Nullable Offer offer;
  private @Nullable ClientException stopped;

  CallSession(
      Line line, Dialog dialog, Negotiator media, Listener listener, Consumer<String> ended) {
    this.line = line;
    this.dialog = dialog;
    this.media = media;
    this.listener = listener;
    this.ended = ended;
    this.timer = new SessionTimer(line.clock(), this::refresh, () -> drop("the session expired"));
    this.reinvites = new Reinvites(line.clock(), !dialog.isEstablished());
  }

  /** Sends an INVITE with an offer. The caller adds its own headers, and the body. */
  Offer invite(UnaryOperator<SipMessage> complete) {
    SipMessage request =
        timer.offer(described(line.request(dialog, "INVITE"))).with("Supported", "100rel");
    Offer sent = new Offer(line.agent().send(dialog, complete.apply(request)), media, this::listen);
    offer = sent;
    return sent;
  }

  /** Sends a re-INVITE when the dialog is free, and hands on its outcome. */
  CompletableFuture<Void> reinvite(
      UnaryOperator<SipMessage> complete,
      Function<Offer.Outcome, CompletableFuture<Void>> handler) {
    return reinvites.send(
        () ->
            acknowledged.thenCompose(
                free ->
                    stopped == null
                        ? invite(complete).outcome().whenComplete(this::reinvited)
                        : CompletableFuture.<Offer.Outcome>failedFuture(stopped)),
        handler);
  }

  /** Whether a refusal asks only for a longer session, which the next request will offer. */
  boolean lengthen(SipMessage refusal) {
    return timer.lengthen(refusal);
  }

  /** The server has accepted our first INVITE. */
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
    if (stopped == null) {
      bye();
      ended.accept(reason);
    }
  }

  void stop(ClientException cause) {
    stopped = cause;
    timer.stop();
    retry.cancel();
    reinvites.stop(cause);
    line.agent().leave(dialog);
  }

  /** For the 200 to an INVITE that announces a transfer, which may then replace this dialog. */
  McpttInfo answerTo(McpttInfo request) {
    if (!request.is(McpttParam.TRANSFER_ANNOUNCED_IND)) {
      return McpttInfo.EMPTY;
    }
    announced = true;
    return McpttInfo.EMPTY.with(McpttParam.REPLACES, dialog.replacesValue());
  }

  /** A dialog that outlasts its call must not let the next one be replaced. */
  void forgetTransfer() {
    announced = false;
  }

  boolean isReplacedBy(HeaderValue replaces) {
    return announced && dialog.isNamedBy(replaces);
  }

  private SipMessage described(SipMessage message) {
    return message
        .with("Contact", line.contact())
        .with("Allow", UserAgent.ALLOW)
        .with("Recv-Info", INFO_PACKAGE);
  }

  private void begin(SipMessage fromServer) {
    updateAllowed = fromServer.list("Allow").contains("UPDATE");
    listen();
  }

  private void listen() {
    if (stopped == null) {
      line.agent().join(dialog, this::receive);
    }
  }

  private void receive(ServerTransaction transaction) {
    switch (transaction.request().method()) {
      case "BYE" -> {
        transaction.respond(200, "OK");
        ended.accept(listener.released(releaseReason(transaction.request())));
      }
      case "INVITE", "UPDATE" -> modify(transaction);
      case "INFO" -> inform(transaction);
      default -> transaction.respond(481, "Call/Transaction Does Not Exist");
    }
  }

  private static Optional<String> releaseReason(SipMessage bye) {
    try {
      return McpttInfo.in(Line.body(bye)).flatMap(info -> info.get(McpttParam.RELEASE_REASON));
    } catch (MalformedException e) {
      return Optional.empty();
    }
  }

  /** RFC 6086 4.2.2. */
  private void inform(ServerTransaction transaction) {
    SipMessage request = transaction.request();
    if (request.value("Info-Package").stream()
        .allMatch(name -> name.value().equalsIgnoreCase(INFO_PACKAGE))) {
      Optional<McpttInfo> info = McpttInfo.in(Line.body(request));
      transaction.respond(200, "OK");
      info.ifPresent(listener::informed);
    } else {
      transaction.respond(
          transaction.response(469, "Bad Info Package").with("Recv-Info", INFO_PACKAGE));
    }
  }

  private void modify(ServerTransaction transaction) {
    SipMessage request = transaction.request();
    boolean invite = request.method().equals("INVITE");
    Body body = Line.body(request);
    Optional<SessionDescription> theirs = SessionDescription.in(body);
    McpttInfo info = McpttInfo.in(body).orElse(McpttInfo.EMPTY);
    Offer ours = offer != null && offer.isPending() ? offer : null;
    if (ours != null && (invite || (theirs.isPresent() && ours.isUnanswered()))) {
      transaction.respond(491, "Request Pending");
      return;
    }
    if (theirs.isPresent() && !media.accepts(theirs.get())) {
      transaction.refuse(488, "Not Acceptable Here", media.needs() + " must be offered");
      return;
    }
    SipMessage ok = transaction.response(200, "OK");
    if (theirs.isEmpty()) {
      respond(transaction, invite ? Line.with(ok, media.offer(false).toPart()) : ok, this::follow);
    } else {
      Part answer = media.answer(theirs.get()).toPart();
      McpttInfo named = answerTo(info);
      respond(
          transaction,
          named.equals(McpttInfo.EMPTY)
              ? Line.with(ok, answer)
              : Line.with(ok, answer, named.toPart()),
          ack -> {});
      if (ours == null) {
        media.connect(theirs.get());
      } else {
        ours.updated(theirs.get());
      }
    }
    listener.modified(request, info);
  }

  private void respond(ServerTransaction transaction, SipMessage ok, Consumer<SipMessage> onAck) {
    if (transaction.request().method().equals("INVITE")) {
      CompletableFuture<Void> settled = new CompletableFuture<>();
      // The server's next re-INVITE shows that this one is over, even if its ACK is lost.
      CompletableFuture<Void> earlier = acknowledged;
      acknowledged = settled;
      Futures.then(settled, (done, never) -> earlier.complete(null));
      transaction.onAck(
          ack -> {
            onAck.accept(ack);
            settled.complete(null);
          },
          () -> {
            drop("the server did not acknowledge the answer");
            settled.complete(null);
          });
    }
    transaction.respond(timer.accept(transaction.request(), described(ok)));
  }

  private void follow(SipMessage answer) {
    if (stopped == null) {
      media.answerIn(answer).ifPresent(media::connect);
    }
  }

  private void refresh() {
    if (updateAllowed) {
      SipMessage update = timer.offer(described(dialog.request("UPDATE")));
      Futures.then(
          line.agent().send(dialog, update).answer(),
          (response, failure) -> {
            answered(failure == null ? response : null);
            if (failure == null) {
              refreshAgainIfOfUse(response);
            }
          });
    } else {
      Futures.then(
          reinvite(
              request -> Line.with(request, media.offer(false).toPart()),
              outcome -> {
                refreshAgainIfOfUse(outcome.response());
                return Futures.done();
              }),
          (done, failure) -> {});
    }
  }

  /** After any other refusal the call lasts until the session expires. */
  private void refreshAgainIfOfUse(SipMessage response) {
    if (stopped == null && (response.status() == 491 || timer.lengthen(response))) {
      retry = line.clock().after(RETRY, this::refresh);
    }
  }

  private void reinvited(Offer.Outcome outcome, @Nullable Throwable failure) {
    answered(failure == null ? outcome.response() : null);
    if (stopped == null && failure == null) {
      outcome.remote().ifPresent(media::connect);
    }
  }

  /** RFC 4028 10. The response is null when none came. */
  private void answered(@Nullable SipMessage response) {
    if (response == null || response.status() == 408 || response.status() == 481) {
      drop("the server no longer knows the call");
    } else if (response.isSuccess() && stopped == null) {
      timer.accepted(response);
    }
  }
}
