package org.tenfour.radio;

import java.io.IOException;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;
import org.tenfour.call.Admission;
import org.tenfour.call.CallRequest;
import org.tenfour.call.Caller;
import org.tenfour.call.Commencement;
import org.tenfour.call.Indications;
import org.tenfour.call.Invitation;
import org.tenfour.call.Invitee;
import org.tenfour.call.Notice;
import org.tenfour.call.OfferedSeat;
import org.tenfour.call.Party;
import org.tenfour.call.PrivateRequest;
import org.tenfour.call.Progress;
import org.tenfour.call.Renegotiated;
import org.tenfour.call.Seat;
import org.tenfour.call.Sequel;
import org.tenfour.call.SessionId;
import org.tenfour.call.SessionType;
import org.tenfour.floor.Urgency;
import org.tenfour.media.LocalMedia;
import org.tenfour.refusal.Refusal;
import org.tenfour.refusal.RefusedException;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.xml.McpttParam;

/** A user homed in the IWF, as a participant of one call. */
final class RadioLeg implements Caller, Invitee {
  static final Refusal ENDED = new Refusal(480, "the call has ended");

  /** The talkgroup or the private line that has the leg. It is called on the link's loop. */
  interface Owner {
    /** Takes the leg in, or throws a RefusedException. */
    void invited(RadioLeg leg, Invitation invitation);

    /** Completes when a leg that was taken in is to answer. */
    CompletionStage<?> turnToAnswer(RadioLeg leg);

    /** The user whom a private call is for is being alerted. */
    default void ringsThere(RadioLeg leg) {}

    void entered(RadioLeg leg, Sequel sequel);

    void left(RadioLeg leg, Refusal why);

    void told(RadioLeg leg, Notice notice, Optional<Urgency> urgency);

    LegMedia.Listener listenerOf(RadioLeg leg);
  }

  /** Completes on the loop, with what the call has said of priority. */
  final CompletableFuture<Sequel> established = new CompletableFuture<>();

  private final Post post;
  private final Party party;
  private final Owner owner;
  private final CompletableFuture<Void> ended = new CompletableFuture<>();
  private Seat seat = Seat.NONE;
  private @Nullable LegMedia media;
  private @Nullable SessionId session;
  private SessionType sessionType = SessionType.PREARRANGED;
  private boolean broadcaster;
  private volatile boolean engaged;

  RadioLeg(Post post, McpttId user, Owner owner) {
    this.post = post;
    this.owner = owner;
    party = post.partyOf(user);
  }

  /** TS 29.379 10.1.2.1, 10.1.3.1.1, 10.1.3.5.1, 10.2.1.1.1 and 10.2.2.1.1. */
  void dial(
      SessionType type, GroupId group, @Nullable SessionId rejoined, Indications indications) {
    sessionType = type;
    engaged = true;
    try {
      CallRequest request =
          new CallRequest(
              type,
              group,
              rejoined,
              openMedia(true).terms(),
              true,
              false,
              indications,
              CallRequest.Passage.PLAIN);
      broadcaster = request.broadcast();
      seat = post.roles().originating.call(post.roles().profileOf(party.user()), request, this);
    } catch (RefusedException e) {
      end(e.refusal());
    }
  }

  /** TS 29.379 11.1.2.1.1 and 11.2.1.1. */
  void dial(
      McpttId called, boolean floorControl, Commencement commencement, Indications indications) {
    sessionType = SessionType.PRIVATE;
    engaged = true;
    try {
      PrivateRequest request =
          PrivateRequest.to(
              called, openMedia(floorControl).terms(), floorControl, commencement, indications);
      seat = post.roles().privateCalls.call(post.roles().profileOf(party.user()), request, this);
    } catch (RefusedException e) {
      end(e.refusal());
    }
  }

  /** TS 29.379 6.2.2, for a leg that has been invited. */
  void ring() {
    if (seat instanceof OfferedSeat offered) {
      offered.progress(Progress.RINGING);
    }
  }

  /** For a leg that has been invited, and has not answered. */
  void decline(Refusal refusal) {
    if (seat instanceof OfferedSeat offered) {
      offered.decline(refusal);
    }
    end(refusal);
  }

  /** TS 29.379 10.1.3.1.2, 10.2.2.1.2 and 11.1.2.1.2. */
  CompletableFuture<Sequel> change(Indications indications) {
    Indications typed =
        new Indications(
            indications.info().with(McpttParam.SESSION_TYPE, sessionType.text()),
            indications.location(),
            indications.resourcePriority());
    return post.await(() -> seat.renegotiate(null, typed)).thenApply(Renegotiated::sequel);
  }

  /** TS 29.379 6.6.2.1.3. */
  void leave() {
    seat.leave();
    end(ENDED);
  }

  McpttId user() {
    return party.user();
  }

  boolean isIn() {
    return established.isDone() && !ended.isDone();
  }

  /** It has called, and awaits the answer. */
  boolean isCalling() {
    return engaged && !established.isDone();
  }

  boolean isBroadcaster() {
    return broadcaster;
  }

  Optional<SessionId> session() {
    return Optional.ofNullable(session);
  }

  /** Of a leg that has been in the call. */
  LegMedia media() {
    return Objects.requireNonNull(media);
  }

  /** TS 29.379 10.1.2.2, 10.1.3.2, 10.2.1.1.6 and 10.2.2.1.3, and 11.1.2.2. */
  @Override
  public void invite(Invitation invitation, OfferedSeat offered) {
    post.execute(
        () -> {
          seat = offered;
          sessionType = invitation.type();
          try {
            owner.invited(this, invitation);
            openMedia(invitation.floorControl());
            owner.turnToAnswer(this).thenRun(() -> answer(invitation, offered));
          } catch (RefusedException e) {
            decline(e.refusal());
          }
        });
  }

  @Override
  public void progress(SessionId call, Progress progress) {
    if (progress.status() == Progress.RINGING.status()) {
      whileOpen(() -> owner.ringsThere(this));
    }
  }

  @Override
  public void admit(Admission admission) {
    whileOpen(() -> enter(admission.session(), admission.media(), admission.sequel()));
  }

  @Override
  public void refuse(Refusal refusal) {
    post.execute(() -> end(refusal));
  }

  @Override
  public void move(LocalMedia ports) {
    whileOpen(() -> media().connect(ports));
  }

  @Override
  public Party party() {
    return party;
  }

  @Override
  public boolean needsOwnPorts() {
    return false;
  }

  /** TS 29.379 10.1.2.6, 10.1.3.6, 10.2.1.1.2 and 10.2.2.1.4. */
  @Override
  public void announce(Notice notice, Urgency urgency) {
    whileOpen(() -> owner.told(this, notice, Optional.of(urgency)));
  }

  @Override
  public void knows(Urgency urgency) {
    announce(Notice.EMPTY.with(McpttParam.CALLING_USER_ID, party.user()), urgency);
  }

  @Override
  public void inform(Notice notice) {
    whileOpen(() -> owner.told(this, notice, Optional.empty()));
  }

  /** TS 29.379 6.3. */
  @Override
  public void release() {
    refuse(ENDED);
  }

  @Override
  public boolean engaged() {
    return engaged;
  }

  @Override
  public CompletionStage<Void> ended() {
    return ended.minimalCompletionStage();
  }

  private LegMedia openMedia(boolean floorControl) {
    try {
      media = new LegMedia(post, owner.listenerOf(this), floorControl);
      return media;
    } catch (IOException e) {
      throw Refusal.congested(e.getMessage()).exception();
    }
  }

  private void answer(Invitation invitation, OfferedSeat offered) {
    if (!ended.isDone()) {
      offered.accept(media().terms());
      engaged = true;
      enter(
          invitation.session(), invitation.media(), new Sequel(invitation.urgency(), false, null));
    }
  }

  private void enter(SessionId call, LocalMedia ports, Sequel sequel) {
    session = call;
    owner.entered(this, sequel);
    media().connect(ports);
    established.complete(sequel);
  }

  private void whileOpen(Runnable task) {
    post.execute(
        () -> {
          if (!ended.isDone()) {
            task.run();
          }
        });
  }

  private void end(Refusal why) {
    if (!ended.isDone()) {
      if (media != null) {
        media.close();
      }
      ended.complete(null);
      owner.left(this, why);
      established.completeExceptionally(why.exception());
    }
  }
}
