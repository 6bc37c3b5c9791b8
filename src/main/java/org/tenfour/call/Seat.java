package org.tenfour.call;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;
import org.tenfour.refusal.Refusal;
import org.tenfour.wire.xml.McpttInfo;

/** A participant's handle on its call. Any thread may use it, also after the call has ended. */
public interface Seat {
  /** That of a caller who will be refused. */
  Seat NONE =
      new Seat() {
        @Override
        public CompletionStage<Renegotiated> renegotiate(
            @Nullable MediaTerms terms, Indications indications) {
          return CompletableFuture.failedFuture(new Refusal(480, "there is no call").exception());
        }

        @Override
        public void leave() {}
      };

  /**
   * Changes the participant's media, the call's priority, or both. A refusal changes neither.
   *
   * @param terms null to keep the media as they are
   */
  CompletionStage<Renegotiated> renegotiate(@Nullable MediaTerms terms, Indications indications);

  /** Passes on an INFO of another group, such as the floor request of its talker. */
  default void inform(Notice notice) {}

  /** Hangs up, or withdraws a request that has no answer yet. */
  void leave();

  /**
   * As {@link #leave()}, with the vetted mcptt-info of a BYE, for those whose call ends with it.
   */
  default void leave(McpttInfo parting) {
    leave();
  }

  /**
   * Leaves because the other side has lost the leg and never meant to go. It may be invited again.
   */
  default void lose() {
    leave();
  }

  /** What the participant was to {@link Participant#announce} has not reached its party. */
  default void missed(Notice notice) {}

  /** Has the other party of a private call {@link Participant#nameDialog name its dialog}. */
  default CompletionStage<Optional<String>> announceTransfer() {
    return CompletableFuture.completedFuture(Optional.empty());
  }
}
