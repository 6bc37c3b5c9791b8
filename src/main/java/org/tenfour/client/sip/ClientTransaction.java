package org.tenfour.client.sip;

import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.tenfour.time.Scheduler;
import org.tenfour.time.Timer;
import org.tenfour.wire.sip.SipMessage;
import org.tenfour.wire.sip.Transport;

/** One request and its responses (RFC 3261 17.1, and RFC 6026 for a repeated 2xx). */
final class ClientTransaction {
  private final SipMessage request;
  private final boolean invite;
  private final SipLink link;
  private final Scheduler clock;
  private final UnaryOperator<SipMessage> ackOfSuccess;
  private final Runnable ended;
  private final Retransmitter retransmitter;
  private final CompletableFuture<SipMessage> answer = new CompletableFuture<>();
  private final CompletableFuture<SipMessage> proceeding = new CompletableFuture<>();
  private Timer timeout = Timer.STOPPED;
  private @Nullable SipMessage ack;
  private Consumer<SipMessage> reliable = response -> {};
  private Runnable ringing = () -> {};
  private long rseq;

  ClientTransaction(
      SipMessage request,
      SipLink link,
      Scheduler clock,
      UnaryOperator<SipMessage> ackOfSuccess,
      Runnable ended) {
    this.request = request;
    this.invite = request.method().equals("INVITE");
    this.link = link;
    this.clock = clock;
    this.ackOfSuccess = ackOfSuccess;
    this.ended = ended;
    this.retransmitter = new Retransmitter(clock);
  }

  static String key(SipMessage message) {
    return message.branch() + " " + message.method();
  }

  CompletableFuture<SipMessage> answer() {
    return answer;
  }

  /** Completes on the first provisional response. */
  CompletableFuture<SipMessage> proceeding() {
    return proceeding;
  }

  /** Runs once for each reliable provisional response, in order (RFC 3262 4). */
  void onReliable(Consumer<SipMessage> action) {
    reliable = action;
  }

  void onRinging(Runnable action) {
    ringing = action;
  }

  void start() {
    if (link.transport() == Transport.UDP) {
      retransmitter.start(
          Retransmitter.T1,
          invite ? Retransmitter.TIMEOUT : Retransmitter.T2,
          () -> link.send(request));
    }
    startTimeout();
    link.send(request);
  }

  void startTimeout() {
    timeout.cancel();
    timeout =
        clock.after(
            Retransmitter.TIMEOUT,
            () ->
                end(new IOException("the server did not answer " + request.method() + " in 32 s")));
  }

  void receive(SipMessage response) {
    if (response.status() < 200) {
      if (invite && !proceeding.isDone() && !answer.isDone()) {
        stopTimers();
        proceeding.complete(response);
      }
      if (response.status() == 180 && !answer.isDone()) {
        ringing.run();
      }
      long number = response.number("RSeq").orElse(0);
      boolean next = rseq == 0 ? number > 0 : number == rseq + 1;
      if (invite && next && !answer.isDone() && response.list("Require").contains("100rel")) {
        rseq = number;
        reliable.accept(response);
      }
    } else if (!invite) {
      stopTimers();
      ended.run();
      answer.complete(response);
    } else {
      if (ack == null) {
        retransmitter.stop();
        // The transaction stays, to acknowledge a response that is sent again.
        startTimeout();
        ack = response.isSuccess() ? ackOfSuccess.apply(response) : ackOfFailure(response);
      }
      link.send(ack);
      answer.complete(response);
    }
  }

  /** Ends the transaction, and fails it if it has had no final response. */
  void end(IOException cause) {
    stopTimers();
    ended.run();
    answer.completeExceptionally(cause);
  }

  /** RFC 3261 9.1. */
  SipMessage cancel() {
    return sibling("CANCEL", request.required("To"));
  }

  private SipMessage ackOfFailure(SipMessage response) {
    return sibling("ACK", response.required("To"));
  }

  private SipMessage sibling(String method, String to) {
    SipMessage sibling = SipMessage.request(method, request.uri());
    for (String name : new String[] {"Via", "Max-Forwards", "Route", "From", "Call-ID"}) {
      for (String value : request.lines(name)) {
        sibling = sibling.with(name, value);
      }
    }
    return sibling.with("To", to).with("CSeq", request.sequence() + " " + method);
  }

  private void stopTimers() {
    retransmitter.stop();
    timeout.cancel();
  }
}
