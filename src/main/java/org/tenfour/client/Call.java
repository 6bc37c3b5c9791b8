package org.tenfour.client;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.tenfour.floor.Urgency;
import org.tenfour.wire.id.GroupId;

/**
 * A group call or a {@link PrivateCall}, from its INVITE to its end. Any thread may use it. Futures
 * fail with a {@link ClientException}.
 */
public interface Call extends Floor {
  /** Throws a {@link ClientException} for a {@link PrivateCall}, which has none. */
  GroupId group();

  /** The session identity, once the server has given it, for {@link CallOptions#rejoining}. */
  Optional<String> session();

  /** The state of the group or of the private call, as far as this client knows. */
  Urgency urgency();

  boolean isChat();

  boolean isBroadcast();

  /** Completes when speech can flow. Fails when the call is refused, declined or cancelled. */
  CompletableFuture<Void> established();

  /** Completes, with the reason in words, however the call ends. */
  CompletableFuture<String> ended();

  /** Answers an incoming call that is ringing, and returns {@link #established()}. */
  CompletableFuture<Void> answer();

  /** Turns down an incoming call that is ringing. Fails when it is not ringing. */
  CompletableFuture<Void> decline();

  /**
   * Leaves the call, cancels it or declines it, whichever applies. Fails only for an ambient
   * listening call that the server does not let this client release.
   */
  CompletableFuture<Void> hangUp();

  /**
   * Makes this an emergency call, and asks for the floor. Completes when the server agrees. An
   * alert that it does not allow leaves the emergency standing, and is a {@link
   * ClientEvent.Failed}.
   */
  CompletableFuture<Void> upgradeToEmergency(boolean alert);

  /** Makes this an imminent peril call, and asks for the floor. */
  CompletableFuture<Void> upgradeToImminentPeril();

  /** Cancels from within the call. Fails unless the server cancels all that was asked. */
  CompletableFuture<Void> cancel(Cancellation what);

  /** Asks for {@link ClientEvent.ParticipantsChanged}, and completes with the first. */
  CompletableFuture<Void> watchParticipants();
}
