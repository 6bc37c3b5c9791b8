package org.tenfour.container.transport;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageDecoder;
import io.netty.handler.ssl.SslHandler;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import org.tenfour.time.Scheduler;
import org.tenfour.time.Timer;
import org.tenfour.tls.MutualTls;
import org.tenfour.wire.sip.Flow;

/** Cuts one TCP or TLS connection into messages (RFC 3261 18.3), and answers its keep-alives. */
@SuppressWarnings("FutureReturnValueIgnored") // a socket that fails is closed, and that is noticed
final class Connection extends ByteToMessageDecoder {
  /** How long a new connection may stay silent, and how long a message may take to arrive. */
  private static final Duration PATIENCE = Duration.ofSeconds(60);

  private static final byte[] PONG = {'\r', '\n'};

  private final StreamListener listener;
  private final Channel socket;
  private final PeerChannel peer;
  private final Scheduler timers;
  private final Consumer<RawMessage> observer;
  private final InetSocketAddress local;
  private Timer deadline;
  private int blankLines;
  private int scanned;
  private int messageLength;
  private boolean refused;

  Connection(StreamListener listener, Channel socket, Flow flow, Consumer<RawMessage> observer) {
    this.listener = listener;
    this.socket = socket;
    this.observer = observer;
    local =
        new InetSocketAddress(
            listener.local().getAddress(), ((InetSocketAddress) socket.localAddress()).getPort());
    SslHandler tls = socket.pipeline().get(SslHandler.class);
    peer =
        new PeerChannel(
            listener,
            flow,
            this::send,
            () -> tls == null ? List.of() : MutualTls.shownTo(tls.engine()));
    socket
        .closeFuture()
        .addListener(closed -> listener.shared.capture().closed(flow.remote(), local));
    timers = listener.shared.scheduler().on(socket.eventLoop());
    deadline = timers.after(PATIENCE, this::stalled);
  }

  PeerChannel peer() {
    return peer;
  }

  private void send(byte[] bytes) throws IOException {
    if (socket.isActive() && !socket.isWritable()) {
      disconnect("not-reading");
    }
    if (!socket.isWritable()) {
      throw new IOException("The connection from " + peer.flow().remote() + " is closed");
    }
    listener.shared.capture().segment(local, peer.flow().remote(), ByteBuffer.wrap(bytes));
    socket.writeAndFlush(Unpooled.wrappedBuffer(bytes));
  }

  @Override
  protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> unused)
      throws IOException {
    if (refused) {
      in.skipBytes(in.readableBytes());
      return;
    }
    skipKeepAlives(in);
    if (messageLength == 0) {
      measure(in);
    }
    if (messageLength > 0 && in.readableBytes() >= messageLength) {
      byte[] bytes = new byte[messageLength];
      in.readBytes(bytes);
      messageLength = 0;
      scanned = 0;
      blankLines = 0;
      deadline.cancel();
      deadline = Timer.STOPPED;
      listener.shared.capture().segment(peer.flow().remote(), local, ByteBuffer.wrap(bytes));
      RawMessage message = new RawMessage(bytes);
      observer.accept(message);
      listener.shared.inbox().receive(message, peer);
    } else if (in.isReadable() && deadline == Timer.STOPPED) {
      deadline = timers.after(PATIENCE, this::stalled);
    }
  }

  /** RFC 5626 4.4.1: a double CRLF is answered with a single one. */
  private void skipKeepAlives(ByteBuf in) throws IOException {
    while (in.isReadable()
        && (in.getByte(in.readerIndex()) == '\r' || in.getByte(in.readerIndex()) == '\n')) {
      if (in.readByte() == '\n' && ++blankLines == 2) {
        blankLines = 0;
        send(PONG);
      }
    }
  }

  /**
   * Sets messageLength once the head is whole. Past a message of unknown length nothing can be
   * read.
   */
  private void measure(ByteBuf in) {
    int head = headLength(in);
    if (head == 0 && in.readableBytes() <= RawMessage.MAX_BYTES) {
      return;
    }
    RawMessage raw =
        new RawMessage(
            ByteBufUtil.getBytes(in, in.readerIndex(), head == 0 ? RawMessage.MAX_BYTES : head));
    try {
      long length = head + raw.contentLength().orElse(0);
      if (head == 0 || length > RawMessage.MAX_BYTES) {
        throw new UnacceptableMessage(
            413, "a message holds at most " + RawMessage.MAX_BYTES + " bytes");
      }
      messageLength = (int) length;
    } catch (UnacceptableMessage e) {
      refused = true;
      listener.shared.inbox().refuse(raw, e, peer);
      // Closing at once, with input unread, would reset the connection and lose the refusal.
      deadline.cancel();
      deadline = timers.after(Duration.ofSeconds(1), socket::close);
    }
  }

  private int headLength(ByteBuf in) {
    int start = in.readerIndex();
    for (int i = Math.max(2, scanned); i < in.readableBytes(); i++) {
      if (RawMessage.endsHead(
          in.getByte(start + i - 2), in.getByte(start + i - 1), in.getByte(start + i))) {
        return i + 1;
      }
    }
    scanned = in.readableBytes();
    return 0;
  }

  private void stalled() {
    disconnect("stalled");
  }

  private void disconnect(String reason) {
    listener.shared.inbox().count(reason);
    socket.close();
  }

  @Override
  protected void handlerRemoved0(ChannelHandlerContext context) {
    deadline.cancel();
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    disconnect("socket-error");
  }
}
