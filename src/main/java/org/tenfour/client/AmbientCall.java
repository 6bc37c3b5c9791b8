package org.tenfour.client;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.slf4j.LoggerFactory;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.xml.McpttInfo;

/** An ambient listening call. The listened-to side sends its microphone, and raises no event. */
final class AmbientCall extends SipCall implements PrivateCall {
  private final Ambience ambience;
  private final McpttInfo invitation;

  AmbientCall(Context context, Ambience ambience, McpttInfo invitation) {
    super(ambience.isListening() ? context : silent(context), ambience);
    this.ambience = ambience;
    this.invitation = invitation;
  }

  /**
   * From the grant of the floor to the end of the call, which is of no use once the sound stops.
   */
  void transmit(Microphone microphone) {
    Futures.then(
        whenEstablished(
            leg ->
                leg.media().press(0).thenCompose(granted -> leg.media().send(logging(microphone)))),
        (never, failure) -> context.line().unattended(setup().leave()));
  }

  @Override
  public GroupId group() {
    throw lacks("group");
  }

  @Override
  public Optional<McpttId> peer() {
    return ambience.user();
  }

  @Override
  public boolean isAmbient() {
    return true;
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
    return false;
  }

  @Override
  public boolean hasFloorControl() {
    return setup().hasFloorControl();
  }

  @Override
  public McpttInfo invitation() {
    return invitation;
  }

  @Override
  public CompletableFuture<PrivateCall> connected() {
    return established().thenApply(up -> this);
  }

  /** 11.1.6.2.1.3. */
  @Override
  public CompletableFuture<Void> hangUp() {
    return ambience.isReleasable() || ended().isDone()
        ? super.hangUp()
        : CompletableFuture.failedFuture(
            new ClientException("the server does not let this client release the call"));
  }

  @Override
  public CompletableFuture<Void> hold() {
    return refuse("hold");
  }

  @Override
  public CompletableFuture<Void> resume() {
    return refuse("hold");
  }

  @Override
  public CompletableFuture<Void> upgradeToEmergency(boolean alert) {
    return refuse("emergency");
  }

  @Override
  public CompletableFuture<Void> upgradeToImminentPeril() {
    return refuse("imminent peril");
  }

  @Override
  public CompletableFuture<Void> cancel(Cancellation what) {
    return refuse("emergency");
  }

  @Override
  public CompletableFuture<Void> watchParticipants() {
    return refuse("list of participants");
  }

  private static Microphone logging(Microphone microphone) {
    return frame -> {
      try {
        microphone.read(frame);
      } catch (RuntimeException e) {
        LoggerFactory.getLogger(AmbientCall.class).error("The microphone failed", e);
        throw e;
      }
    };
  }

  private static Context silent(Context context) {
    return new Context(
        context.line().silent(),
        context.speaker(),
        context.emergencies(),
        context.alerts(),
        context.watches());
  }

  private static CompletableFuture<Void> refuse(String what) {
    return CompletableFuture.failedFuture(lacks(what));
  }

  private static ClientException lacks(String what) {
    return new ClientException("an ambient listening call has no " + what);
  }
}
