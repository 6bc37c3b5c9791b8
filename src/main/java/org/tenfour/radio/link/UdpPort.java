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
import io.netty.channel.socket.SocketProtocolFamily;
import io.netty.channel.socket.nio.NioDatagramChannel;
import io.netty.util.NetUtil;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.tenfour.directory.SocketName;
import org.tenfour.directory.UdpEnds;
import org.tenfour.time.Timer;
import org.tenfour.wire.MalformedException;

/**
 * A link's UDP port, which is tried until it opens. It joins a multicast group that it is to listen
 * to.
 */
@SuppressWarnings("FutureReturnValueIgnored") // a failed write reaches exceptionCaught
public final class UdpPort {
  private static final Logger LOG = LoggerFactory.getLogger(UdpPort.class);
  private static final int MAX_DATAGRAM = 8192;

  /** The port of a link that was just replaced is free only after its loop has looked again. */
  private static final int QUICK_TRIES = 5;

  private static final Duration QUICK_RETRY = Duration.ofMillis(20);
  private static final Duration RETRY = Duration.ofSeconds(5);

  /** Called on the link's loop. */
  public interface Owner {
    void opened(InetSocketAddress local, InetSocketAddress peer);

    void failed(String cause);

    /** May throw a {@link MalformedException}, which is counted. */
    void received(InetSocketAddress sender, ByteBuffer datagram);
  }

  /** How packets leave. The interface, by name or address, and the TTL are for multicast. */
  public record Options(int dscp, String networkInterface, int ttl) {
    public static Options unicast(int dscp) {
      return new Options(dscp, "", 0);
    }
  }

  private final LinkType.Context context;
  private final UdpEnds ends;
  private final Options options;
  private final Owner owner;
  private @Nullable Channel channel;
  private Timer retry = Timer.STOPPED;
  private int failures;
  private boolean closed;

  public UdpPort(LinkType.Context context, UdpEnds ends, Options options, Owner owner) {
    this.context = context;
    this.ends = ends;
    this.options = options;
    this.owner = owner;
  }

  /** Names are looked up off the loop. */
  public void open() {
    CompletableFuture.supplyAsync(() -> List.of(resolve(ends.listen()), resolve(ends.peer())))
        .thenAcceptAsync(both -> bind(both.get(0), both.get(1)), context.loop());
  }

  public void send(byte[] datagram, InetSocketAddress to) {
    if (channel != null) {
      channel.writeAndFlush(
          new DatagramPacket(Unpooled.wrappedBuffer(datagram), to), channel.voidPromise());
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
    boolean joins = local.getAddress().isMulticastAddress();
    boolean multicast = joins || remote.getAddress().isMulticastAddress();
    NetworkInterface via = multicast ? networkInterface() : null;
    if (multicast && via == null) {
      fail(
          "multicast needs a network interface, and there is none called '"
              + options.networkInterface()
              + "'");
      return;
    }
    // A socket of both families would set neither the DSCP nor the TTL of IPv4 everywhere.
    boolean six =
        local.getAddress() instanceof Inet6Address || remote.getAddress() instanceof Inet6Address;
    SocketProtocolFamily family = six ? SocketProtocolFamily.INET6 : SocketProtocolFamily.INET;
    io.netty.channel.ChannelFactory<NioDatagramChannel> sockets =
        () -> new NioDatagramChannel(family);
    Bootstrap bootstrap =
        new Bootstrap()
            .group(context.loop())
            .channelFactory(sockets)
            .option(ChannelOption.RECVBUF_ALLOCATOR, new FixedRecvByteBufAllocator(MAX_DATAGRAM))
            .option(ChannelOption.IP_TOS, options.dscp() << 2)
            .option(ChannelOption.SO_REUSEADDR, joins)
            .handler(new Reader());
    if (via != null) {
      bootstrap
          .option(ChannelOption.IP_MULTICAST_IF, via)
          .option(ChannelOption.IP_MULTICAST_TTL, options.ttl());
    }
    ChannelFuture binding = bootstrap.bind(local);
    channel = binding.channel();
    binding.addListener(
        bound -> {
          if (joins && bound.isSuccess()) {
            ((NioDatagramChannel) binding.channel())
                .joinGroup(local, via)
                .addListener(joined -> settle(joined.cause(), local, remote));
          } else {
            settle(bound.cause(), local, remote);
          }
        });
  }

  private @Nullable NetworkInterface networkInterface() {
    InetAddress address = NetUtil.createInetAddressFromIpAddressString(options.networkInterface());
    try {
      return address == null
          ? NetworkInterface.getByName(options.networkInterface())
          : NetworkInterface.getByInetAddress(address);
    } catch (SocketException e) {
      return null;
    }
  }

  private void settle(
      @Nullable Throwable failure, InetSocketAddress local, InetSocketAddress remote) {
    if (failure != null) {
      if (channel != null && channel.isRegistered()) {
        channel.close();
      }
      channel = null;
      fail(
          "cannot listen on "
              + ends.listen()
              + ": "
              + Objects.requireNonNullElse(failure.getMessage(), failure.toString()));
    } else if (!closed) {
      owner.opened(local, remote);
    }
  }

  private void fail(String cause) {
    if (!closed) {
      boolean quick = ++failures <= QUICK_TRIES;
      retry = context.clock().after(quick ? QUICK_RETRY : RETRY, this::open);
      if (!quick) {
        owner.failed(cause);
      }
    }
  }

  private final class Reader extends SimpleChannelInboundHandler<DatagramPacket> {
    @Override
    protected void channelRead0(ChannelHandlerContext handler, DatagramPacket packet) {
      try {
        owner.received(packet.sender(), packet.content().nioBuffer());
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
