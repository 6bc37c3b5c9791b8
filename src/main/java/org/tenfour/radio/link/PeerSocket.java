package org.tenfour.radio.link;

import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.tenfour.directory.UdpEnds;

/** A link's UDP port that hears its peer alone. The link is up while it is open. */
public final class PeerSocket {
  private final LinkListener iwf;
  private final UdpEnds ends;
  private final Consumer<ByteBuffer> receiver;
  private final UdpPort port;
  private @Nullable InetSocketAddress peer;

  /** The receiver may throw a {@link MalformedException}, which is counted. */
  public PeerSocket(LinkType.Context context, UdpEnds ends, Consumer<ByteBuffer> receiver) {
    iwf = context.iwf();
    this.ends = ends;
    this.receiver = receiver;
    port = new UdpPort(context, ends, UdpPort.Options.unicast(0), new Guard());
  }

  /** Whether a datagram comes from where the peer listens, or from its host if that will do. */
  public static boolean isFrom(InetSocketAddress sender, InetSocketAddress peer, boolean anyPort) {
    return sender.getAddress().equals(peer.getAddress())
        && (anyPort || sender.getPort() == peer.getPort());
  }

  public void open() {
    port.open();
  }

  public void send(byte[] datagram) {
    if (peer != null) {
      port.send(datagram, peer);
    }
  }

  public void close() {
    port.close();
  }

  private final class Guard implements UdpPort.Owner {
    @Override
    public void opened(InetSocketAddress local, InetSocketAddress remote) {
      peer = remote;
      iwf.up();
    }

    @Override
    public void failed(String cause) {
      iwf.down(cause);
    }

    @Override
    public void received(InetSocketAddress sender, ByteBuffer datagram) {
      if (peer != null && isFrom(sender, peer, ends.anyPeerPort())) {
        receiver.accept(datagram);
      } else {
        iwf.count(Fault.STRANGER);
      }
    }
  }
}
