package org.tenfour.media;

import org.tenfour.wire.floor.CallControl;

/**
 * The ports of a pre-established session, which outlast its calls (TS 24.380 9.3). It keeps what it
 * has learnt of the client's addresses, and passes voice and floor control between the client and
 * one call at a time. One thread at a time calls it, and the calls take effect in that order.
 */
public interface MediaAnchor extends AutoCloseable {
  /** The ports for the client, and for the call. */
  LocalMedia local();

  /** Repeated for each later offer and answer. */
  void connect(RemoteMedia client);

  /** Keeps what a call sends shortly before {@link #attach}. Call it before asking for the call. */
  void expectCall();

  /** From now on passes packets to and from these ports of the server's, and no earlier call's. */
  void attach(RemoteMedia call);

  /** Passes on what has arrived, and then nothing until the next {@link #attach}. */
  void detach();

  void send(CallControl message);

  /**
   * Sends the call's latest floor control message again, for a client that was not ready for it.
   */
  void repeatFloorState();

  /** Frees the ports. Harmless when repeated. */
  @Override
  void close();
}
