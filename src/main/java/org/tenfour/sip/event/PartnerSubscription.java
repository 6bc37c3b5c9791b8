package org.tenfour.sip.event;

import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import javax.servlet.ServletException;
import javax.servlet.sip.SipServletRequest;
import javax.servlet.sip.SipServletResponse;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.tenfour.call.SessionId;
import org.tenfour.publication.Publish;
import org.tenfour.refusal.Refusal;
import org.tenfour.sip.support.Dialog;
import org.tenfour.sip.support.Headers;
import org.tenfour.sip.support.Responses;
import org.tenfour.time.Timer;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.mime.Body;
import org.tenfour.wire.mime.Part;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/** The subscriber's side of one subscription at a partner (RFC 6665 4.1). */
final class PartnerSubscription {
  private static final Logger LOG = LoggerFactory.getLogger(PartnerSubscription.class);

  /** Only a refresh shows that a partner has lost the subscription without a word. */
  private static final Duration LONGEST_REFRESH = Duration.ofMinutes(10);

  /** For a response, and for the last NOTIFY. Short of the stack's own timer. */
  private static final Duration PATIENCE = Dialog.TRANSACTION_TIMEOUT.minusSeconds(2);

  static final Refusal NO_ANSWER = new Refusal(480, "the partner system does not answer");

  /**
   * What is asked for.
   *
   * @param from our service identity
   * @param accept the media type of the state
   * @param session this server's identity for the call that is watched, if it has one
   */
  record Terms(
      String from,
      String target,
      String event,
      String accept,
      Body body,
      @Nullable SessionId session) {
    Terms(String from, String target, String event, String accept, Body body) {
      this(from, target, event, accept, body, null);
    }

    String contact() {
      return "<" + from + ";gr=" + (session == null ? "events" : session) + ">";
    }
  }

  /** Called on the subscription's dialog, and no more once it is cancelled or has ended. */
  interface Listener {
    /** Refuses a NOTIFY by throwing. */
    void notified(Body body);

    /** A NOTIFY that ends it counts as 403 if rejected, 404 if noresource, and else 480. */
    void ended(Refusal why);
  }

  private final Dialog dialog;
  private final Terms terms;
  private final Listener listener;
  private final Responses responses;
  private final Consumer<PartnerSubscription> onEnd;
  private Timer timer = Timer.STOPPED;
  private boolean asking;
  private boolean cancelled;
  private boolean leaving;
  private boolean over;

  PartnerSubscription(
      Dialog dialog,
      Terms terms,
      Listener listener,
      Responses responses,
      Consumer<PartnerSubscription> onEnd) {
    this.dialog = dialog;
    this.terms = terms;
    this.listener = listener;
    this.responses = responses;
    this.onEnd = onEnd;
  }

  /** The mcptt-info of a request that a user has about a group. */
  static Part asking(McpttId user, GroupId group) {
    return McpttInfo.EMPTY
        .with(McpttParam.REQUEST_URI, group.uri())
        .with(McpttParam.CALLING_USER_ID, user)
        .toPart();
  }

  void start() {
    if (over) {
      return;
    }
    try {
      dialog.ownedBy(this);
      SipServletRequest request =
          dialog.initialRequest(
              "SUBSCRIBE", terms.from(), terms.target(), PartnerEventServlet.NAME);
      request.setHeader("P-Asserted-Identity", "<" + terms.from() + ">");
      request.setHeader("P-Preferred-Service", Headers.ICSI);
      Headers.requireMcptt(request);
      Headers.setBody(request, terms.body());
      dialog.setContact(request, terms.contact());
      dialog.recordRoute(request);
      ask(request);
    } catch (ServletException | RuntimeException e) {
      LOG.warn("Could not subscribe to {}: {}", terms.target(), e.toString());
      end(NO_ANSWER);
    }
  }

  /** From any thread. */
  void cancel() {
    dialog.execute(
        () -> {
          cancelled = true;
          if (!asking && !leaving) {
            renew();
          }
        });
  }

  /** From any thread. The partner is not told. */
  void abandon(Refusal why) {
    dialog.execute(() -> end(why));
  }

  /** The final response to a SUBSCRIBE. */
  void onResponse(SipServletResponse response) {
    asking = false;
    if (response.getStatus() >= 300) {
      String warning =
          Headers.first(response, "Warning")
              .map(text -> text.replaceAll("^[^\"]*\"|\"$", ""))
              .orElse("the partner system refused the subscription");
      // A challenge or a redirection would mean nothing to a client of ours.
      int status = response.getStatus();
      end(new Refusal(status == 403 || status == 404 || status == 501 ? status : 480, warning));
    } else if (!cancelled) {
      long granted = Headers.expires(response).orElse(Publish.MAX_EXPIRES);
      long seconds = Math.min(Math.max(1, granted / 2), LONGEST_REFRESH.toSeconds());
      schedule(Duration.ofSeconds(seconds), this::renew);
    } else if (!leaving) {
      renew();
    }
  }

  void onNotify(SipServletRequest request) {
    dialog.authenticate(request);
    List<String> state = Headers.tokens(request, "Subscription-State");
    Body body = Headers.body(request);
    if (!cancelled && !body.isEmpty()) {
      listener.notified(body);
    }
    SipServletResponse ok = request.createResponse(200);
    dialog.setContact(ok, terms.contact()); // TS 29.379 10.3.2
    responses.send(ok);
    if (state.contains("terminated")) {
      int status =
          state.contains("reason=rejected") ? 403 : state.contains("reason=noresource") ? 404 : 480;
      end(new Refusal(status, "the partner system ended the subscription"));
    }
  }

  private void renew() {
    if (over) {
      return;
    }
    leaving = cancelled;
    try {
      ask(dialog.request("SUBSCRIBE"));
    } catch (IllegalStateException e) {
      LOG.debug("The stack has ended the dialog", e);
      end(NO_ANSWER);
    }
  }

  private void ask(SipServletRequest request) {
    request.setHeader("Event", terms.event());
    request.setHeader("Accept", terms.accept());
    request.setHeader("Expires", Long.toString(leaving ? 0 : Publish.MAX_EXPIRES));
    asking = true;
    schedule(PATIENCE, () -> end(NO_ANSWER));
    if (!dialog.send(request)) {
      end(NO_ANSWER);
    }
  }

  private void schedule(Duration delay, Runnable task) {
    timer.cancel();
    timer = dialog.timers().after(delay, task);
  }

  private void end(Refusal why) {
    if (over) {
      return;
    }
    over = true;
    timer.cancel();
    dialog.end();
    onEnd.accept(this);
    if (!cancelled) {
      listener.ended(why);
    }
  }
}
