package org.tenfour.client;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.tenfour.floor.Urgency;
import org.tenfour.refusal.Warning;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.sip.SipMessage;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/** A private or a first-to-answer call (TS 29.379 11.1.1, 11.2). */
final class DirectCall extends SipCall implements PrivateCall {
  /** The call that the client has made since this one was forwarded. */
  final CompletableFuture<PrivateCall> forwarded = new CompletableFuture<>();

  final Peer peer;

  /** As last agreed, which a refusal returns to. */
  private boolean holding;

  DirectCall(Context context, Peer peer) {
    super(context, peer);
    this.peer = peer;
    peer.belongTo(this);
  }

  @Override
  public GroupId group() {
    throw lacks("group");
  }

  @Override
  public Optional<McpttId> peer() {
    return peer.user();
  }

  @Override
  public boolean isChat() {
    return false;
  }

  @Override
  public boolean isBroadcast() {
    return false;
  }

  @Override
  public boolean isFirstToAnswer() {
    return peer.isFirstToAnswer();
  }

  @Override
  public boolean hasFloorControl() {
    return setup().hasFloorControl();
  }

  @Override
  public McpttInfo invitation() {
    return peer.invitation();
  }

  @Override
  public CompletableFuture<Void> hold() {
    return whenEstablished(leg -> hold(leg, true));
  }

  @Override
  public CompletableFuture<Void> resume() {
    return whenEstablished(leg -> hold(leg, false));
  }

  @Override
  public CompletableFuture<Void> upgradeToImminentPeril() {
    return CompletableFuture.failedFuture(lacks("imminent peril"));
  }

  @Override
  public CompletableFuture<Void> cancel(Cancellation what) {
    return what.state() == Urgency.EMERGENCY
        ? whenEstablished(leg -> priority.cancel(leg.session(), leg.media(), what))
        : CompletableFuture.failedFuture(
            new ClientException(
                "in a private call, cancel the emergency, or the emergency and the alert"));
  }

  @Override
  public CompletableFuture<Void> watchParticipants() {
    return CompletableFuture.failedFuture(lacks("list of participants"));
  }

  @Override
  public CompletableFuture<PrivateCall> connected() {
    return established()
        .<PrivateCall>thenApply(done -> this)
        .exceptionallyComposeAsync(this::afterRefusal, context.line().loop());
  }

  /** The request to call again may come before the 175 or after it. */
  private CompletableFuture<PrivateCall> afterRefusal(Throwable failure) {
    if (!forwarded.isDone()
        && !(Futures.cause(failure) instanceof RequestRefusedException refused
            && refused
                .warning()
                .flatMap(Warning::in)
                .equals(Optional.of(Warning.CALL_FORWARDED)))) {
      return CompletableFuture.failedFuture(failure);
    }
    Futures.limit(
        forwarded,
        context.line().clock(),
        Line.PATIENCE,
        "the call was forwarded, but no target was named");
    return forwarded.thenCompose(PrivateCall::connected);
  }

  /** Asks the other side to name its dialog (TS 24.379 11.1.8.2.3 step 3). */
  CompletableFuture<Void> announceTransfer() {
    return whenEstablished(
        leg ->
            leg.session()
                .reinvite(
                    invite ->
                        Line.with(
                            prioritised(invite),
                            leg.media().offer(false).toPart(),
                            peer.addressing(McpttInfo.EMPTY)
                                .with(McpttParam.TRANSFER_ANNOUNCED_IND, true)
                                .toPart()),
                    outcome -> {
                      peer.answered(
                          RequestRefusedException.check(
                              "announcement of the transfer", outcome.response()));
                      return Futures.done();
                    }));
  }

  private CompletableFuture<Void> hold(CallSetup.Leg leg, boolean on) {
    CallMedia media = leg.media();

    return leg.session()
        .reinvite(
            invite -> {
              media.hold(on);
              return Line.with(prioritised(invite), media.offer(false).toPart());
            },
            outcome -> {
              if (!outcome.response().isSuccess()) {
                media.hold(holding);
                throw new RequestRefusedException(on ? "hold" : "resume", outcome.response());
              }
              if (holding != on) {
                holding = on;
                context.line().events().accept(new ClientEvent.HoldChanged(this, true, on));
              }
              return Futures.done();
            });
  }

  /** 6.4.2.2. */
  private SipMessage prioritised(SipMessage invite) {
    return priority.isUrgent()
        ? invite.with(ResourcePriorities.HEADER, context.line().options().priorities().emergency())
        : invite;
  }

  private static ClientException lacks(String what) {
    return new ClientException("a private call has no " + what);
  }
}
