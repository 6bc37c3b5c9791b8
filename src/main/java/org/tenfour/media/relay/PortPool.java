package org.tenfour.media.relay;

import java.io.IOException;
import java.net.BindException;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicIntegerArray;
import org.jspecify.annotations.Nullable;
import org.tenfour.media.MediaUnavailableException;
import org.tenfour.media.socket.Endpoint;
import org.tenfour.media.socket.MediaLoop;
import org.tenfour.media.socket.UdpSocket;
import org.tenfour.settings.Keys;
import org.tenfour.settings.PortRange;
import org.tenfour.settings.Settings;

/**
 * The even ports of the range; clients send RTCP to the odd ones. A port is drawn at random, so
 * that a stranger cannot foresee it, from the half that has been free the longest, so that
 * stragglers of an old call do not reach a new one.
 */
final class PortPool {
  /** A bound socket, and its address as peers see it. */
  record Lease(UdpSocket socket, InetSocketAddress address) {}

  private final PortRange range;
  private final InetAddress bind;
  private final InetAddress shown;
  private final InetAddress inside;
  private final List<Endpoint> ownHosts = new ArrayList<>();
  private final Random random = new SecureRandom();
  private final List<Integer> free = new ArrayList<>();
  private final AtomicIntegerArray leased = new AtomicIntegerArray(1 << 15);
  private final MediaMeters meters;

  PortPool(Settings settings, MediaMeters meters) throws SocketException {
    this.meters = meters;
    range = settings.get(Keys.MEDIA_PORTS);
    bind = settings.get(Keys.BIND);
    shown = bind.isAnyLocalAddress() ? settings.advertised() : bind;
    String loopback = bind instanceof Inet6Address ? "::1" : "127.0.0.1";
    inside = bind.isAnyLocalAddress() ? new InetSocketAddress(loopback, 0).getAddress() : bind;
    for (int port = range.first() + range.first() % 2; port <= range.last(); port += 2) {
      free.add(port);
    }
    Collections.shuffle(free, random);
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
    List<Integer> failed = new ArrayList<>();
    try {
      for (Integer port = draw(); port != null; port = draw()) {
        try {
          UdpSocket socket = loop.bind(new InetSocketAddress(bind, port));
          leased.set(port / 2, 1);
          meters.ports.incrementAndGet();
          return new Lease(socket, new InetSocketAddress(shown, port));
        } catch (BindException e) {
          failed.add(port);
          obstacle = " (" + e.getMessage() + ")";
        } catch (IOException e) {
          failed.add(port);
          meters.refused.increment();
          throw new MediaUnavailableException("cannot open a media socket: " + e.getMessage(), e);
        }
      }
    } finally {
      failed.forEach(this::putBack);
    }
    meters.refused.increment();
    throw new MediaUnavailableException("no media port is free in " + range + obstacle);
  }

  void release(Lease lease) {
    int port = lease.address().getPort();
    lease.socket().close();
    leased.set(port / 2, 0);
    putBack(port);
    meters.ports.decrementAndGet();
  }

  private synchronized @Nullable Integer draw() {
    return free.isEmpty() ? null : free.remove(random.nextInt(Math.max(1, free.size() / 2)));
  }

  private synchronized void putBack(int port) {
    free.add(port);
  }

  /** Where these sockets reach one of them, and what that one sees as their host. */
  InetSocketAddress inside(int port) {
    return new InetSocketAddress(inside, port);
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
