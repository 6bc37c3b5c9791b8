package org.tenfour.client.sip;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.tenfour.time.Scheduler;
import org.tenfour.time.Timer;
import org.tenfour.wire.sip.SipMessage;
import org.tenfour.wire.sip.Transport;

/** A received request and our responses to it (RFC 3261 17.2 and 13.3.1.4). */
public final class ServerTransaction {
  private final SipMessage request;
  private final String localTag;
  private final SipLink link;
  private final Scheduler clock;
  private final Runnable ended;
  private final Retransmitter retransmitter;
  private Timer lingering = Timer.STOPPED;
  private @Nullable SipMessage latest;
  private Runnable cancelled = () -> {};
  private Consumer<SipMessage> acknowledged = ack -> {};
  private boolean wasAcknowledged;
  private Runnable unacknowledged = () -> {};

  ServerTransaction(SipMessage request, SipLink link, Scheduler clock, Runnable ended) {
    this.request = request;
    this.localTag = request.tag("To").isEmpty() ? Tokens.next() : request.tag("To");
    this.link = link;
    this.clock = clock;
    this.ended = ended;
    this.retransmitter = new Retransmitter(clock);
  }

  /** Leaves the branch out, so that an ACK or a CANCEL finds its INVITE by the same key. */
  static String key(SipMessage request, String method) {
    return request.callId() + " " + request.tag("From") + " " + request.sequence() + " " + method;
  }

  public SipMessage request() {
    return request;
  }

  String localTag() {
    return localTag;
  }

  /** A response to complete and pass to {@link #respond(SipMessage)}. */
  public SipMessage response(int status, String reason) {
    SipMessage response = request.response(status, reason);
    if (request.tag("To").isEmpty()) {
      response = response.replacing("To", request.required("To") + ";tag=" + localTag);
    }
    if (status < 300) {
      for (String route : request.lines("Record-Route")) {
        response = response.with("Record-Route", route);
      }
    }
    return response;
  }

  /** A refusal with a Warning header (TS 24.379 4.4.1). */
  public void refuse(int status, String reason, String warning) {
    String text = warning.replaceAll("[\\p{Cntrl}\"\\\\]", " ");
    respond(response(status, reason).with("Warning", "399 client \"" + text + "\""));
  }

  public void respond(int status, String reason) {
    respond(response(status, reason));
  }

  /** Does nothing once a final response has been sent. */
  public void respond(SipMessage response) {
    if (isAnswered()) {
      return;
    }
    latest = response;
    if (isAnswered()) {
      boolean unreliable = link.transport() == Transport.UDP;
      if (request.method().equals("INVITE") && (unreliable || response.isSuccess())) {
        retransmitter.start(Retransmitter.T1, Retransmitter.T2, this::repeat);
      }
      lingering = clock.after(Retransmitter.TIMEOUT, this::timedOut);
    }
    link.send(response);
  }

  /** Runs after a CANCEL has been answered and this INVITE ended with 487. */
  public void onCancel(Runnable action) {
    cancelled = action;
  }

  /** One of the two runs after a final response to INVITE. */
  public void onAck(Consumer<SipMessage> arrived, Runnable neverCame) {
    acknowledged = arrived;
    unacknowledged = neverCame;
  }

  void repeat() {
    if (latest != null) {
      link.send(latest);
    }
  }

  void ack(SipMessage ack) {
    if (isAnswered() && !wasAcknowledged) {
      wasAcknowledged = true;
      retransmitter.stop();
      acknowledged.accept(ack);
    }
  }

  void cancel() {
    if (!isAnswered()) {
      respond(487, "Request Terminated");
      cancelled.run();
    }
  }

  void end() {
    retransmitter.stop();
    lingering.cancel();
    ended.run();
  }

  private void timedOut() {
    end();
    if (!wasAcknowledged) {
      unacknowledged.run();
    }
  }

  private boolean isAnswered() {
    return latest != null && latest.status() >= 200;
  }
}
