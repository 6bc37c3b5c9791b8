package org.tenfour.media.socket;

import java.io.IOException;
import java.net.BindException;
import java.net.InetSocketAddress;

/** One loop's way to the operating system. */
interface SocketDriver {
  /** Enough for one frame to each of 1,000 legs, if the system allows it. */
  int SEND_BUFFER_BYTES = 1 << 20;

  /** A flooded socket then gives the others their turn. */
  int READS_PER_TURN = 64;

  /**
   * Any thread may call this.
   *
   * @throws BindException when this port cannot be had, but another may
   */
  UdpSocket bind(InetSocketAddress local) throws IOException;

  /** Sends whatever the loop's sockets have gathered. */
  void flush();
}
