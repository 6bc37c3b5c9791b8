package org.tenfour.call.group;

import java.time.Duration;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;
import org.tenfour.call.Admission;
import org.tenfour.call.CallRequest;
import org.tenfour.call.Caller;
import org.tenfour.call.Indications;
import org.tenfour.call.Invitation;
import org.tenfour.call.Invitee;
import org.tenfour.call.MediaTerms;
import org.tenfour.call.Notice;
import org.tenfour.call.OfferedSeat;
import org.tenfour.call.Party;
import org.tenfour.call.Seat;
import org.tenfour.call.SessionId;
import org.tenfour.call.SessionType;
import org.tenfour.floor.Urgency;
import org.tenfour.media.LocalMedia;
import org.tenfour.refusal.Refusal;
import org.tenfour.refusal.RefusedException;
import org.tenfour.time.Timer;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.sdp.FloorParameters;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/**
 * Another group as an invitee. To that group's controller the inviting one is a caller, so a call
 * of a temporary group and the calls of its constituents are joined by a leg at each end.
 */
final class Link implements Invitee {
  /** Less than a constituent waits for the answer to its talker's request. */
  private static final Duration INFO_TIMEOUT = Duration.ofSeconds(1);

  private final Scope scope;
  private final GroupId other;
  private final CompletableFuture<Void> ended = new CompletableFuture<>();

  /** Used by the inviting group's executor alone. */
  private Seat far = Seat.NONE;

  private volatile boolean inProgress;

  /** The other group's yes, while it waits for the floor request that it has promised. */
  private @Nullable Runnable held;

  private Timer infoDue = Timer.STOPPED;

  Link(Scope scope, GroupId other) {
    this.scope = scope;
    this.other = other;
  }

  /** TS 29.379 10.1.4.1.2 and 6.6.4.1.4. */
  @Override
  public void invite(Invitation invitation, OfferedSeat seat) {
    Notice notice = invitation.notice().with(McpttParam.CALLING_USER_ID, invitation.caller());
    CallRequest request =
        new CallRequest(
            SessionType.PREARRANGED,
            other,
            null,
            termsAt(invitation.media(), invitation.anonymous()),
            true,
            true,
            Indications.of(notice, invitation.urgency()),
            CallRequest.Passage.PLAIN);
    try {
      far = scope.around().neighbours().homeOf(other).request(request, new FarEnd(seat));
    } catch (RefusedException e) {
      seat.decline(e.refusal());
    }
  }

  /** Somebody was talking in the other group when it answered. */
  boolean wasInProgress() {
    return inProgress;
  }

  boolean awaitsInfo() {
    return held != null;
  }

  /** A partner that says "floor-taken" names its talker by INFO (TS 29.379 10.1.4.1.2). */
  private void answered(Admission admission, OfferedSeat seat) {
    inProgress = admission.info().get(McpttParam.FLOOR_STATE).equals(Optional.of("floor-taken"));
    seat.warned(admission.warnings());
    Runnable accept = () -> seat.accept(termsAt(admission.media(), false));
    if (inProgress && scope.isAtPartner(other)) {
      scope.owner().execute(() -> hold(accept));
    } else {
      accept.run();
    }
  }

  private void hold(Runnable accept) {
    if (!ended.isDone()) {
      held = accept;
      infoDue = scope.timers().after(INFO_TIMEOUT, this::goOn);
    }
  }

  private void goOn() {
    infoDue.cancel();
    Optional.ofNullable(held).ifPresent(Runnable::run);
    held = null;
  }

  private MediaTerms termsAt(LocalMedia ports, boolean anonymous) {
    return new MediaTerms(
        scope.around().media().addressOf(ports),
        new FloorParameters(true, OptionalInt.of(255), false, false),
        anonymous);
  }

  @Override
  public void announce(Notice notice, Urgency urgency) {
    far.renegotiate(null, Indications.of(notice, urgency));
  }

  @Override
  public void knows(Urgency urgency) {}

  @Override
  public void inform(Notice notice) {
    far.inform(notice);
  }

  @Override
  public void move(LocalMedia ports) {
    far.renegotiate(termsAt(ports, false), Indications.NONE);
  }

  @Override
  public void release() {
    release(McpttInfo.EMPTY);
  }

  @Override
  public void release(McpttInfo parting) {
    infoDue.cancel();
    ended.complete(null);
    far.leave(parting);
  }

  @Override
  public Party party() {
    return Party.focusOf(other);
  }

  @Override
  public boolean needsOwnPorts() {
    return true;
  }

  @Override
  public boolean engaged() {
    return false;
  }

  @Override
  public CompletionStage<Void> ended() {
    return ended;
  }

  /** The inviting group, as the other one sees it. */
  private final class FarEnd implements Caller {
    private final OfferedSeat seat;

    FarEnd(OfferedSeat seat) {
      this.seat = seat;
    }

    @Override
    public void admit(Admission admission) {
      answered(admission, seat);
    }

    @Override
    public void awaitsRequired(SessionId session) {
      seat.awaitsRequired();
    }

    @Override
    public void refuse(Refusal refusal) {
      ended.complete(null);
      seat.decline(refusal);
    }

    @Override
    public void announce(Notice notice, Urgency urgency) {
      seat.renegotiate(null, Indications.of(notice, urgency));
    }

    @Override
    public void knows(Urgency urgency) {}

    @Override
    public void inform(Notice notice) {
      seat.inform(notice);
      scope.owner().execute(Link.this::goOn);
    }

    @Override
    public void release() {
      release(McpttInfo.EMPTY);
    }

    @Override
    public void release(McpttInfo parting) {
      ended.complete(null);
      seat.leave(parting);
    }

    @Override
    public Party party() {
      return Party.focusOf(scope.id());
    }

    @Override
    public boolean needsOwnPorts() {
      return true;
    }

    @Override
    public boolean engaged() {
      return false;
    }

    @Override
    public CompletionStage<Void> ended() {
      return ended;
    }
  }
}
