package org.tenfour.media;

import java.util.concurrent.CompletionStage;

/**
 * The participating function's hop between one participant, which is near, and a controlling
 * function elsewhere, which is far (TS 24.380 6.4). It arbitrates nothing. What one side sends
 * before the other is connected is kept, and then played in order. One thread at a time calls it,
 * and the calls take effect in that order.
 */
public interface MediaBridge extends AutoCloseable {
  /** The ports towards the participant. */
  LocalMedia near();

  /** The ports towards the controlling function. */
  LocalMedia far();

  /** Repeated for each later offer and answer. */
  void connectNear(RemoteMedia remote);

  /** Repeated for each later offer and answer. */
  void connectFar(RemoteMedia remote);

  /** Sends the participant Floor Granted, for an early answer that could not carry the grant. */
  void grantEarly(int seconds, int priority);

  /**
   * An early answer told the participant that it has the floor, and the far side did not grant it:
   * sends Floor Revoke and drops the kept speech. Before {@link #connectFar}, none of that leaves.
   */
  void withdrawGrant();

  /** Completes on the media loop when nothing from the participant waits, or the bridge closes. */
  CompletionStage<Void> drained();

  /** Frees the ports and drops what is kept. Harmless when repeated. */
  @Override
  void close();
}
