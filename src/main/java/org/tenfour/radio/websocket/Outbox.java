package org.tenfour.radio.websocket;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;
import javax.websocket.CloseReason;
import javax.websocket.RemoteEndpoint;
import javax.websocket.Session;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Writes to one gateway from a thread of its own, since a ping or a close waits for the reader even
 * in the container's asynchronous API.
 */
final class Outbox {
  /** Half a minute of one talkgroup's speech. */
  static final int MAX_WAITING = 512 * 1024;

  private static final Logger LOG = LoggerFactory.getLogger(Outbox.class);

  private final Session session;
  private final BlockingQueue<Write> queue = new LinkedBlockingQueue<>();
  private final AtomicInteger waiting = new AtomicInteger();
  private volatile boolean closing;

  private interface Write {
    void to(RemoteEndpoint.Basic remote) throws IOException;
  }

  Outbox(Session session) {
    this.session = session;
  }

  void start(String link) {
    Thread writer = new Thread(this::drain, "radio-websocket-" + link);
    writer.setDaemon(true);
    writer.start();
  }

  /** These three are false when the gateway has fallen too far behind. */
  boolean text(String text) {
    return offer(text.length(), remote -> remote.sendText(text));
  }

  boolean binary(ByteBuffer octets) {
    return offer(octets.remaining(), remote -> remote.sendBinary(octets));
  }

  boolean ping() {
    return offer(1, remote -> remote.sendPing(ByteBuffer.allocate(0)));
  }

  /** What is waiting goes first, so that a gateway reads why it was refused. */
  void close(CloseReason reason) {
    queue.add(
        remote -> {
          closing = true;
          session.close(reason);
        });
  }

  private boolean offer(int size, Write write) {
    if (waiting.addAndGet(size) > MAX_WAITING) {
      queue.clear();
      return false;
    }
    return queue.add(
        remote -> {
          write.to(remote);
          waiting.addAndGet(-size);
        });
  }

  private void drain() {
    try (Session open = session) {
      RemoteEndpoint.Basic remote = open.getBasicRemote();
      while (!closing) {
        queue.take().to(remote);
      }
    } catch (IOException | IllegalStateException e) {
      LOG.debug("A gateway's connection has ended: {}", e.toString());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
