package org.tenfour.radio.link;

import io.netty.bootstrap.Bootstrap;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOption;
import io.netty.channel.FixedRecvByteBufAllocator;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.DatagramPacket;
import io.netty.channel.socket.nio.NioDatagramChannel;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.tenfour.directory.SocketName;
import org.tenfour.directory.UdpEnds;
import org.tenfour.time.Timer;
import org.tenfour.wire.MalformedException;

/** A link's UDP port. It hears its peer alone, and reports whether it is open. */
@SuppressWarnings("FutureReturnValueIgnored") // a failed write reaches exceptionCaught
public final class PeerSocket {
  private static final Logger LOG = LoggerFactory.getLogger(PeerSocket.class);
  private static final int MAX_DATAGRAM = 8192;

  /** The port of a link that was just replaced is free only after its loop has looked again. */
  private static final int QUICK_TRIES = 5;

  private static final Duration QUICK_RETRY = Duration.ofMillis(20);
  private static final Duration RETRY = Duration.ofSeconds(5);

  private final LinkType.Context context;
  private final UdpEnds ends;
  private final Consumer<ByteBuffer> receiver;
  private @Nullable Channel channel;
  private @Nullable InetSocketAddress peer;
  private Timer retry = Timer.STOPPED;
  private int failures;
  private boolean closed;

  /** The receiver may throw a {@link MalformedException}, which is counted. */
  public PeerSocket(LinkType.Context context, UdpEnds ends, Consumer<ByteBuffer> receiver) {
    this.context = context;
    this.ends = ends;
    this.receiver = receiver;
  }

  /** Names are looked up off the loop. */
  public void open() {
    CompletableFuture.supplyAsync(() -> List.of(resolve(ends.listen()), resolve(ends.peer())))
        .thenAcceptAsync(both -> bind(both.get(0), both.get(1)), context.loop());
  }

  public void send(byte[] datagram) {
    if (channel != null && peer != null) {
      channel.writeAndFlush(
          new DatagramPacket(Unpooled.wrappedBuffer(datagram), peer), channel.voidPromise());
    }
  }

  public void close() {
    closed = true;
    retry.cancel();
    if (channel != null) {
      channel.close();
    }
  }

  private static InetSocketAddress resolve(SocketName name) {
    return new InetSocketAddress(name.host(), name.port());
  }

  private void bind(InetSocketAddress local, InetSocketAddress remote) {
    if (closed) {
      return;
    }
    if (local.isUnresolved() || remote.isUnresolved()) {
      fail("cannot resolve " + (local.isUnresolved() ? local : remote).getHostString());
      return;
    }
    peer = remote;
    ChannelFuture binding =
        new Bootstrap()
            .group(context.loop())
            .channel(NioDatagramChannel.class)
            .option(ChannelOption.RECVBUF_ALLOCATOR, new FixedRecvByteBufAllocator(MAX_DATAGRAM))
            .handler(new Reader(remote))
            .bind(local);
    channel = binding.channel();
    binding.addListener(
        bound -> {
          if (!bound.isSuccess()) {
            channel = null;
            fail("cannot listen on " + ends.listen() + ": " + bound.cause().getMessage());
          } else if (!closed) {
            context.iwf().up();
          }
        });
  }

  private void fail(String cause) {
    if (!closed) {
      boolean quick = ++failures <= QUICK_TRIES;
      retry = context.clock().after(quick ? QUICK_RETRY : RETRY, this::open);
      if (!quick) {
        context.iwf().down(cause);
      }
    }
  }

  private final class Reader extends SimpleChannelInboundHandler<DatagramPacket> {
    private final InetSocketAddress trusted;

    Reader(InetSocketAddress trusted) {
      this.trusted = trusted;
    }

    @Override
    protected void channelRead0(ChannelHandlerContext handler, DatagramPacket packet) {
      InetSocketAddress sender = packet.sender();
      if (!sender.getAddress().equals(trusted.getAddress())
          || (sender.getPort() != trusted.getPort() && !ends.anyPeerPort())) {
        context.iwf().count(Fault.STRANGER);
        return;
      }
      try {
        receiver.accept(packet.content().nioBuffer());
      } catch (MalformedException e) {
        context.iwf().count(Fault.MALFORMED);
      }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext handler, Throwable cause) {
      LOG.warn("Radio link {} dropped a datagram: {}", context.config().name(), cause.toString());
    }
  }
}
