package org.tenfour.sip.call;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import javax.servlet.sip.SipServletRequest;
import javax.servlet.sip.SipServletResponse;
import org.tenfour.call.SessionId;
import org.tenfour.refusal.Refusal;
import org.tenfour.sip.support.Dialog;
import org.tenfour.sip.support.Headers;
import org.tenfour.time.Timer;
import org.tenfour.wire.mime.Body;
import org.tenfour.wire.mime.Part;

/**
 * Says yes to a REFER, and reports how its call fares unless the client has asked not to be told
 * (RFC 3515 2.4.4, RFC 4488). It runs on the REFER's dialog.
 */
final class ReferProgress {
  /** Longer than a call takes to be answered. */
  private static final Duration LONGEST = Duration.ofMinutes(5);

  private static final String TRYING = "SIP/2.0 100 Trying\r\n";

  private final Legs shared;
  private final Dialog dialog;
  private final String contact;
  private final String event;

  /** The dialog is the subscription's alone, and not the session's. */
  private final boolean ownsDialog;

  private Timer deadline = Timer.STOPPED;
  private int unanswered;
  private boolean over;

  private ReferProgress(Legs shared, Dialog dialog, SipServletRequest refer, SessionId session) {
    this.shared = shared;
    this.dialog = dialog;
    contact = shared.toClients.contact(session);
    ownsDialog = refer.isInitial();
    event = "refer;id=" + Headers.sequence(refer);
  }

  /** The outcome is empty for success. */
  static void accept(
      Legs shared,
      Dialog dialog,
      SipServletRequest refer,
      SipServletResponse ok,
      SessionId session,
      CompletionStage<Optional<Refusal>> outcome) {
    ReferProgress progress = new ReferProgress(shared, dialog, refer, session);
    dialog.setContact(ok, progress.contact);
    if (!Headers.tokens(refer, "Refer-Sub").contains("false")) {
      progress.start(ok, outcome);
      return;
    }
    ok.setHeader("Refer-Sub", "false");
    if (refer.isInitial()) {
      shared.responses.finish(ok);
    } else {
      shared.responses.send(ok);
    }
  }

  private void start(SipServletResponse ok, CompletionStage<Optional<Refusal>> outcome) {
    if (ownsDialog) {
      dialog.ownedBy(this);
      dialog.recordRoute(ok);
    }
    shared.responses.send(ok);
    deadline = dialog.timers().after(LONGEST, () -> finish("timeout", TRYING));
    report("active;expires=" + LONGEST.toSeconds(), TRYING);
    outcome.thenAcceptAsync(
        refusal -> finish("noresource", refusal.map(this::fragment).orElse("SIP/2.0 200 OK\r\n")),
        dialog);
  }

  /**
   * A SUBSCRIBE ends it. It is too brief to need a refresh, which RFC 6665 4.2.1.2 lets us cut
   * short.
   */
  void onRequest(SipServletRequest request) {
    dialog.authenticate(request);
    if (!request.getMethod().equals("SUBSCRIBE") || over) {
      throw new Refusal(over ? 481 : 403, "the dialog serves one REFER's subscription only")
          .exception();
    }
    SipServletResponse ok = request.createResponse(200);
    dialog.setContact(ok, contact);
    ok.setHeader("Expires", "0");
    shared.responses.send(ok);
    finish("timeout", TRYING);
  }

  void onResponse(SipServletResponse response) {
    if (response.getStatus() >= 300 || (response.getStatus() >= 200 && --unanswered == 0 && over)) {
      close();
    }
  }

  private String fragment(Refusal refusal) {
    return "SIP/2.0 "
        + refusal.status()
        + " Refused\r\nWarning: "
        + shared.responses.warning(refusal.warning())
        + "\r\n";
  }

  private void finish(String reason, String fragment) {
    if (!over) {
      over = true;
      deadline.cancel();
      if (ownsDialog) {
        deadline = dialog.timers().after(Dialog.TRANSACTION_TIMEOUT, this::close);
      }
      report("terminated;reason=" + reason, fragment);
    }
  }

  private void report(String state, String fragment) {
    try {
      SipServletRequest notify = dialog.request("NOTIFY");
      dialog.setContact(notify, contact);
      notify.setHeader("Event", event);
      notify.setHeader("Subscription-State", state);
      Headers.setBody(notify, Body.of(new Part("message/sipfrag", fragment.getBytes(UTF_8))));
      unanswered++;
      if (!dialog.send(notify)) {
        close();
      }
    } catch (IllegalStateException e) {
      close(); // the container has ended the dialog already
    }
  }

  private void close() {
    over = true;
    deadline.cancel();
    if (ownsDialog) {
      dialog.end();
    }
  }
}
