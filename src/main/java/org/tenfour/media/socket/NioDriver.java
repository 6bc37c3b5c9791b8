package org.tenfour.media.socket;

import io.netty.channel.IoEventLoop;
import io.netty.channel.IoRegistration;
import io.netty.channel.nio.NioIoOps;
import io.netty.channel.nio.NioSelectableChannelIoHandle;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.Inet6Address;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.UnsupportedAddressTypeException;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Sockets on any system, at one system call for each datagram. */
final class NioDriver implements SocketDriver {
  private final IoEventLoop thread;
  private final Runnable unsent;
  private final ByteBuffer inbound = ByteBuffer.allocateDirect(UdpSocket.MAX_DATAGRAM + 1);
  private final Endpoint source = new Endpoint();

  NioDriver(IoEventLoop thread, Runnable unsent) {
    this.thread = thread;
    this.unsent = unsent;
  }

  @Override
  public UdpSocket bind(InetSocketAddress local) throws IOException {
    boolean v6 = local.getAddress() instanceof Inet6Address;
    DatagramChannel channel =
        DatagramChannel.open(v6 ? StandardProtocolFamily.INET6 : StandardProtocolFamily.INET);
    try {
      channel.configureBlocking(false);
      channel.setOption(StandardSocketOptions.SO_SNDBUF, SEND_BUFFER_BYTES).bind(local);
      return new Handle(channel);
    } catch (IOException e) {
      channel.close();
      throw e;
    }
  }

  @Override
  public void flush() {}

  private final class Handle extends NioSelectableChannelIoHandle<DatagramChannel>
      implements UdpSocket {
    private final DatagramChannel channel;
    private @Nullable Receiver receiver;
    private @Nullable IoRegistration registration;

    Handle(DatagramChannel channel) {
      super(channel);
      this.channel = channel;
    }

    @Override
    public void listen(Receiver target) {
      receiver = target;
      registration = thread.register(this).syncUninterruptibly().getNow();
      registration.submit(NioIoOps.READ);
    }

    @Override
    protected void handle(DatagramChannel ready, SelectionKey key) {
      poll();
    }

    @Override
    public void poll() {
      try {
        for (int i = 0; i < READS_PER_TURN && receiver != null; i++) {
          if (!(channel.receive(inbound.clear()) instanceof InetSocketAddress from)) {
            return;
          }
          source.set(from);
          MediaLoop.deliver(receiver, source, inbound.flip());
        }
      } catch (IOException e) {
        LoggerFactory.getLogger(NioDriver.class).debug("A media socket could not be read", e);
      }
    }

    @Override
    public void send(Endpoint to, ByteBuffer datagram) {
      int position = datagram.position();
      try {
        if (channel.send(datagram, to.address()) == 0) {
          unsent.run();
        }
      } catch (IOException | UnsupportedAddressTypeException e) {
        unsent.run();
      }
      datagram.position(position);
    }

    @Override
    public void close() {
      receiver = null;
      if (registration != null) {
        registration.cancel();
      }
      try {
        channel.close();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}
