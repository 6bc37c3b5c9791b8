package org.tenfour.client.voice;

import io.netty.bootstrap.Bootstrap;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFactory;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.channel.FixedRecvByteBufAllocator;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.DatagramPacket;
import io.netty.channel.socket.nio.NioDatagramChannel;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A UDP port that talks to one peer. What arrives before SDP has named the peer is held, since
 * floor messages and voice often beat the 200 OK. Used only on its event loop.
 */
@SuppressWarnings("FutureReturnValueIgnored") // a failed write reaches exceptionCaught
public final class MediaPort {
  private static final Logger LOG = LoggerFactory.getLogger(MediaPort.class);

  /** Five seconds of voice. */
  private static final int MAX_HELD = 250;

  /** Holds a packet of 50 frames. */
  private static final int MAX_DATAGRAM = 4096;

  private record Held(InetSocketAddress sender, ByteBuffer octets) {}

  private final InetSocketAddress local;
  private final DatagramChannel socket;
  private final Channel channel;
  private final List<Held> held = new ArrayList<>();
  private @Nullable InetSocketAddress peer;
  private Consumer<ByteBuffer> receiver = datagram -> {};

  /** Binds a free port. */
  public MediaPort(EventLoop loop, InetAddress address) throws IOException {
    socket =
        DatagramChannel.open(
            address.getAddress().length == 4
                ? StandardProtocolFamily.INET
                : StandardProtocolFamily.INET6);
    try {
      local = (InetSocketAddress) socket.bind(new InetSocketAddress(address, 0)).getLocalAddress();
    } catch (IOException e) {
      socket.close();
      throw e;
    }
    ChannelFactory<Channel> bound = () -> new NioDatagramChannel(socket);
    channel =
        new Bootstrap()
            .group(loop)
            .channelFactory(bound)
            .option(ChannelOption.RECVBUF_ALLOCATOR, new FixedRecvByteBufAllocator(MAX_DATAGRAM))
            .handler(new Reader())
            .register()
            .channel();
  }

  public InetSocketAddress local() {
    return local;
  }

  /** Names the peer, or a new one, and hands over what it has already sent. */
  public void connect(InetSocketAddress newPeer, Consumer<ByteBuffer> newReceiver) {
    peer = newPeer;
    receiver = newReceiver;
    List<Held> early = List.copyOf(held);
    held.clear();
    early.forEach(datagram -> receive(datagram.sender(), datagram.octets()));
  }

  public void send(byte[] datagram) {
    if (peer != null) {
      var packet = new DatagramPacket(Unpooled.wrappedBuffer(datagram), peer);
      channel.writeAndFlush(packet, channel.voidPromise());
    }
  }

  /** Hands over what has arrived and is unread, such as the last voice before a BYE. */
  public void drain() {
    ByteBuffer datagram = ByteBuffer.allocate(MAX_DATAGRAM);
    try {
      for (int i = 0;
          i < MAX_HELD && socket.receive(datagram.clear()) instanceof InetSocketAddress sender;
          i++) {
        receive(sender, datagram.flip());
      }
    } catch (IOException e) {
      LOG.debug("Could not drain {}", local, e);
    }
  }

  public void close() {
    receiver = datagram -> {};
    channel.close();
  }

  private void receive(InetSocketAddress sender, ByteBuffer datagram) {
    if (sender.equals(peer)) {
      receiver.accept(datagram);
    }
  }

  private final class Reader extends SimpleChannelInboundHandler<DatagramPacket> {
    @Override
    protected void channelRead0(ChannelHandlerContext context, DatagramPacket packet) {
      if (peer != null) {
        receive(packet.sender(), packet.content().nioBuffer());
      } else if (held.size() < MAX_HELD) {
        held.add(
            new Held(packet.sender(), ByteBuffer.wrap(ByteBufUtil.getBytes(packet.content()))));
      }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
      LOG.warn("Dropped a datagram on {}: {}", local, cause.toString());
    }
  }
}
