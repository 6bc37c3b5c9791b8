package org.tenfour.client;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.tenfour.client.sip.Exchange;
import org.tenfour.wire.sdp.FloorParameters;
import org.tenfour.wire.sdp.SessionDescription;
import org.tenfour.wire.sip.SipMessage;

/**
 * An INVITE of ours and its answer. That may come early, in a reliable 183, and be followed by the
 * server's own offer in an UPDATE; the 200 then has no SDP (TS 29.379 6.6.3.1.5).
 */
final class Offer {
  /**
   * How the INVITE ended.
   *
   * @param remote the server's latest description, if it is usable
   * @param floor the floor parameters of the answer itself, which settle an implicit request
   */
  record Outcome(SipMessage response, Optional<SessionDescription> remote, FloorParameters floor) {}

  private final Exchange exchange;
  private final Negotiator media;
  private Optional<SessionDescription> earlyAnswer = Optional.empty();
  private Optional<SessionDescription> update = Optional.empty();

  /** {@code early} runs when the server may begin to send requests in the dialog. */
  Offer(Exchange exchange, Negotiator media, Runnable early) {
    this.media = media;
    this.exchange = exchange;
    exchange.onReliableProgress(
        progress -> {
          earlyAnswer = earlyAnswer.or(() -> media.answerIn(progress));
          early.run();
        });
  }

  CompletableFuture<Outcome> outcome() {
    return exchange.answer().thenApply(this::outcome);
  }

  private Outcome outcome(SipMessage response) {
    Optional<SessionDescription> answer = media.answerIn(response).or(() -> earlyAnswer);
    return new Outcome(
        response,
        update.or(() -> answer),
        answer
            .flatMap(SessionDescription::floor)
            .map(channel -> channel.parameters())
            .orElse(FloorParameters.NONE));
  }

  void onRinging(Runnable action) {
    exchange.onRinging(action);
  }

  boolean isPending() {
    return !exchange.answer().isDone();
  }

  boolean isUnanswered() {
    return isPending() && earlyAnswer.isEmpty();
  }

  void updated(SessionDescription servers) {
    update = Optional.of(servers);
  }

  void cancel() {
    exchange.cancel();
  }
}
