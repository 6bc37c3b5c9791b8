package org.tenfour.media.socket;

import io.netty.channel.ChannelException;
import io.netty.channel.IoEvent;
import io.netty.channel.IoEventLoop;
import io.netty.channel.IoRegistration;
import io.netty.channel.epoll.EpollIoHandle;
import io.netty.channel.epoll.EpollIoOps;
import io.netty.channel.unix.FileDescriptor;
import io.netty.channel.unix.Socket;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.BindException;
import java.net.Inet6Address;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Sockets on Linux. Netty's loop says when one is readable; reading and writing go straight to the
 * system, because Netty's datagram channel allocates for each packet.
 */
final class EpollDriver implements SocketDriver {
  private final IoEventLoop thread;
  private final SendBatch batch;
  private final ByteBuffer inbound = ByteBuffer.allocateDirect(UdpSocket.MAX_DATAGRAM + 1);
  private final long inboundAddress = Libc.addressOf(inbound);

  /** A sockaddr, followed by its length. */
  private final ByteBuffer name = Libc.allocate(Libc.SOCKADDR_SIZE + Integer.BYTES);

  private final long nameAddress = Libc.addressOf(name);
  private final Endpoint source = new Endpoint();

  EpollDriver(IoEventLoop thread, Runnable unsent) {
    this.thread = thread;
    batch = new SendBatch(unsent);
  }

  @Override
  public UdpSocket bind(InetSocketAddress local) throws IOException {
    Socket socket;
    try {
      socket = new Descriptor(local.getAddress() instanceof Inet6Address);
    } catch (ChannelException e) {
      throw new IOException(e.getMessage(), e);
    }
    try {
      socket.setSendBufferSize(SEND_BUFFER_BYTES);
      socket.bind(local);
      return new Handle(socket);
    } catch (IOException e) {
      socket.close();
      throw new BindException(e.getMessage());
    }
  }

  @Override
  public void flush() {
    batch.flush();
  }

  /** A non-blocking UDP socket of a chosen family, which Netty offers only to subclasses. */
  private static final class Descriptor extends Socket {
    Descriptor(boolean v6) {
      super(newSocketDgram0(v6));
    }
  }

  private final class Handle implements UdpSocket, EpollIoHandle {
    private final Socket socket;
    private @Nullable Receiver receiver;
    private @Nullable IoRegistration registration;

    Handle(Socket socket) {
      this.socket = socket;
    }

    @Override
    public void listen(Receiver target) {
      receiver = target;
      registration = thread.register(this).syncUninterruptibly().getNow();
      registration.submit(EpollIoOps.EPOLLIN);
    }

    @Override
    public FileDescriptor fd() {
      return socket;
    }

    @Override
    public void handle(IoRegistration ready, IoEvent event) {
      poll();
    }

    @Override
    public void poll() {
      for (int i = 0; i < READS_PER_TURN && receiver != null; i++) {
        name.putInt(Libc.SOCKADDR_SIZE, Libc.SOCKADDR_SIZE);
        long length =
            Libc.recvfrom(
                socket.intValue(),
                inboundAddress,
                inbound.capacity(),
                0,
                nameAddress,
                nameAddress + Libc.SOCKADDR_SIZE);
        if (length < 0) {
          return;
        }
        Libc.readAddress(name, source);
        MediaLoop.deliver(receiver, source, inbound.clear().limit((int) length));
        batch.flush();
      }
    }

    @Override
    public void send(Endpoint to, ByteBuffer datagram) {
      if (socket.isOpen()) {
        batch.add(socket.intValue(), to, datagram);
      }
    }

    @Override
    public void close() {
      receiver = null;
      if (registration != null) {
        // The descriptor's number may be another socket's by the next flush.
        batch.flush();
        registration.cancel();
      }
      try {
        socket.close();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}
