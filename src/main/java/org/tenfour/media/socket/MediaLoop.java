package org.tenfour.media.socket;

import io.netty.channel.IoEventLoop;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One thread, and the sockets that it serves. A failure in one call stops no other. */
public final class MediaLoop implements Executor {
  private static final Logger LOG = LoggerFactory.getLogger(MediaLoop.class);

  private final IoEventLoop thread;
  private final SocketDriver driver;

  MediaLoop(IoEventLoop thread, SocketDriver driver) {
    this.thread = thread;
    this.driver = driver;
  }

  /**
   * Any thread may call this.
   *
   * @throws java.net.BindException when this port cannot be had, but another may
   */
  public UdpSocket bind(InetSocketAddress local) throws IOException {
    return driver.bind(local);
  }

  /** Tasks run in order. After the loop has stopped they are ignored. */
  @Override
  public void execute(Runnable task) {
    try {
      thread.execute(() -> run(task));
    } catch (RejectedExecutionException e) {
      LOG.debug("A task came after the media loop had stopped");
    }
  }

  private void run(Runnable task) {
    try {
      task.run();
    } catch (RuntimeException e) {
      LOG.error("A media task failed", e);
    }
    driver.flush();
  }

  /** An exception that reached Netty would make it pause the whole loop. */
  static void deliver(UdpSocket.Receiver receiver, Endpoint from, ByteBuffer datagram) {
    try {
      receiver.received(from, datagram);
    } catch (RuntimeException e) {
      LOG.error("A media packet could not be handled", e);
    }
  }
}
