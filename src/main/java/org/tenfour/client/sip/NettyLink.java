package org.tenfour.client.sip;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.netty.bootstrap.Bootstrap;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.channel.FixedRecvByteBufAllocator;
import io.netty.channel.socket.DatagramPacket;
import io.netty.channel.socket.nio.NioDatagramChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.handler.codec.ByteToMessageDecoder;
import io.netty.handler.codec.MessageToMessageDecoder;
import io.netty.handler.ssl.NotSslRecordException;
import io.netty.handler.ssl.SslHandler;
import io.netty.handler.ssl.SslHandshakeCompletionEvent;
import java.io.IOException;
import java.net.ConnectException;
import java.net.InetSocketAddress;
import java.net.PortUnreachableException;
import java.nio.ByteBuffer;
import java.security.cert.CertPathBuilderException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import javax.net.ssl.SSLEngine;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.tenfour.wire.MalformedException;
import org.tenfour.wire.sip.SipMessage;
import org.tenfour.wire.sip.SipParser;
import org.tenfour.wire.sip.Transport;

/** A link over a socket. Even a UDP socket is connected, so only the server is heard. */
@SuppressWarnings("FutureReturnValueIgnored") // a failed write reaches exceptionCaught
public final class NettyLink extends ChannelInboundHandlerAdapter implements SipLink {
  private static final Logger LOG = LoggerFactory.getLogger(NettyLink.class);
  private static final byte[] KEEP_ALIVE = "\r\n\r\n".getBytes(US_ASCII);
  private static final int CONNECT_MILLIS = 10_000;
  private static final int MAX_DATAGRAM = 65_535;

  private final Transport transport;
  private final String server;
  private final CompletableFuture<SipLink> opened;
  private final Channel channel;
  private InetSocketAddress local = new InetSocketAddress(0);
  private @Nullable Listener listener;

  private NettyLink(
      Transport transport, String server, CompletableFuture<SipLink> opened, Channel channel) {
    this.transport = transport;
    this.server = server;
    this.opened = opened;
    this.channel = channel;
  }

  /**
   * Connects, or fails with an IOException that says why.
   *
   * @param tls needed by TLS, and null otherwise
   */
  public static CompletableFuture<SipLink> open(
      EventLoop loop, InetSocketAddress server, Transport transport, @Nullable SSLEngine tls) {
    CompletableFuture<SipLink> opened = new CompletableFuture<>();
    String name = server.getHostString() + ":" + server.getPort() + " over " + transport;
    Bootstrap bootstrap = new Bootstrap().group(loop);
    if (transport == Transport.UDP) {
      bootstrap
          .channel(NioDatagramChannel.class)
          .option(ChannelOption.RECVBUF_ALLOCATOR, new FixedRecvByteBufAllocator(MAX_DATAGRAM));
    } else {
      bootstrap
          .channel(NioSocketChannel.class)
          .option(ChannelOption.CONNECT_TIMEOUT_MILLIS, CONNECT_MILLIS);
    }
    bootstrap.handler(
        new ChannelInitializer<Channel>() {
          @Override
          protected void initChannel(Channel channel) {
            if (tls != null) {
              channel.pipeline().addLast(new SslHandler(tls));
            }
            channel
                .pipeline()
                .addLast(transport == Transport.UDP ? new DatagramDecoder() : new StreamDecoder())
                .addLast(new NettyLink(transport, name, opened, channel));
          }
        });
    ChannelFuture connected = bootstrap.connect(server);
    connected.addListener(
        done -> {
          if (!done.isSuccess()) {
            opened.completeExceptionally(failure("cannot reach " + name, done.cause()));
          }
        });
    return opened;
  }

  @Override
  public void listen(Listener listener) {
    this.listener = listener;
  }

  @Override
  public Transport transport() {
    return transport;
  }

  @Override
  public InetSocketAddress local() {
    return local;
  }

  @Override
  public void send(SipMessage message) {
    write(message.toBytes());
  }

  @Override
  public void sendKeepAlive() {
    write(KEEP_ALIVE);
  }

  private void write(byte[] octets) {
    channel.writeAndFlush(Unpooled.wrappedBuffer(octets), channel.voidPromise());
  }

  @Override
  public void close() {
    listener = null;
    channel.close();
  }

  @Override
  public void channelActive(ChannelHandlerContext context) {
    local = (InetSocketAddress) channel.localAddress();
    if (transport != Transport.TLS) {
      opened.complete(this);
    }
  }

  @Override
  public void userEventTriggered(ChannelHandlerContext context, Object event) {
    if (event instanceof SslHandshakeCompletionEvent handshake) {
      if (handshake.isSuccess()) {
        opened.complete(this);
      } else {
        exceptionCaught(context, handshake.cause());
      }
    }
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    if (listener != null) {
      listener.received((SipMessage) message);
    }
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    exceptionCaught(context, new IOException("the server closed the connection"));
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    Listener told = listener;
    IOException failure = failure("cannot reach " + server, cause);
    opened.completeExceptionally(failure);
    close();
    if (told != null) {
      told.lost(failure);
    }
  }

  private static IOException failure(String what, Throwable cause) {
    Throwable root = cause;
    while (root.getCause() != null) {
      root = root.getCause();
    }
    String why;
    if (root instanceof PortUnreachableException || refused(root)) {
      why = "nothing is listening there";
    } else if (root instanceof CertPathBuilderException) {
      why = "its certificate is not trusted; give the client that certificate, or its CA's";
    } else if (root instanceof NotSslRecordException) {
      why = "that port does not speak TLS";
    } else {
      why = root.getMessage() == null ? "the connection was closed" : root.getMessage();
    }
    return new IOException(what + ": " + why, cause);
  }

  private static boolean refused(Throwable cause) {
    return cause instanceof ConnectException
        && String.valueOf(cause.getMessage()).contains("refused");
  }

  private static final class DatagramDecoder extends MessageToMessageDecoder<DatagramPacket> {
    @Override
    protected void decode(ChannelHandlerContext context, DatagramPacket in, List<Object> out) {
      try {
        SipParser.datagram(in.content().nioBuffer()).ifPresent(out::add);
      } catch (MalformedException e) {
        LOG.warn("Dropped a datagram from the server: {}", e.getMessage());
      }
    }
  }

  /** A malformed message ends the connection, since the next one's start cannot be found. */
  private static final class StreamDecoder extends ByteToMessageDecoder {
    @Override
    protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out) {
      ByteBuffer arrived = in.nioBuffer();
      SipParser.next(arrived).ifPresent(out::add);
      in.skipBytes(in.readableBytes() - arrived.remaining());
    }
  }
}
