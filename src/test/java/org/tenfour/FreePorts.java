package org.tenfour;

import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;

/** Loopback ports below both the media range and those that the system hands out by itself. */
public final class FreePorts {
  private static final int FIRST = 10_000;
  private static final int COUNT = 10_000;
  private static final AtomicInteger NEXT =
      new AtomicInteger(ThreadLocalRandom.current().nextInt(COUNT));

  private FreePorts() {}

  /** A port that is free for both TCP and UDP. */
  public static int next() {
    IOException last = null;
    for (int tries = 0; tries < COUNT; tries++) {
      int port = FIRST + NEXT.getAndIncrement() % COUNT;
      try {
        new ServerSocket(port, 1, InetAddress.getLoopbackAddress()).close();
        new DatagramSocket(port, InetAddress.getLoopbackAddress()).close();
        return port;
      } catch (IOException e) {
        last = e;
      }
    }
    throw new IllegalStateException("No free port", last);
  }
}
