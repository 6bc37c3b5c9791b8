package org.tenfour.media.relay;

import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicIntegerArray;
import org.tenfour.media.MediaUnavailableException;
import org.tenfour.media.socket.Endpoint;
import org.tenfour.media.socket.MediaLoop;
import org.tenfour.media.socket.UdpSocket;
import org.tenfour.settings.Keys;
import org.tenfour.settings.PortRange;
import org.tenfour.settings.Settings;

/**
 * The even ports of the range; clients send RTCP to the odd ones. The port that has been free the
 * longest goes first, so that stragglers of an old call do not reach a new one.
 */
final class PortPool {
  /** A bound socket, and its address as peers see it. */
  record Lease(UdpSocket socket, InetSocketAddress address) {}

  private final PortRange range;
  private final InetAddress bind;
  private final InetAddress shown;
  private final List<Endpoint> ownHosts = new ArrayList<>();
  private final Queue<Integer> free = new ConcurrentLinkedQueue<>();
  private final AtomicIntegerArray leased = new AtomicIntegerArray(1 << 15);
  private final int size;
  private final MediaMeters meters;

  PortPool(Settings settings, MediaMeters meters) throws SocketException {
    this.meters = meters;
    range = settings.get(Keys.MEDIA_PORTS);
    bind = settings.get(Keys.BIND);
    shown = bind.isAnyLocalAddress() ? settings.advertised() : bind;
    for (int port = range.first() + range.first() % 2; port <= range.last(); port += 2) {
      free.add(port);
    }
    size = free.size();
    ownHosts.add(Endpoint.of(bind));
    ownHosts.add(Endpoint.of(settings.advertised()));
    if (bind.isAnyLocalAddress()) {
      NetworkInterface.networkInterfaces()
          .flatMap(NetworkInterface::inetAddresses)
          .forEach(host -> ownHosts.add(Endpoint.of(host)));
    }
  }

  Lease lease(MediaLoop loop) throws MediaUnavailableException {
    String obstacle = "";
    for (int tries = 0; tries < size; tries++) {
      Integer port = free.poll();
      if (port == null) {
        break;
      }
      try {
        UdpSocket socket = loop.bind(new InetSocketAddress(bind, port));
        leased.set(port / 2, 1);
        meters.ports.incrementAndGet();
        return new Lease(socket, new InetSocketAddress(shown, port));
      } catch (BindException e) {
        free.add(port);
        obstacle = " (" + e.getMessage() + ")";
      } catch (IOException e) {
        free.add(port);
        meters.refused.increment();
        throw new MediaUnavailableException("cannot open a media socket: " + e.getMessage(), e);
      }
    }
    meters.refused.increment();
    throw new MediaUnavailableException("no media port is free in " + range + obstacle);
  }

  void release(Lease lease) {
    int port = lease.address().getPort();
    lease.socket().close();
    leased.set(port / 2, 0);
    free.add(port);
    meters.ports.decrementAndGet();
  }

  /** True when a packet sent there would come back to one of these sockets. */
  boolean isOwn(Endpoint target) {
    if (target.port() % 2 != 0 || leased.get(target.port() / 2) == 0) {
      return false;
    }
    for (int i = 0; i < ownHosts.size(); i++) {
      if (ownHosts.get(i).sameHost(target)) {
        return true;
      }
    }
    return bind.isAnyLocalAddress() && target.isLoopback();
  }
}
