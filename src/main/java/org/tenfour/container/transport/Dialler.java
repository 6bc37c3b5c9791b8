package org.tenfour.container.transport;

import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.ssl.SslHandler;
import io.netty.util.NetUtil;
import java.io.IOException;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.tenfour.time.Timer;
import org.tenfour.wire.sip.Flow;
import org.tenfour.wire.sip.Transport;

/**
 * The connection to one configured address, made when there is something to send. A request that it
 * cannot deliver, or whose answer is lost with it, gets a 503 (RFC 3261 8.1.3.1).
 */
@SuppressWarnings("FutureReturnValueIgnored") // a socket that fails is closed, and that is noticed
final class Dialler {
  /** For connecting and the TLS handshake together. */
  private static final Duration PATIENCE = Duration.ofSeconds(4);

  private static final int MAX_WAITING_BYTES = 2 << 20;
  private static final int MAX_UNANSWERED = 10_000;

  private final SipTransport shared;
  private final Flow flow;
  private final Predicate<List<X509Certificate>> trusted;
  private @Nullable Attempt current;

  Dialler(SipTransport shared, Flow flow, Predicate<List<X509Certificate>> trusted) {
    this.shared = shared;
    this.flow = flow;
    this.trusted = trusted;
  }

  /** What the stack sends on. It outlasts any one connection. */
  PeerChannel channel(StreamListener listener) {
    return new PeerChannel(listener, flow, bytes -> send(listener, bytes));
  }

  synchronized void hangUp(String why) {
    if (current != null) {
      current.abandon(why);
    }
  }

  private synchronized void send(StreamListener listener, byte[] bytes) throws IOException {
    RawMessage message = new RawMessage(bytes);
    if (message.acknowledgesRefusal()) {
      return;
    }
    if (current != null && current.isLost()) {
      current.abandon("the connection was closed"); // before its listener has had its turn
    }
    if (current != null) {
      current.send(message, bytes);
      return;
    }
    Attempt attempt = new Attempt(listener);
    current = attempt;
    attempt.send(message, bytes);
    attempt.dial();
  }

  /** One connection, from dialling to its end. The dialler's lock guards it. */
  private final class Attempt {
    private final StreamListener listener;
    private final List<byte[]> waiting = new ArrayList<>();
    private final Map<String, RawMessage> unanswered = new LinkedHashMap<>();
    private int waitingBytes;
    private Timer deadline = Timer.STOPPED;
    private @Nullable Channel socket;
    private @Nullable Connection connection;

    Attempt(StreamListener listener) {
      this.listener = listener;
    }

    void send(RawMessage message, byte[] bytes) throws IOException {
      if (connection != null) {
        connection.peer().write(bytes);
      } else if (waitingBytes + bytes.length <= MAX_WAITING_BYTES) {
        waitingBytes += bytes.length;
        waiting.add(bytes);
      } else {
        throw new IOException("Too much waits for a connection to " + flow.remote());
      }
      if (message.isAnswerable()) {
        unanswered.put(message.transaction(), new RawMessage(message.head()));
      }
      if (unanswered.size() > MAX_UNANSWERED) { // the oldest is left to the stack's timer
        unanswered.remove(unanswered.keySet().iterator().next());
      }
    }

    boolean isLost() {
      return connection != null && socket != null && !socket.isOpen();
    }

    void dial() {
      deadline =
          shared
              .scheduler()
              .after(
                  PATIENCE, () -> abandon("no connection within " + PATIENCE.toSeconds() + " s"));
      ChannelFuture connecting = listener.connect(flow.remote());
      Channel dialled = connecting.channel();
      socket = dialled;
      connecting.addListener(done -> proceed(done.cause(), () -> connected(dialled)));
    }

    private void connected(Channel dialled) {
      if (flow.transport() == Transport.TLS) {
        SslHandler tls = new SslHandler(shared.tls().dialling(flow.remote(), trusted));
        tls.handshakeFuture().addListener(done -> proceed(done.cause(), () -> ready(dialled)));
        dialled.pipeline().addLast(tls, new Failures());
      } else {
        ready(dialled);
      }
    }

    private void ready(Channel dialled) {
      deadline.cancel();
      Connection made = new Connection(listener, dialled, flow, this::received);
      connection = made;
      dialled.pipeline().addLast(made);
      dialled.closeFuture().addListener(closed -> abandon("the connection was closed"));
      // From another thread a write would be queued, so none can overtake these.
      try {
        for (byte[] bytes : waiting) {
          made.peer().write(bytes);
        }
      } catch (IOException e) {
        abandon("the connection was closed");
      }
      waiting.clear();
    }

    private void proceed(@Nullable Throwable failure, Runnable step) {
      synchronized (Dialler.this) {
        if (failure != null) {
          abandon(failure);
        } else if (current == this) {
          step.run();
        }
      }
    }

    private void received(RawMessage message) {
      if (message.isFinalResponse()) {
        synchronized (Dialler.this) {
          unanswered.remove(message.transaction());
        }
      }
    }

    private void abandon(Throwable failure) {
      Throwable cause = failure.getCause();
      if (cause != null) {
        abandon(cause);
      } else {
        abandon(Objects.requireNonNullElse(failure.getMessage(), "the connection was closed"));
      }
    }

    void abandon(String why) {
      synchronized (Dialler.this) {
        if (current != this) {
          return;
        }
        current = null;
        deadline.cancel();
        if (socket != null && socket.isOpen()) {
          socket.close();
        }
        String cause = "cannot reach " + NetUtil.toSocketAddressString(flow.remote()) + ": " + why;
        unanswered
            .values()
            .forEach(request -> shared.inbox().undelivered(request, cause, channel(listener)));
        unanswered.clear();
      }
    }

    /** With TLS 1.3, a peer's refusal of our certificate comes after the handshake. */
    private final class Failures extends ChannelInboundHandlerAdapter {
      @Override
      public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        abandon(cause);
      }
    }
  }
}
