package org.tenfour.radio.sip;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import javax.servlet.ServletException;
import javax.servlet.sip.SipServletMessage;
import javax.servlet.sip.SipServletRequest;
import javax.servlet.sip.SipServletResponse;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.tenfour.directory.SipGateway;
import org.tenfour.refusal.Refusal;
import org.tenfour.refusal.RefusedException;
import org.tenfour.sip.support.Dialog;
import org.tenfour.sip.support.Gateways;
import org.tenfour.sip.support.Headers;
import org.tenfour.time.Timer;
import org.tenfour.wire.sdp.G711Description;

/**
 * One SIP call with a gateway, whichever end made it. It lives on its dialog, and tells its line.
 */
final class GatewayCall {
  private static final Logger LOG = LoggerFactory.getLogger(GatewayCall.class);
  private static final String ALLOW = "INVITE, ACK, CANCEL, BYE, UPDATE, OPTIONS";

  private enum State {
    NEW,
    CALLING,
    ANSWERED,
    CONFIRMED,
    CLOSING,
    CLOSED
  }

  private final Line line;
  private final SipLinks shared;
  private final SipGateway gateway;
  private final Dialog dialog;
  private final Negotiation sdp;
  private final Refresh refresh;
  private State state = State.NEW;
  private volatile boolean unwanted;
  private boolean lost;

  /** Our one request that has no final response yet. */
  private @Nullable SipServletRequest pending;

  private boolean authorized;
  private boolean ackBringsAnswer;
  private Timer deadline = Timer.STOPPED;
  private Timer probe = Timer.STOPPED;

  GatewayCall(Line line, Dialog dialog, Line.Places places) {
    this.line = line;
    this.dialog = dialog;
    shared = line.link.shared;
    gateway = line.link.gateway;
    sdp = new Negotiation(places, gateway);
    refresh = new Refresh(dialog.timers());
  }

  /** From any thread. */
  void dialLater(String from, String target) {
    dialog.execute(
        () -> {
          dialog.ownedBy(this);
          try {
            SipServletRequest invite =
                dialog.initialRequest("INVITE", from, target, Gateways.SERVLET);
            state = State.CALLING;
            send(invite);
          } catch (ServletException | IllegalArgumentException e) {
            close("cannot call " + target + ": " + e.getMessage());
          }
        });
  }

  /** From any thread. */
  void hangUpLater(String cause) {
    unwanted = true;
    dialog.execute(() -> hangUp(cause));
  }

  boolean isUnwanted() {
    return unwanted;
  }

  /** Refuses by throwing. */
  void answer(SipServletRequest invite) {
    dialog.ownedBy(this);
    accept(invite);
    state = State.ANSWERED;
    within(
        () -> {
          lose("the gateway sent no ACK");
          bye();
        });
  }

  void onAck(SipServletRequest ack) {
    try {
      dialog.authenticate(ack);
    } catch (RefusedException e) {
      return;
    }
    if (state == State.ANSWERED) {
      confirm();
    }
    if (ackBringsAnswer && state == State.CONFIRMED) {
      ackBringsAnswer = false;
      takeAnswer(ack);
    }
  }

  /** Refuses by throwing. */
  void onRequest(SipServletRequest request) {
    dialog.authenticate(request);
    switch (request.getMethod()) {
      case "BYE" -> {
        shared.responses.send(request.createResponse(200));
        close("the gateway hung up");
      }
      case "INVITE", "UPDATE" -> {
        if (lost) {
          throw new Refusal(481, "the call has ended").exception();
        }
        if (pending != null && pending.getMethod().equals("INVITE")) {
          throw new Refusal(491, "an offer is on its way").exception();
        }
        accept(request);
      }
      // INFO is a keep-alive or DTMF.
      case "OPTIONS", "INFO" -> shared.responses.send(ok(request));
      default ->
          throw new Refusal(405, "the method is not supported").with("Allow", ALLOW).exception();
    }
  }

  /** A final response. */
  void onResponse(SipServletResponse response) {
    boolean accepted = response.getMethod().equals("INVITE") && response.getStatus() < 300;
    if (accepted) {
      dialog.acknowledge(response);
    }
    if (pending == null
        || !pending.getMethod().equals(response.getMethod())
        || Headers.sequence(pending) != Headers.sequence(response)) {
      return;
    }
    pending = null;
    if (answersChallenge(response)) {
      return;
    }
    int status = response.getStatus();
    if (state == State.CLOSING || (state == State.CALLING && !accepted)) {
      close(causeIn(response));
    } else if (status == 481) {
      close("the gateway has forgotten the call");
    } else if (status == 408 || status == 503) {
      hangUp(causeIn(response));
    } else {
      confirm();
      if (accepted && state == State.CONFIRMED) {
        takeAnswer(response);
      }
    }
  }

  private void accept(SipServletRequest request) {
    boolean invite = request.getMethod().equals("INVITE");
    Optional<G711Description> offer = G711Description.in(Headers.body(request));
    Optional<Negotiation.Media> media = offer.flatMap(sdp::mediaOf);
    if (offer.isPresent() && media.isEmpty()) {
      throw new Refusal(488, "the offer has no unicast RTP/AVP stream with G.711").exception();
    }
    SipServletResponse ok = ok(request);
    refresh.confirm(request, ok);
    if (offer.isPresent()) {
      Headers.setBody(ok, sdp.answer(offer.get()));
    } else if (invite) {
      Headers.setBody(ok, sdp.offer());
      ackBringsAnswer = true;
    }
    media.ifPresent(agreed -> line.stands(this, agreed));
    shared.responses.send(ok);
  }

  private void takeAnswer(SipServletMessage message) {
    sdp.answerIn(message)
        .ifPresentOrElse(
            agreed -> line.stands(this, agreed), () -> hangUp("the gateway's answer has no G.711"));
  }

  /** The call stands, and nothing is awaited. One that was ended meanwhile gets its BYE now. */
  private void confirm() {
    state = State.CONFIRMED;
    deadline.cancel();
    probe.cancel();
    if (lost) {
      bye();
    } else {
      Duration wait = Collections.min(List.of(gateway.keepAlive(), refresh.left()));
      probe = dialog.timers().after(wait.isNegative() ? Duration.ZERO : wait, this::probe);
    }
  }

  private void probe() {
    boolean due = refresh.left().compareTo(Duration.ZERO) <= 0;
    request(due ? "INVITE" : "OPTIONS", request -> {});
  }

  /** Once for each request, so that a wrong password is not tried without end. */
  private boolean answersChallenge(SipServletResponse response) {
    Optional<Consumer<SipServletRequest>> credentials =
        authorized || (lost && state != State.CLOSING)
            ? Optional.empty()
            : Credentials.after(response, gateway, line.link.context.config().name());
    authorized = credentials.isPresent();
    credentials.ifPresent(proof -> request(response.getMethod(), proof));
    return credentials.isPresent();
  }

  private void request(String method, Consumer<SipServletRequest> complete) {
    try {
      SipServletRequest request = dialog.request(method);
      complete.accept(request);
      send(request);
    } catch (IllegalStateException e) {
      LOG.debug("No {}: the stack has ended the dialog", method, e);
      close("the call has ended");
    }
  }

  private void send(SipServletRequest request) {
    if (request.getMethod().equals("INVITE")) {
      request.setHeader("Allow", ALLOW);
      refresh.propose(request);
      Headers.setBody(request, sdp.offer());
    }
    pending = request;
    within(this::timeOut);
    if (!dialog.send(request)) {
      close("cannot reach " + gateway.ends().peer());
    }
  }

  private void timeOut() {
    if (state == State.CLOSING) {
      close("");
      return;
    }
    if (state == State.CONFIRMED) {
      shared.dialogs.distrust(dialog);
    }
    hangUp("the gateway does not answer");
  }

  private void hangUp(String cause) {
    if (lost) {
      return;
    }
    lose(cause);
    switch (state) {
      case NEW -> close(cause);
      case CALLING -> cancel();
      case CONFIRMED -> bye();
      default -> {} // BYE waits for the ACK (RFC 3261 15)
    }
  }

  private void cancel() {
    within(() -> close(""));
    try {
      if (pending == null || !dialog.send(pending.createCancel())) {
        close("");
      }
    } catch (IllegalStateException e) {
      LOG.debug("No CANCEL: the final response waits for this dialog's lock", e);
    }
  }

  private void bye() {
    state = State.CLOSING;
    authorized = false;
    request("BYE", request -> {});
  }

  private void lose(String cause) {
    probe.cancel();
    if (!lost) {
      lost = true;
      line.lost(this, cause);
    }
  }

  private void close(String cause) {
    lose(cause);
    state = State.CLOSED;
    deadline.cancel();
    line.forget(this);
    dialog.end();
  }

  private void within(Runnable otherwise) {
    deadline.cancel();
    deadline = dialog.timers().after(Dialog.TRANSACTION_TIMEOUT, otherwise);
  }

  private static SipServletResponse ok(SipServletRequest request) {
    SipServletResponse ok = request.createResponse(200);
    ok.setHeader("Allow", ALLOW);
    return ok;
  }

  /** The 503 of a connection that failed says why in its Warning. */
  private static String causeIn(SipServletResponse response) {
    String warning =
        Headers.first(response, "Warning")
            .orElse("")
            .replaceAll("^[^\"]*\"|\"$", "")
            .replaceAll("[^ -~]", "?");
    return response.getMethod()
        + " failed with "
        + response.getStatus()
        + (warning.isEmpty() ? "" : ": " + warning.substring(0, Math.min(warning.length(), 200)));
  }
}
