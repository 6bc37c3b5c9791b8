package org.tenfour.radio;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.tenfour.call.Commencement;
import org.tenfour.call.Indications;
import org.tenfour.call.Invitation;
import org.tenfour.call.Notice;
import org.tenfour.call.Sequel;
import org.tenfour.call.SessionType;
import org.tenfour.floor.Urgency;
import org.tenfour.radio.PriorityStates.CallState;
import org.tenfour.radio.link.Origin;
import org.tenfour.radio.link.PrivateSignal;
import org.tenfour.radio.link.PrivateSignal.Stage;
import org.tenfour.radio.link.Talker;
import org.tenfour.radio.link.UnitRequest;
import org.tenfour.radio.voice.Burst;
import org.tenfour.refusal.Refusal;
import org.tenfour.refusal.RefusedException;
import org.tenfour.refusal.Warning;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.id.Talkgroup;
import org.tenfour.wire.id.UnitId;
import org.tenfour.wire.mime.Body;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/**
 * One radio's way to one other party (TS 29.379 11.1.1 and 11.1.2). A call with anybody else gets a
 * new line, so that no word reaches another than the one for whom it was meant.
 */
final class PrivateLine implements RadioLeg.Owner, Spokesman.Venue {
  private static final Refusal NO_CALL = new Refusal(409, "the radio is in no private call");

  private final Post post;
  private final PrivateLines lines;
  private final UnitId radio;
  private final McpttId user;
  private final CompletableFuture<Void> answered = new CompletableFuture<>();
  private Talker peer = new Talker(Optional.empty(), Optional.empty(), "");

  /** What the bursts of a gateway that does not signal are addressed to. */
  private Optional<UnitId> number = Optional.empty();

  private boolean duplex;
  private boolean rings;
  private Urgency shown = Urgency.NORMAL;
  private @Nullable PrivateVoice voice;
  private @Nullable RadioLeg leg;

  /** From any thread. */
  PrivateLine(Post post, PrivateLines lines, UnitId radio) {
    this.post = post;
    this.lines = lines;
    this.radio = radio;
    user = post.userOf(new Origin(Talkgroup.UNNAMED, Optional.of(radio)));
  }

  boolean isBusy() {
    return leg != null;
  }

  /** Whether speech for this number belongs on this line. */
  boolean leadsTo(Optional<UnitId> to) {
    return to.equals(number)
        || (leg != null
            && (to.isEmpty()
                || (peer.user().isPresent() && to.flatMap(lines::ownerOf).equals(peer.user()))));
  }

  void aimAt(Optional<UnitId> to) {
    number = to;
    peer = lines.shown(to.flatMap(lines::ownerOf));
  }

  PrivateVoice voice() {
    if (voice == null) {
      voice = new PrivateVoice(post, this, lines.newPath(), radio, peer, duplex);
    }
    return voice;
  }

  /** In full duplex, speech that was kept until the answer would delay all the rest. */
  void speech(short[] samples) {
    if (!duplex || isIn()) {
      voice().speech(samples);
    }
  }

  CompletableFuture<Void> dial(McpttId called, UnitRequest.Dial how) {
    peer = lines.shown(Optional.of(called));
    duplex = how.duplex();
    Commencement commencement =
        switch (how.answering()) {
          case AUTO -> Commencement.AUTOMATIC;
          case MANUAL -> Commencement.MANUAL;
          case FORCED -> Commencement.FORCED_AUTOMATIC;
        };
    return dial(called, commencement, how.emergency(), how.alert()).thenAccept(in -> {});
  }

  void answer() {
    if (!rings && !isIn()) {
      throw new Refusal(409, "no private call rings at the radio").exception();
    }
    answered.complete(null);
  }

  /** TS 29.379 6.2.2 step 1, or 6.6.2.1.3. */
  void hangUp() {
    if (leg != null) {
      voice().spokesman.stop();
      if (rings) {
        leg.decline(Warning.INVITATION_DECLINED.refusal());
      } else {
        leg.leave();
      }
    }
  }

  void close() {
    hangUp();
    if (voice != null) {
      voice.stop();
    }
  }

  /** TS 29.379 11.1.1.1.5. */
  CompletableFuture<Void> upgrade(boolean alert) {
    RadioLeg in = leg;
    if (in == null || !in.isIn()) {
      return CompletableFuture.failedFuture(NO_CALL.exception());
    }
    return change(
        in,
        states().declare(alert),
        (sequel, failure) -> {
          if (sequel == null) {
            states().refused(Refusal.of(failure).status() == 403);
          } else {
            declared(sequel);
          }
        });
  }

  /** TS 29.379 11.1.1.1.4. Outside a call only the radio's own state is left to end. */
  CompletableFuture<Void> cancel(boolean alert) {
    RadioLeg in = leg;
    if (in != null && !in.isIn()) {
      throw new Refusal(409, "the private call has not been answered").exception();
    }
    McpttInfo info = states().cancel(alert);
    if (in == null) {
      states().cancelled(true, false);
      return CompletableFuture.completedFuture(null);
    }
    return change(
        in,
        info,
        (sequel, failure) -> {
          states().cancelled(sequel != null, sequel != null && sequel.info() != null);
          if (sequel != null) {
            settle(sequel);
          }
        });
  }

  /** TS 29.379 11.1.1.1.2. */
  @Override
  public void invited(RadioLeg offered, Invitation invitation) {
    if (invitation.type() == SessionType.AMBIENT_LISTENING) {
      throw new Refusal(403, "a radio cannot be listened to").exception();
    }
    boolean signals = post.config().gateway().signals();
    lines.requireCarried();
    if (!signals && !invitation.floorControl()) {
      throw new Refusal(488, "the radio is half duplex, and needs floor control").exception();
    }
    if (!signals && invitation.commencement() == Commencement.FORCED_MANUAL) {
      throw new Refusal(480, "the radio's link cannot ring").exception();
    }
    lines.take(radio, this, invitation.urgency() == Urgency.EMERGENCY);
    leg = offered;
    peer = lines.shown(Optional.of(invitation.caller()).filter(caller -> !invitation.anonymous()));
    number = peer.unit();
    duplex = !invitation.floorControl();
    rings = signals && invitation.manual();
    states().told(invitation.urgency());
    if (rings) {
      offered.ring();
      show(Stage.INCOMING);
    } else {
      answered.complete(null);
    }
    alertIn(invitation.notice());
  }

  @Override
  public CompletionStage<?> turnToAnswer(RadioLeg offered) {
    return answered;
  }

  @Override
  public void ringsThere(RadioLeg own) {
    show(Stage.RINGING);
  }

  @Override
  public void entered(RadioLeg in, Sequel sequel) {
    rings = false;
    if (states().call == CallState.REQUESTED) {
      declared(sequel);
    }
    show(Stage.ACTIVE);
  }

  @Override
  public void left(RadioLeg gone, Refusal why) {
    if (gone != leg) {
      return;
    }
    boolean failed = gone.isCalling() && !why.equals(RadioLeg.ENDED);
    leg = null;
    rings = false;
    states().refused(failed && why.status() == 403);
    states().callEnded();
    voice().callEnded();
    // Otherwise a radio that keys just as its call ends makes the next one with those words.
    if (failed || post.config().gateway().signals()) {
      voice().spokesman.refuseAll(why.warning());
    }
    post.gateway().accept(new PrivateSignal.Ended(radio, Optional.of(why).filter(cause -> failed)));
  }

  /** TS 29.379 11.1.1.1.3, or without an urgency an INFO about the radio's own request. */
  @Override
  public void told(RadioLeg in, Notice notice, Optional<Urgency> urgency) {
    if (urgency.isEmpty()) {
      informed(notice);
      return;
    }
    states().told(urgency.get());
    showUrgency();
    alertIn(notice);
  }

  @Override
  public LegMedia.Listener listenerOf(RadioLeg in) {
    return voice();
  }

  @Override
  public CompletableFuture<RadioLeg> legFor(McpttId talker, Burst burst) {
    RadioLeg current = leg;
    if (current != null) {
      return current
          .established
          .thenCompose(
              in ->
                  burst.urgency() == Urgency.NORMAL || states().call == CallState.GRANTED
                      ? CompletableFuture.completedFuture(null)
                      : upgrade(false))
          .thenApply(ready -> current);
    }
    try {
      if (post.config().gateway().signals()) {
        throw NO_CALL.exception();
      }
      McpttId called = lines.calledBy(number);
      // A caller who was anonymous, or has no number, is not whom this number stands for.
      if (!peer.user().equals(Optional.of(called))) {
        throw NO_CALL.exception();
      }
      lines.requireRoom(false);
      return dial(called, Commencement.UNSTATED, false, false);
    } catch (RefusedException e) {
      return CompletableFuture.failedFuture(e);
    }
  }

  @Override
  public Urgency urgency() {
    return states().urgency();
  }

  @Override
  public void granted(Origin origin) {
    post.gateway().accept(new PrivateSignal.Heard(radio));
  }

  @Override
  public void denied(Origin origin, String cause) {
    post.gateway().accept(new PrivateSignal.Unheard(radio, cause));
  }

  @Override
  public String name() {
    return "the private call of unit " + radio;
  }

  /** TS 29.379 11.1.1.1.1. */
  private CompletableFuture<RadioLeg> dial(
      McpttId called, Commencement commencement, boolean emergency, boolean alert) {
    McpttInfo info =
        emergency || states().emergencyState ? states().declare(alert) : McpttInfo.EMPTY;
    RadioLeg own = new RadioLeg(post, user, this);
    leg = own;
    own.dial(called, !duplex, commencement, indications(info));
    return own.established.thenApply(sequel -> own);
  }

  /**
   * The outcome is followed only while the call lasts, since the radio may be in another by then.
   */
  private CompletableFuture<Void> change(
      RadioLeg in, McpttInfo info, BiConsumer<@Nullable Sequel, Throwable> outcome) {
    return in.change(indications(info))
        .whenComplete(
            (sequel, failure) -> {
              if (in == leg) {
                outcome.accept(sequel, failure);
                showUrgency();
              }
            })
        .thenAccept(sequel -> {});
  }

  private void declared(Sequel sequel) {
    states().granted(sequel.info() != null);
    post.roles().vetting.granted(user);
    settle(sequel);
  }

  private void settle(Sequel sequel) {
    Optional.ofNullable(sequel.info()).ifPresent(this::informed);
  }

  private void informed(Notice notice) {
    notice
        .info()
        .get(McpttParam.ALERT_IND)
        .ifPresent(
            stands -> {
              states().alertStands(stands);
              post.gateway()
                  .accept(
                      new PrivateSignal.Alerted(
                          radio, post.shown(Optional.of(user)), stands, Optional.empty()));
            });
  }

  /** An alert-ind of false beside a declared emergency only says that it has no alert. */
  private void alertIn(Notice notice) {
    McpttInfo info = notice.info();
    if (info.is(McpttParam.ALERT_IND)) {
      post.gateway()
          .accept(new PrivateSignal.Alerted(radio, peer, true, GroupNews.positionIn(notice)));
    } else if (info.isFalse(McpttParam.ALERT_IND) && info.isFalse(McpttParam.EMERGENCY_IND)) {
      if (info.get(McpttParam.ORIGINATED_BY).equals(Optional.of(user))) {
        informed(notice);
      } else {
        post.gateway().accept(new PrivateSignal.Alerted(radio, peer, false, Optional.empty()));
      }
    }
  }

  private Indications indications(McpttInfo info) {
    return post.roles()
        .vetting
        .of(
            user,
            info.with(McpttParam.CLIENT_ID, post.config().clientOf(user)),
            Body.EMPTY,
            states().resourcePriority());
  }

  private void showUrgency() {
    if (isIn() && urgency() != shown) {
      show(Stage.ACTIVE);
    }
  }

  private void show(Stage stage) {
    shown = urgency();
    if (stage == Stage.ACTIVE) {
      voice().callIsActive();
    }
    post.gateway().accept(new PrivateSignal.Progress(radio, stage, peer, duplex, shown));
  }

  private boolean isIn() {
    return leg != null && leg.isIn();
  }

  private PrivateStates states() {
    return lines.statesOf(radio);
  }
}
