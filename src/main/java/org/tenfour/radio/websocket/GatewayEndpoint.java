package org.tenfour.radio.websocket;

import java.nio.ByteBuffer;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import javax.websocket.CloseReason;
import javax.websocket.CloseReason.CloseCodes;
import javax.websocket.Endpoint;
import javax.websocket.EndpointConfig;
import javax.websocket.PongMessage;
import javax.websocket.Session;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.tenfour.wire.radio.SpeechFrame;

/** Brings what one connection receives from the container's threads to its link's loop. */
public final class GatewayEndpoint extends Endpoint {
  private static final Logger LOG = LoggerFactory.getLogger(GatewayEndpoint.class);
  private static final int MAX_TEXT = 96 * 1024;

  /** A gateway that is further ahead of the loop is not read until the loop has caught up. */
  private final Semaphore room = new Semaphore(64);

  private Runnable closed = () -> {};

  @Override
  public void onOpen(Session session, EndpointConfig config) {
    if (!(session.getUserPrincipal() instanceof WebSocketLinks.Pass pass)) {
      throw new IllegalStateException("a gateway has connected without showing its token");
    }
    WebSocketLink link = pass.link;
    Executor loop = link.context.loop();
    Outbox outbox = new Outbox(session);
    Conversation talk = new Conversation(link.context, outbox);
    session.setMaxTextMessageBufferSize(MAX_TEXT);
    session.setMaxBinaryMessageBufferSize(SpeechFrame.MAX_LENGTH);
    session.addMessageHandler(String.class, text -> post(loop, () -> talk.onText(text)));
    session.addMessageHandler(
        byte[].class, octets -> post(loop, () -> talk.onBinary(ByteBuffer.wrap(octets))));
    session.addMessageHandler(PongMessage.class, pong -> post(loop, talk::onPong));
    // The container may close from any thread, so this one waits for no room.
    closed =
        () ->
            execute(
                loop, () -> talk.drop(CloseCodes.NORMAL_CLOSURE, "the gateway has disconnected"));
    outbox.start(pass.getName());
    execute(loop, () -> link.connect(talk));
  }

  @Override
  public void onClose(Session session, CloseReason reason) {
    closed.run();
  }

  @Override
  public void onError(Session session, Throwable cause) {
    LOG.debug("A gateway's connection has failed: {}", cause.toString());
  }

  private void post(Executor loop, Runnable task) {
    room.acquireUninterruptibly();
    Runnable taken =
        () -> {
          room.release();
          task.run();
        };
    if (!execute(loop, taken)) {
      room.release();
    }
  }

  private static boolean execute(Executor loop, Runnable task) {
    try {
      loop.execute(task);
      return true;
    } catch (RejectedExecutionException stopped) {
      return false;
    }
  }
}
