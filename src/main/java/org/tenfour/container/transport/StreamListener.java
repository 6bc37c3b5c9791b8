package org.tenfour.container.transport;

import io.netty.bootstrap.Bootstrap;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.channel.socket.SocketChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.handler.ssl.SslHandler;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.tenfour.wire.sip.Flow;
import org.tenfour.wire.sip.Transport;

/**
 * SIP over TCP or TLS. Only configured addresses are dialled: a client is reached on the connection
 * that it opened.
 */
@SuppressWarnings("FutureReturnValueIgnored") // a socket that fails is closed, and that is noticed
final class StreamListener extends Listener {
  private static final int MAX_CONNECTIONS = 50_000;

  /** A peer that leaves this much unread has stopped reading, and is disconnected. */
  private static final int MAX_UNSENT_BYTES = 4 << 20;

  private final Map<InetSocketAddress, PeerChannel> connections = new ConcurrentHashMap<>();
  private final AtomicLong serial = new AtomicLong();

  StreamListener(SipTransport shared, Transport kind, int port) {
    super(shared, kind, port);
  }

  @Override
  ChannelFuture bind(InetSocketAddress address) {
    return new ServerBootstrap()
        .group(shared.loops())
        .channel(NioServerSocketChannel.class)
        .option(ChannelOption.SO_BACKLOG, 1024)
        .childOption(ChannelOption.TCP_NODELAY, true)
        .childOption(ChannelOption.SO_KEEPALIVE, true)
        .childOption(
            ChannelOption.WRITE_BUFFER_WATER_MARK,
            new WriteBufferWaterMark(MAX_UNSENT_BYTES, MAX_UNSENT_BYTES))
        .childHandler(
            new ChannelInitializer<SocketChannel>() {
              @Override
              protected void initChannel(SocketChannel socket) {
                accept(socket);
              }
            })
        .bind(address);
  }

  /** From the bind address, by which the other side knows this server. */
  ChannelFuture connect(InetSocketAddress remote) {
    return new Bootstrap()
        .group(shared.loops())
        .channel(NioSocketChannel.class)
        .option(ChannelOption.TCP_NODELAY, true)
        .option(ChannelOption.SO_KEEPALIVE, true)
        .option(
            ChannelOption.WRITE_BUFFER_WATER_MARK,
            new WriteBufferWaterMark(MAX_UNSENT_BYTES, MAX_UNSENT_BYTES))
        .handler(new ChannelInboundHandlerAdapter())
        .connect(remote, new InetSocketAddress(shared.bindAddress(), 0));
  }

  private void accept(SocketChannel socket) {
    if (connections.size() >= MAX_CONNECTIONS) {
      shared.inbox().count("too-many-connections");
      socket.close();
      return;
    }
    if (kind == Transport.TLS) {
      socket.pipeline().addLast(new SslHandler(shared.tls().accepting()));
    }
    InetSocketAddress remote = socket.remoteAddress();
    Connection connection =
        new Connection(
            this, socket, new Flow(kind, remote, serial.incrementAndGet()), message -> {});
    connections.put(remote, connection.peer());
    socket.closeFuture().addListener(closed -> connections.remove(remote, connection.peer()));
    socket.pipeline().addLast(connection);
  }

  int connectionCount() {
    return connections.size();
  }

  @Override
  PeerChannel channelTo(InetSocketAddress peer) {
    // Over TCP, a server that dials from its own port is reached on that connection.
    PeerChannel open =
        shared
            .dialler(kind, peer)
            .filter(dialler -> kind == Transport.TLS || !connections.containsKey(peer))
            .map(dialler -> dialler.channel(this))
            .orElseGet(() -> connections.get(peer));
    return open != null
        ? open
        : new PeerChannel(
            this,
            new Flow(kind, peer, 0),
            bytes -> {
              throw new IOException("No connection from " + peer);
            });
  }

  @Override
  boolean isOpen(Flow flow) {
    PeerChannel open = connections.get(flow.remote());
    return open != null && open.flow().equals(flow);
  }
}
