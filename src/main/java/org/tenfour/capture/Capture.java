package org.tenfour.capture;

import java.net.InetSocketAddress;
import java.nio.ByteBuffer;

/** Takes a copy of traffic. Any thread may call it; it never blocks and moves no position. */
public interface Capture {
  /** False when nothing is recorded, so that a caller can skip preparing the arguments. */
  boolean enabled();

  void datagram(InetSocketAddress from, InetSocketAddress to, ByteBuffer payload);

  /** The next bytes of a TCP connection. TLS is recorded as its clear text. */
  void segment(InetSocketAddress from, InetSocketAddress to, ByteBuffer payload);

  /** The connection between the two has ended. */
  void closed(InetSocketAddress one, InetSocketAddress other);
}
