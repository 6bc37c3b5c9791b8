package org.tenfour.client.sip;

import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.tenfour.wire.sip.SipMessage;

/** A request on its way, through any challenges, to its final response. */
public final class Exchange {
  private final CompletableFuture<SipMessage> answer = new CompletableFuture<>();
  private final CompletableFuture<Boolean> cancelled = new CompletableFuture<>();
  private Consumer<SipMessage> progress = response -> {};
  private Runnable ringing = () -> {};

  Exchange() {}

  /** The final response. Fails with an IOException when there is none to be had. */
  public CompletableFuture<SipMessage> answer() {
    return answer;
  }

  /** Sends CANCEL for an INVITE as soon as that is allowed. The answer may still be a 200. */
  public void cancel() {
    cancelled.complete(true);
  }

  /** Runs for each reliable provisional response (RFC 3262), before its PRACK is sent. */
  public void onReliableProgress(Consumer<SipMessage> action) {
    progress = action;
  }

  /** Runs for each 180, also one that is repeated. */
  public void onRinging(Runnable action) {
    ringing = action;
  }

  void rang() {
    ringing.run();
  }

  void progressed(SipMessage response) {
    progress.accept(response);
  }

  CompletableFuture<Boolean> cancelled() {
    return cancelled;
  }
}
