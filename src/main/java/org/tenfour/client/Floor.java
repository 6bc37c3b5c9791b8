package org.tenfour.client;

import java.util.concurrent.CompletableFuture;

/** The button of a {@link Call}. What is asked before the call is established waits until it is. */
public interface Floor {
  /**
   * Asks for the floor. Completes when it is granted, which may be after a wait in the queue. In a
   * call without floor control it completes at once.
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
