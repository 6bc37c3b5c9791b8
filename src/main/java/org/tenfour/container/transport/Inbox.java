package org.tenfour.container.transport;

import gov.nist.javax.sip.message.SIPMessage;
import gov.nist.javax.sip.message.SIPRequest;
import gov.nist.javax.sip.stack.SIPClientTransaction;
import gov.nist.javax.sip.stack.SIPTransactionStack;
import io.micrometer.core.instrument.MeterRegistry;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Hands received messages to the stack. One lane serves each Call-ID, so its order is kept. */
final class Inbox implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Inbox.class);

  /** Past this backlog new requests are refused, so that calls in progress are still served. */
  private static final int BUSY = 2_000;

  private static final int FULL = 10_000;

  private final SIPTransactionStack stack;
  private final MeterRegistry meters;
  private final String agent;
  private final List<ThreadPoolExecutor> lanes;

  Inbox(SIPTransactionStack stack, MeterRegistry meters, String agent) {
    this.stack = stack;
    this.meters = meters;
    this.agent = agent;
    ThreadFactory threads = new DefaultThreadFactory("sip-lane", true);
    lanes =
        Stream.generate(
                () ->
                    new ThreadPoolExecutor(
                        1,
                        1,
                        0,
                        TimeUnit.SECONDS,
                        new LinkedBlockingQueue<>(FULL),
                        threads,
                        (task, lane) -> count("overload")))
            .limit(Math.max(4, Runtime.getRuntime().availableProcessors()))
            .toList();
  }

  void receive(RawMessage raw, PeerChannel from) {
    try {
      SIPMessage message = MessageReader.read(raw, from.flow());
      ThreadPoolExecutor lane =
          lanes.get(Math.floorMod(message.getCallId().getCallId().hashCode(), lanes.size()));
      if (startsWork(message) && lane.getQueue().size() >= BUSY) {
        throw new UnacceptableMessage(503, "the server is overloaded");
      }
      lane.execute(() -> deliver(message, raw, from));
    } catch (UnacceptableMessage e) {
      refuse(raw, e, from);
    }
  }

  private static boolean startsWork(SIPMessage message) {
    return message instanceof SIPRequest request
        && request.getToTag() == null
        && !request.getMethod().equals("CANCEL");
  }

  private void deliver(SIPMessage message, RawMessage raw, PeerChannel from) {
    try {
      if (message instanceof SIPRequest request && isStray(request)) {
        refuse(raw, new UnacceptableMessage(481, "no such dialog or transaction"), from);
      } else {
        from.processMessage(message);
      }
    } catch (RuntimeException e) {
      count("failed");
      LOG.warn("The SIP stack failed on a message from {}", from.flow().remote(), e);
    }
  }

  /** The engine would proxy such a request to wherever it points. */
  private boolean isStray(SIPRequest request) {
    if (stack.findTransaction(request, true) != null) {
      return false;
    }
    if (request.getMethod().equals("CANCEL")) {
      return stack.findCancelTransaction(request, true) == null;
    }
    return request.getToTag() == null
        ? List.of("ACK", "BYE", "UPDATE", "PRACK", "INFO", "NOTIFY").contains(request.getMethod())
        : stack.getDialog(request.getDialogId(true)) == null && !overtakesItsAnswer(request);
  }

  /** RFC 6665 4.1.2.4: the first NOTIFY may come before the 200 to the SUBSCRIBE. */
  private boolean overtakesItsAnswer(SIPRequest request) {
    SIPClientTransaction subscribe =
        request.getMethod().equals("NOTIFY") ? stack.findSubscribeTransaction(request, null) : null;
    if (subscribe == null) {
      return false;
    }
    subscribe.releaseSem(); // finding it has locked it
    return subscribe.getLastResponse() == null || subscribe.getLastResponse().getStatusCode() < 300;
  }

  void refuse(RawMessage raw, UnacceptableMessage why, PeerChannel from) {
    count(
        switch (why.status()) {
          case 413 -> "too-large";
          case 481 -> "stray";
          case 503 -> "overload";
          default -> "malformed";
        });
    LOG.debug("Refused a message from {}: {}", from.flow().remote(), why.getMessage());
    try {
      byte[] response = raw.refusal(why, agent).orElse(null);
      if (response != null) {
        from.write(response);
      }
    } catch (IOException e) {
      LOG.debug("The sender has gone", e);
    }
  }

  /** Answers a request of the server's own that has no way to its peer. */
  void undelivered(RawMessage request, String cause, PeerChannel to) {
    count("unreachable");
    request
        .refusal(new UnacceptableMessage(503, cause.replaceAll("[^ !#-\\[\\]-~]", "?")), agent)
        .ifPresent(response -> receive(new RawMessage(response), to));
  }

  void count(String reason) {
    meters.counter("tenfour.sip.dropped", "reason", reason).increment();
  }

  @Override
  public void close() {
    lanes.forEach(ThreadPoolExecutor::shutdownNow);
  }
}
