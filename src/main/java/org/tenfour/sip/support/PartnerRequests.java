package org.tenfour.sip.support;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import javax.servlet.ServletException;
import javax.servlet.sip.SipServletRequest;
import javax.servlet.sip.SipServletResponse;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.tenfour.directory.Partner;
import org.tenfour.time.Timer;
import org.tenfour.wire.MalformedException;
import org.tenfour.wire.mime.Body;

/** Sends partners the requests that form no dialog. */
@Singleton
public final class PartnerRequests {
  private static final Logger LOG = LoggerFactory.getLogger(PartnerRequests.class);

  /** Just short of the stack's own timer. */
  private static final Duration TIMEOUT = Dialog.TRANSACTION_TIMEOUT.minusSeconds(1);

  private static final int MAX_UNANSWERED = 10_000;

  /**
   * A final response.
   *
   * @param headers by their names in lower case
   */
  public record Reply(int status, Map<String, List<String>> headers, Body body) {
    public Optional<String> header(String name) {
      return headers.getOrDefault(name.toLowerCase(Locale.ROOT), List.of()).stream()
          .findFirst()
          .map(String::strip);
    }

    static Reply local(int status, String cause) {
      return new Reply(status, Map.of("warning", List.of("399 - \"" + cause + "\"")), Body.EMPTY);
    }
  }

  /** What is on its way to one partner. */
  private static final class Line {
    CompletableFuture<Void> left = CompletableFuture.completedFuture(null);
    int unanswered;
  }

  private final Dialogs dialogs;
  private final Map<String, Line> lines = new ConcurrentHashMap<>();

  @Inject
  PartnerRequests(Dialogs dialogs) {
    this.dialogs = dialogs;
  }

  /**
   * Never fails: no answer is 408, and no connection 503. The requests for one partner leave in the
   * order of these calls. {@code fill} runs later, on a worker.
   */
  public CompletionStage<Reply> send(
      Partner partner,
      String method,
      String from,
      String requestUri,
      Consumer<SipServletRequest> fill) {
    return send(partner, method, from, requestUri, fill, TIMEOUT);
  }

  /** Completing the result gives the request up. */
  CompletableFuture<Reply> send(
      Partner partner,
      String method,
      String from,
      String requestUri,
      Consumer<SipServletRequest> fill,
      Duration timeout) {
    Line line = lines.computeIfAbsent(partner.domain(), domain -> new Line());
    synchronized (line) {
      if (line.unanswered >= MAX_UNANSWERED) {
        return CompletableFuture.completedFuture(
            Reply.local(503, "too many requests are unanswered"));
      }
      Exchange exchange = new Exchange(partner, dialogs.open(partner), line);
      line.unanswered++;
      line.left =
          line.left.thenRunAsync(
              () -> exchange.start(method, from, requestUri, fill, timeout), exchange.dialog);
      return exchange.reply;
    }
  }

  /** One request, until its final response. */
  static final class Exchange {
    private final Partner partner;
    private final Dialog dialog;
    private final Line line;
    private final CompletableFuture<Reply> reply = new CompletableFuture<>();
    private Timer deadline = Timer.STOPPED;
    private boolean finished;

    private Exchange(Partner partner, Dialog dialog, Line line) {
      this.partner = partner;
      this.dialog = dialog;
      this.line = line;
    }

    private void start(
        String method,
        String from,
        String requestUri,
        Consumer<SipServletRequest> fill,
        Duration timeout) {
      try {
        dialog.ownedBy(this);
        reply.minimalCompletionStage().thenAcceptAsync(this::finish, dialog);
        SipServletRequest request =
            dialog.initialRequest(method, from, requestUri, PartnerReplyServlet.NAME);
        request.setHeader("P-Asserted-Identity", "<" + from + ">");
        request.setHeader("P-Asserted-Service", Headers.ICSI);
        if (method.equals("OPTIONS")) { // TS 29.379 6.6.3.1.8.7
          dialog.setContact(request, "<" + from + ";gr=options>;+g.3gpp.mcptt;" + Headers.ICSI_TAG);
        }
        fill.accept(request);
        deadline = dialog.timers().after(timeout, () -> finish(Reply.local(408, "no answer")));
        if (!dialog.send(request)) {
          finish(Reply.local(503, "cannot resolve or reach " + partner.address().host()));
        }
      } catch (ServletException | RuntimeException e) {
        LOG.error("Could not make a {} for {}", method, partner, e);
        finish(Reply.local(500, "internal error; see the server's log"));
      }
    }

    void answered(SipServletResponse response) {
      Map<String, List<String>> headers = new HashMap<>();
      response
          .getHeaderNames()
          .forEachRemaining(
              name -> headers.put(name.toLowerCase(Locale.ROOT), Headers.all(response, name)));
      Body body;
      try {
        body = Headers.body(response);
      } catch (MalformedException e) {
        body = Body.EMPTY;
      }
      finish(new Reply(response.getStatus(), Map.copyOf(headers), body));
    }

    private void finish(Reply outcome) {
      if (finished) {
        return;
      }
      finished = true;
      deadline.cancel();
      synchronized (line) {
        line.unanswered--;
      }
      dialog.end();
      reply.complete(outcome);
    }
  }
}
