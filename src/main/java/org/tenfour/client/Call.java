package org.tenfour.client;

import java.util.concurrent.CompletableFuture;
import org.tenfour.wire.id.GroupId;

/**
 * A group call, from its INVITE to its end. Any thread may use it. What is asked of the floor
 * before the call is established waits until it is. Futures fail with a {@link ClientException}.
 */
public interface Call {
  GroupId group();

  /** Completes when speech can flow. Fails when the call is refused, declined or cancelled. */
  CompletableFuture<Void> established();

  /** Completes, with the reason in words, however the call ends. */
  CompletableFuture<String> ended();

  /** Answers an incoming call that is ringing, and returns {@link #established()}. */
  CompletableFuture<Void> answer();

  /** Turns down an incoming call that is ringing. Fails when it is not ringing. */
  CompletableFuture<Void> decline();

  /** Leaves the call, cancels it or declines it, whichever applies. Never fails. */
  CompletableFuture<Void> hangUp();

  /**
   * Asks for the floor. Completes when it is granted, which may be after a wait in the queue.
   *
   * @param priority 0 to 255; the server lowers it to what the group allows this member
   */
  CompletableFuture<Void> press(int priority);

  /** Gives up the floor or a place in its queue, and stops any speech. */
  CompletableFuture<Void> release();

  /** Asks the server for a new {@link ClientEvent.FloorQueued}, while waiting in the queue. */
  void askQueuePosition();

  /**
   * Sends speech in real time while holding the floor, and keeps the floor. Fails when the floor is
   * not held, or is lost before the end.
   *
   * @param speech 16 kHz mono; it is not copied, so leave it alone until the future completes
   */
  CompletableFuture<Void> send(short[] speech);

  /** Presses unless that has been done, waits for the floor, sends the speech and releases. */
  default CompletableFuture<Void> say(short[] speech) {
    return press(0).thenCompose(granted -> send(speech)).thenCompose(sent -> release());
  }
}
