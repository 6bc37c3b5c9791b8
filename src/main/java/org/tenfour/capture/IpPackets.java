package org.tenfour.capture;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;

/** Puts the IP and UDP or TCP headers back around a payload. */
final class IpPackets {
  static final int FIN = 0x01;
  static final int SYN = 0x02;
  static final int PSH = 0x08;
  static final int ACK = 0x10;

  private static final int TCP = 6;
  private static final int UDP = 17;
  private static final int HOPS = 64;

  private IpPackets() {}

  static byte[] udp(InetSocketAddress from, InetSocketAddress to, byte[] payload) {
    ByteBuffer udp = ByteBuffer.allocate(8 + payload.length);
    udp.putInt(ports(from, to));
    udp.putShort((short) udp.capacity()).putShort((short) 0).put(payload);
    return ip(from.getAddress(), to.getAddress(), UDP, udp.array(), 6);
  }

  static byte[] tcp(
      InetSocketAddress from,
      InetSocketAddress to,
      int sequence,
      int ack,
      int flags,
      byte[] payload) {
    ByteBuffer tcp = ByteBuffer.allocate(20 + payload.length);
    tcp.putInt(ports(from, to)).putInt(sequence).putInt(ack);
    tcp.put((byte) (5 << 4)).put((byte) flags).putShort((short) 0xFFFF).putInt(0).put(payload);
    return ip(from.getAddress(), to.getAddress(), TCP, tcp.array(), 16);
  }

  private static int ports(InetSocketAddress from, InetSocketAddress to) {
    return from.getPort() << 16 | to.getPort();
  }

  private static byte[] ip(
      InetAddress from, InetAddress to, int protocol, byte[] body, int checksumAt) {
    int length = body.length;
    boolean v4 = from.getAddress().length == 4 && to.getAddress().length == 4;
    byte[] source = v4 ? from.getAddress() : asV6(from);
    byte[] target = v4 ? to.getAddress() : asV6(to);
    short sum = checksum(sum(source) + sum(target) + protocol + length + sum(body));
    ByteBuffer.wrap(body).putShort(checksumAt, sum == 0 && protocol == UDP ? (short) 0xFFFF : sum);

    ByteBuffer packet = ByteBuffer.allocate((v4 ? 20 : 40) + length);
    if (v4) {
      packet.putShort((short) 0x4500).putShort((short) packet.capacity()).putInt(0x4000);
      packet.put((byte) HOPS).put((byte) protocol).putShort((short) 0).put(source).put(target);
      packet.putShort(10, checksum(sum(packet.array())));
    } else {
      packet.putInt(6 << 28).putShort((short) length).put((byte) protocol).put((byte) HOPS);
      packet.put(source).put(target);
    }
    return packet.put(body).array();
  }

  private static byte[] asV6(InetAddress address) {
    byte[] octets = address.getAddress();
    return octets.length == 16
        ? octets
        : ByteBuffer.allocate(16).putLong(0).putInt(0xFFFF).put(octets).array();
  }

  private static long sum(byte[] octets) {
    long sum = 0;
    for (int i = 0; i < octets.length; i++) {
      sum += (octets[i] & 0xFF) << (i % 2 == 0 ? 8 : 0);
    }
    return sum;
  }

  /** RFC 1071. */
  private static short checksum(long sum) {
    long folded = sum;
    while (folded > 0xFFFF) {
      folded = (folded & 0xFFFF) + (folded >> 16);
    }
    return (short) ~folded;
  }
}
