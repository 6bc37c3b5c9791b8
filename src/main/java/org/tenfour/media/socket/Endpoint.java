package org.tenfour.media.socket;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * An IP address and port as plain numbers, with IPv4 mapped into IPv6. A socket reuses one for the
 * source of every datagram, so a receiver that keeps it takes a {@link #copy}.
 */
public final class Endpoint {
  static final long V4_PREFIX = 0xFFFFL << 32;

  private long high;
  private long low;
  private int port;
  private @Nullable InetSocketAddress address;

  Endpoint() {}

  public static Endpoint of(InetSocketAddress address) {
    Endpoint endpoint = new Endpoint();
    endpoint.set(address);
    return endpoint;
  }

  public static Endpoint of(InetAddress host) {
    return of(new InetSocketAddress(host, 0));
  }

  public Endpoint copy() {
    Endpoint copy = new Endpoint();
    copy.set(high, low, port);
    return copy;
  }

  public int port() {
    return port;
  }

  public boolean sameHost(Endpoint other) {
    return high == other.high && low == other.low;
  }

  public boolean isLoopback() {
    return isV4() ? (int) low >>> 24 == 127 : high == 0 && low == 1;
  }

  /** False for port 0, and for the unspecified, multicast and broadcast addresses. */
  public boolean isUnicast() {
    if (isV4()) {
      return port != 0 && (int) low != 0 && (int) low >>> 24 < 224;
    }
    return port != 0 && (high != 0 || low != 0) && high >>> 56 != 0xFF;
  }

  /** Allocates the first time. */
  public InetSocketAddress address() {
    if (address == null) {
      try {
        byte[] octets = ByteBuffer.allocate(16).putLong(high).putLong(low).array();
        address = new InetSocketAddress(InetAddress.getByAddress(octets), port);
      } catch (UnknownHostException e) {
        throw new IllegalStateException("16 octets are an address", e);
      }
    }
    return address;
  }

  boolean isV4() {
    return high == 0 && (low & ~0xFFFFFFFFL) == V4_PREFIX;
  }

  long high() {
    return high;
  }

  long low() {
    return low;
  }

  void set(long newHigh, long newLow, int newPort) {
    high = newHigh;
    low = newLow;
    port = newPort;
    address = null;
  }

  void set(InetSocketAddress value) {
    if (value.equals(address)) {
      return;
    }
    ByteBuffer octets = ByteBuffer.wrap(value.getAddress().getAddress());
    if (octets.capacity() == 4) {
      set(0, V4_PREFIX | Integer.toUnsignedLong(octets.getInt()), value.getPort());
    } else {
      set(octets.getLong(), octets.getLong(), value.getPort());
    }
    address = value;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Endpoint that && sameHost(that) && port == that.port;
  }

  @Override
  public int hashCode() {
    return Long.hashCode(high * 31 + low) * 65_599 + port;
  }
}
