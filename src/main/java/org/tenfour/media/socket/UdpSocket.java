package org.tenfour.media.socket;

import java.nio.ByteBuffer;

/** A bound socket. Only the thread of its {@link MediaLoop} uses it. */
public interface UdpSocket {
  /** The longest datagram accepted. A longer one reaches the receiver cut to one octet more. */
  int MAX_DATAGRAM = 2048;

  /** Takes datagrams. Both arguments are reused when it returns. */
  interface Receiver {
    void received(Endpoint from, ByteBuffer datagram);
  }

  void listen(Receiver receiver);

  /** Hands over datagrams that are waiting, without waiting for the loop to notice them. */
  void poll();

  /**
   * Copies the octets from position to limit, and moves neither. They leave by the end of the
   * loop's current task or datagram.
   */
  void send(Endpoint to, ByteBuffer datagram);

  /** Before {@link #listen}, any thread may call this. */
  void close();
}
