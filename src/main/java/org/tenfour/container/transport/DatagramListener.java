package org.tenfour.container.transport;

import io.netty.bootstrap.Bootstrap;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOption;
import io.netty.channel.FixedRecvByteBufAllocator;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.DatagramPacket;
import io.netty.channel.socket.nio.NioDatagramChannel;
import io.netty.util.ByteProcessor;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;
import org.tenfour.wire.sip.Flow;
import org.tenfour.wire.sip.Transport;

/** SIP over UDP. */
@SuppressWarnings("FutureReturnValueIgnored") // a socket that fails is closed, and that is noticed
final class DatagramListener extends Listener {
  private static final int SOCKET_BUFFER_BYTES = 4 << 20;

  private volatile @Nullable Channel channel;

  DatagramListener(SipTransport shared, int port) {
    super(shared, Transport.UDP, port);
  }

  @Override
  ChannelFuture bind(InetSocketAddress address) {
    return new Bootstrap()
        .group(shared.loops())
        .channel(NioDatagramChannel.class)
        .option(ChannelOption.SO_RCVBUF, SOCKET_BUFFER_BYTES)
        .option(ChannelOption.SO_SNDBUF, SOCKET_BUFFER_BYTES)
        .option(
            ChannelOption.RECVBUF_ALLOCATOR, new FixedRecvByteBufAllocator(RawMessage.MAX_BYTES))
        .handler(new Receiver())
        .bind(address);
  }

  @Override
  PeerChannel channelTo(InetSocketAddress peer) {
    return new PeerChannel(this, new Flow(kind, peer, 0), bytes -> send(bytes, peer));
  }

  @Override
  boolean isOpen(Flow flow) {
    return true;
  }

  private void send(byte[] bytes, InetSocketAddress peer) throws IOException {
    Channel socket = channel;
    if (socket == null) {
      throw new IOException("The UDP socket is not open");
    }
    shared.capture().datagram(local(), peer, ByteBuffer.wrap(bytes));
    socket.writeAndFlush(
        new DatagramPacket(Unpooled.wrappedBuffer(bytes), peer), socket.voidPromise());
  }

  private final class Receiver extends SimpleChannelInboundHandler<DatagramPacket> {
    @Override
    public void handlerAdded(ChannelHandlerContext context) {
      channel = context.channel();
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, DatagramPacket packet) {
      ByteBuf content = packet.content();
      int start =
          content.forEachByte((ByteProcessor) b -> b == '\r' || b == '\n' || b == ' ' || b == 0);
      if (start < 0 || packet.sender().equals(local())) {
        return; // a keep-alive, or a forgery that the stack would answer to itself
      }
      byte[] bytes = ByteBufUtil.getBytes(content, start, content.writerIndex() - start);
      shared.capture().datagram(packet.sender(), local(), ByteBuffer.wrap(bytes));
      shared.inbox().receive(new RawMessage(bytes), channelTo(packet.sender()));
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
      shared.inbox().count("socket-error");
    }
  }
}
