package org.tenfour.sip.call;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;
import org.tenfour.call.Indications;
import org.tenfour.call.MediaTerms;
import org.tenfour.call.Notice;
import org.tenfour.call.Participant;
import org.tenfour.call.Renegotiated;
import org.tenfour.call.Seat;
import org.tenfour.call.Sequel;
import org.tenfour.floor.Urgency;
import org.tenfour.media.MediaBridge;
import org.tenfour.refusal.Refusal;
import org.tenfour.time.Timer;
import org.tenfour.wire.sdp.FloorParameters;
import org.tenfour.wire.xml.McpttInfo;

/**
 * The participating function between one of our participants and a partner's controlling function.
 * Each side's events become the other's, and a bridge carries the media. It runs on the far dialog.
 */
final class Hop {
  /** Timer C of RFC 3261. */
  private static final Duration LONGEST_SET_UP = Duration.ofMinutes(3);

  /** Longer than a bridge keeps speech for. */
  private static final Duration LONGEST_DRAIN = Duration.ofSeconds(15);

  private static final Refusal UNANSWERED = new Refusal(480, "the called side has not answered");

  final MediaBridge bridge;

  /** What the partner's leg reports to. */
  final Seat farSeat = new FarSeat();

  /** What the participant reports to. */
  final Seat nearSeat = new NearSeat();

  private final SipLeg far;

  /** Several until one of a user's invited clients has accepted. */
  private List<? extends Participant> near;

  private FloorParameters offered = FloorParameters.NONE;
  private FloorParameters agreed = FloorParameters.NONE;
  private Timer deadline;
  private boolean nearLeft;

  Hop(MediaBridge bridge, SipLeg far, List<? extends Participant> near) {
    this.bridge = bridge;
    this.far = far;
    this.near = near;
    far.changes.sdp.use(bridge.far());
    deadline = far.dialog.timers().after(LONGEST_SET_UP, () -> far.giveUp(UNANSWERED));
  }

  /** Both sides have agreed on these, the near one having asked for the first. */
  void establish(Participant chosen, FloorParameters asked, FloorParameters answered) {
    near = List.of(chosen);
    offered = asked.withoutRequest();
    agreed = answered.withoutRequest();
    if (!nearLeft) {
      deadline.cancel();
    }
  }

  /** The participant is not to be released with the leg. */
  void forgetNear() {
    near = List.of();
  }

  private CompletionStage<Renegotiated> change(
      @Nullable MediaTerms terms, Indications indications) {
    if (far.hasEnded()) {
      throw new Refusal(480, "the call has ended").exception();
    }
    if (terms != null) {
      bridge.connectNear(terms.media());
    }
    FloorParameters floor = terms == null ? offered : terms.floor();
    boolean holdChanges =
        terms != null && far.passesHold && far.changes.sdp.hold(!terms.media().listening());
    // A refresh, a new address or a hold in a group call is this hop's own business.
    if (!indications.isAboutPriority()
        && List.of(offered, agreed).contains(floor.withoutRequest())) {
      if (holdChanges) {
        far.changes.reinvite(null, far.urgency);
      }
      return CompletableFuture.completedFuture(new Renegotiated(agreed, Sequel.NONE));
    }
    Urgency urgency = indications.urgency(far.urgency);
    Notice notice = far.speakingFor(indications.notice());
    return far.changes
        .ask(notice, urgency, floor)
        .thenApply(
            answer -> {
              offered = floor.withoutRequest();
              agreed = answer.floor().withoutRequest();
              if (answer.sequel().correctsPriority()) {
                learn(answer.sequel().urgency());
              } else if (answer.sequel().info() == null) {
                learn(urgency);
              }
              return answer;
            });
  }

  /** Both sides have been told this already. */
  private void learn(Urgency urgency) {
    if (urgency != far.urgency) {
      far.urgency = urgency;
      near.forEach(participant -> participant.knows(urgency));
    }
  }

  private final class NearSeat implements Seat {
    @Override
    public CompletionStage<Optional<String>> announceTransfer() {
      return far.nameDialog();
    }

    @Override
    public CompletionStage<Renegotiated> renegotiate(
        @Nullable MediaTerms terms, Indications indications) {
      return CompletableFuture.supplyAsync(() -> change(terms, indications), far.dialog)
          .thenCompose(stage -> stage);
    }

    @Override
    public void inform(Notice notice) {
      far.inform(notice);
    }

    @Override
    public void leave() {
      leave(McpttInfo.EMPTY);
    }

    /** Words that were kept for the partner reach it before the BYE. */
    @Override
    public void leave(McpttInfo parting) {
      far.dialog.execute(
          () -> {
            if (!far.hasEnded() && !nearLeft) {
              nearLeft = true;
              deadline.cancel();
              deadline = far.dialog.timers().after(LONGEST_DRAIN, far::hangUp);
              bridge.drained().thenRun(() -> far.release(parting));
            }
          });
    }
  }

  /** TS 29.379 10.1.3.6 and 6.6.2.2.2.1. */
  private final class FarSeat implements Seat {
    @Override
    public CompletionStage<Optional<String>> announceTransfer() {
      return CompletableFuture.supplyAsync(() -> near, far.dialog)
          .thenCompose(
              one -> one.size() == 1 ? one.get(0).nameDialog() : Seat.NONE.announceTransfer());
    }

    @Override
    public CompletionStage<Renegotiated> renegotiate(
        @Nullable MediaTerms terms, Indications indications) {
      if (terms != null && far.state != SipLeg.State.EARLY) {
        bridge.connectFar(terms.media());
      }
      if (indications.isAboutPriority()) {
        far.urgency = indications.urgency(far.urgency);
        near.forEach(participant -> participant.announce(indications.notice(), far.urgency));
      }
      FloorParameters floor =
          terms == null || far.state != SipLeg.State.EARLY ? agreed : terms.floor();
      return CompletableFuture.completedFuture(new Renegotiated(floor, Sequel.NONE));
    }

    @Override
    public void inform(Notice notice) {
      learn(Indications.of(notice, far.urgency).urgency(far.urgency));
      near.forEach(participant -> participant.inform(notice));
    }

    @Override
    public void leave() {
      leave(McpttInfo.EMPTY);
    }

    @Override
    public void leave(McpttInfo parting) {
      deadline.cancel();
      bridge.close();
      near.forEach(participant -> participant.release(parting));
    }
  }
}
