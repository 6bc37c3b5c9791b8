package org.tenfour.capture;

import java.io.IOException;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/** The pcap format, with the TCP handshakes and numbers that Wireshark needs to follow a stream. */
final class PcapWriter {
  private static final int MAGIC = 0xA1B2C3D4;
  private static final int VERSION_2_4 = 0x00020004;
  private static final int SNAP_LENGTH = 1 << 18;
  private static final int LINKTYPE_RAW = 101;
  private static final int MAX_SEGMENT = 32_000;
  private static final byte[] EMPTY = {};

  private record Direction(InetSocketAddress from, InetSocketAddress to) {
    Direction back() {
      return new Direction(to, from);
    }
  }

  private final OutputStream out;
  private final Map<Direction, Integer> nextSequence = new HashMap<>();
  private int connections;

  PcapWriter(OutputStream out) throws IOException {
    this.out = out;
    ByteBuffer header = ByteBuffer.allocate(24).putInt(MAGIC).putInt(VERSION_2_4).putLong(0);
    out.write(header.putInt(SNAP_LENGTH).putInt(LINKTYPE_RAW).array());
  }

  void datagram(Instant time, InetSocketAddress from, InetSocketAddress to, byte[] payload)
      throws IOException {
    write(time, IpPackets.udp(from, to, payload));
  }

  void segment(Instant time, InetSocketAddress from, InetSocketAddress to, byte[] payload)
      throws IOException {
    Direction way = new Direction(from, to);
    if (!nextSequence.containsKey(way)) {
      // A new first number tells a later connection between the same ports from a retransmission.
      int first = ++connections * 1_000_003;
      nextSequence.put(way, first);
      nextSequence.put(way.back(), first);
      tcp(time, way, IpPackets.SYN, EMPTY);
      tcp(time, way.back(), IpPackets.SYN | IpPackets.ACK, EMPTY);
      tcp(time, way, IpPackets.ACK, EMPTY);
    }
    for (int at = 0; at < payload.length; at += MAX_SEGMENT) {
      byte[] part = Arrays.copyOfRange(payload, at, Math.min(payload.length, at + MAX_SEGMENT));
      tcp(time, way, IpPackets.PSH | IpPackets.ACK, part);
      tcp(time, way.back(), IpPackets.ACK, EMPTY);
    }
  }

  void closed(Instant time, InetSocketAddress one, InetSocketAddress other) throws IOException {
    Direction way = new Direction(one, other);
    if (nextSequence.containsKey(way)) {
      tcp(time, way, IpPackets.FIN | IpPackets.ACK, EMPTY);
      tcp(time, way.back(), IpPackets.FIN | IpPackets.ACK, EMPTY);
      tcp(time, way, IpPackets.ACK, EMPTY);
      nextSequence.remove(way);
      nextSequence.remove(way.back());
    }
  }

  private void tcp(Instant time, Direction way, int flags, byte[] payload) throws IOException {
    int sequence = nextSequence.getOrDefault(way, 0);
    int ack = (flags & IpPackets.ACK) == 0 ? 0 : nextSequence.getOrDefault(way.back(), 0);
    write(time, IpPackets.tcp(way.from(), way.to(), sequence, ack, flags, payload));
    int control = (flags & (IpPackets.SYN | IpPackets.FIN)) == 0 ? 0 : 1;
    nextSequence.put(way, sequence + payload.length + control);
  }

  private void write(Instant time, byte[] packet) throws IOException {
    ByteBuffer header = ByteBuffer.allocate(16);
    header.putInt((int) time.getEpochSecond()).putInt((int) (time.getNano() / 1000L));
    out.write(header.putInt(packet.length).putInt(packet.length).array());
    out.write(packet);
  }
}
