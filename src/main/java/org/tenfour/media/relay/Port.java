package org.tenfour.media.relay;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.tenfour.floor.FloorPolicy;
import org.tenfour.media.relay.MediaPlane.Context;
import org.tenfour.media.relay.PortPool.Lease;
import org.tenfour.media.socket.Endpoint;
import org.tenfour.media.socket.UdpSocket;
import org.tenfour.time.Timer;

/** One socket of a call, with the addresses that it serves and the datagrams that came too soon. */
final class Port {
  /** How far a leg's first packets may be ahead of the SIP message that makes it join. */
  static final Duration JOIN_WAIT = Duration.ofSeconds(1);

  static final int MAX_HELD = 128;

  /** Makes sense of datagrams. */
  interface Reader {
    Fate read(Port port, Endpoint from, ByteBuffer datagram);
  }

  private static final class Held {
    final Endpoint from;
    final ByteBuffer datagram;
    final Drop reason;
    Timer expiry = Timer.STOPPED;

    Held(Endpoint from, ByteBuffer datagram, Drop reason) {
      this.from = from.copy();
      this.datagram = ByteBuffer.allocate(datagram.remaining()).put(datagram).flip();
      this.reason = reason;
    }
  }

  private final Context context;
  private final Lease lease;
  private final Routes routes;
  private final List<Held> held = new ArrayList<>();
  private final AtomicInteger expected = new AtomicInteger();
  private Reader reader = (port, from, datagram) -> Fate.SETTLED;

  Port(Context context, Lease lease) {
    this.context = context;
    this.lease = lease;
    routes = new Routes(context.meters(), context.clock(), () -> expected.get() > 0);
  }

  int number() {
    return lease.address().getPort();
  }

  Routes routes() {
    return routes;
  }

  void listen(Reader target) {
    reader = target;
    lease.socket().listen(this::received);
  }

  void expect(int more) {
    expected.addAndGet(more);
  }

  void poll() {
    lease.socket().poll();
  }

  void send(Route route, ByteBuffer datagram) {
    Endpoint to = route.address;
    if (to == null
        || !to.isUnicast()
        || (context.pool().isOwn(to) && !route.end.remote().internal())) {
      context.meters().dropped(Drop.UNROUTABLE);
      return;
    }
    if (context.capture().enabled()) {
      context.capture().datagram(lease.address(), to.address(), datagram);
    }
    context.meters().sent.increment();
    lease.socket().send(to, datagram);
  }

  /** Offers the held datagrams again, after a join or a grant. */
  void retryHeld() {
    for (Held one : List.copyOf(held)) {
      if (reader.read(this, one.from, one.datagram) == Fate.SETTLED) {
        one.expiry.cancel();
        held.remove(one);
      }
    }
  }

  void close() {
    List.copyOf(held).forEach(this::giveUp);
    context.pool().release(lease);
  }

  private void received(Endpoint from, ByteBuffer datagram) {
    if (context.capture().enabled()) {
      context.capture().datagram(from.address(), lease.address(), datagram);
    }
    Fate fate = Fate.SETTLED;
    if (datagram.remaining() > UdpSocket.MAX_DATAGRAM) {
      context.meters().dropped(Drop.MALFORMED);
    } else {
      fate = reader.read(this, from, datagram);
    }
    if (fate == Fate.EARLY) {
      hold(from, datagram, FloorPolicy.GRACE, Drop.NOT_PERMITTED);
    } else if (fate == Fate.UNCLAIMED && expected.get() > 0) {
      hold(from, datagram, JOIN_WAIT, Drop.STRANGER);
    } else if (fate == Fate.UNCLAIMED) {
      context.meters().dropped(Drop.STRANGER);
    }
    context.meters().received.increment();
  }

  private void hold(Endpoint from, ByteBuffer datagram, Duration patience, Drop reason) {
    if (held.size() == MAX_HELD) {
      context.meters().dropped(reason);
      return;
    }
    Held one = new Held(from, datagram, reason);
    one.expiry = context.clock().after(patience, () -> giveUp(one));
    held.add(one);
  }

  private void giveUp(Held one) {
    one.expiry.cancel();
    held.remove(one);
    context.meters().dropped(one.reason);
  }
}
