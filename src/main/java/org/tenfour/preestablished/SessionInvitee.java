package org.tenfour.preestablished;

import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.tenfour.call.Enclosures;
import org.tenfour.call.Invitation;
import org.tenfour.call.Invitee;
import org.tenfour.call.MediaTerms;
import org.tenfour.call.Notice;
import org.tenfour.call.OfferedSeat;
import org.tenfour.call.Participant;
import org.tenfour.call.Party;
import org.tenfour.call.SessionType;
import org.tenfour.floor.Urgency;
import org.tenfour.media.LocalMedia;
import org.tenfour.refusal.Refusal;
import org.tenfour.refusal.Warning;
import org.tenfour.wire.floor.CallControl.Acknowledge;
import org.tenfour.wire.floor.CallControl.Connect;
import org.tenfour.wire.xml.AnswerMode;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/**
 * A client that has a session. It gets a Connect if it answers automatically and the session is
 * free when its invitation comes (TS 24.379 6.3.2.2.5.3), and otherwise an INVITE like any other.
 */
final class SessionInvitee implements Invitee {
  private final Session session;
  private final Party party;
  private final boolean ownPorts;
  private final AnswerMode mode;
  private final Supplier<Invitee> onDemand;
  private final CompletableFuture<Void> ended = new CompletableFuture<>();
  private volatile @Nullable Invitee instead;
  private volatile boolean accepted;
  private @Nullable SessionCall call;

  SessionInvitee(
      Session session,
      Party party,
      boolean behindNat,
      AnswerMode mode,
      Supplier<Invitee> onDemand) {
    this.mode = mode;
    this.session = session;
    this.party = party;
    this.onDemand = onDemand;
    ownPorts = behindNat && (mode != AnswerMode.AUTOMATIC || !session.takesConnect());
  }

  @Override
  public void invite(Invitation offer, OfferedSeat seat) {
    session.owner.execute(
        () -> {
          if (session.takesConnect()
              && offer.commencement().isAutomaticWith(mode)
              && fitsConnect(offer)) {
            connect(offer, seat);
          } else {
            Invitee other = onDemand.get();
            instead = other;
            other.ended().thenRun(() -> ended.complete(null));
            other.invite(offer, seat);
          }
        });
  }

  /**
   * The services of private calls and their keys need an INVITE. An emergency can be told later.
   */
  private static boolean fitsConnect(Invitation offer) {
    McpttInfo rest =
        offer
            .notice()
            .info()
            .without(McpttParam.EMERGENCY_IND)
            .without(McpttParam.ALERT_IND)
            .without(McpttParam.MC_ORG);
    return offer.enclosures().equals(Enclosures.NONE)
        && (!offer.type().isPrivate()
            || (offer.type() == SessionType.PRIVATE && rest.equals(McpttInfo.EMPTY)));
  }

  private void connect(Invitation offer, OfferedSeat seat) {
    SessionCall begun =
        new SessionCall(session, session.terms().media().receives(), offer.floorControl());
    call = begun;
    begun.seat = seat;
    begun.ended.minimalCompletionStage().thenRun(() -> ended.complete(null));
    session.occupy(begun);
    session.anchor.expectCall();
    if (offer.urgency() != Urgency.NORMAL) {
      // Connect has no field for it. The voice need not wait for the re-INVITE that has.
      begun.tell(dialog -> dialog.announce(described(offer), offer.urgency()));
    }
    session.signals.connect(
        new Connect(
            true,
            begun.identify(offer.type(), offer.session()),
            begun.streams(),
            offer.type().isPrivate() ? "" : offer.group().uri(),
            offer.notice().info().get(McpttParam.ASSOCIATED_GROUP_ID).isPresent()
                ? Warning.GROUP_IS_REGROUPED.text()
                : "",
            Optional.empty(),
            offer.anonymous() ? Connect.ANONYMOUS : offer.caller().uri(),
            ""),
        reason -> answered(begun, offer, seat, reason));
    seat.willAccept();
  }

  private void answered(SessionCall begun, Invitation offer, OfferedSeat seat, int reason) {
    if (reason == Signals.SILENCE) {
      session.unanswered();
    }
    if (reason != Acknowledge.ACCEPTED) {
      seat.decline(refusal(reason));
      begun.abandon();
      return;
    }
    accepted = true;
    begun.attach(offer.media());
    MediaTerms own = session.terms();
    seat.accept(
        begun.asTheCallSees(
            new MediaTerms(own.media(), own.floor().withoutRequest(), own.anonymous())));
    begun.establish();
  }

  private static Refusal refusal(int reason) {
    return switch (reason) {
      case Acknowledge.BUSY -> new Refusal(486, "the called client is busy");
      case Signals.SILENCE ->
          new Refusal(480, "the called client has not acknowledged the Connect");
      default -> Warning.INVITATION_DECLINED.refusal();
    };
  }

  private static Notice described(Invitation offer) {
    Notice notice = offer.notice().with(McpttParam.SESSION_TYPE, offer.type().text());
    if (!offer.type().isPrivate()) {
      notice = notice.with(McpttParam.CALLING_GROUP_ID, offer.group());
    }
    return offer.anonymous() ? notice : notice.with(McpttParam.CALLING_USER_ID, offer.caller());
  }

  @Override
  public void move(LocalMedia ports) {
    post(other -> other.move(ports), own -> own.attach(ports));
  }

  @Override
  public void announce(Notice notice, Urgency urgency) {
    tell(leg -> leg.announce(notice, urgency));
  }

  @Override
  public void knows(Urgency urgency) {
    tell(leg -> leg.knows(urgency));
  }

  @Override
  public void inform(Notice notice) {
    tell(leg -> leg.inform(notice));
  }

  @Override
  public void release() {
    release(McpttInfo.EMPTY);
  }

  @Override
  public void release(McpttInfo parting) {
    post(other -> other.release(parting), own -> own.disconnect(parting, OptionalInt.empty(), ""));
    session.owner.execute(() -> ended.complete(null));
  }

  @Override
  public CompletionStage<Optional<String>> nameDialog() {
    Invitee other = instead;
    return (other == null ? session.dialog : other).nameDialog();
  }

  @Override
  public Party party() {
    return party;
  }

  @Override
  public boolean needsOwnPorts() {
    return ownPorts;
  }

  @Override
  public boolean engaged() {
    Invitee other = instead;
    return other == null ? accepted : other.engaged();
  }

  @Override
  public CompletionStage<Void> ended() {
    return ended;
  }

  private void tell(Consumer<Participant> action) {
    post(action::accept, own -> own.tell(action));
  }

  private void post(Consumer<Invitee> ifOnDemand, Consumer<SessionCall> ifOnSession) {
    session.owner.execute(
        () -> {
          Invitee other = instead;
          if (other != null) {
            ifOnDemand.accept(other);
          } else if (call != null && !call.ended.isDone()) {
            ifOnSession.accept(call);
          }
        });
  }
}
