package org.tenfour.lab;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Arrays;

/** A UDP socket on loopback, for voice or floor control. */
public final class Port implements AutoCloseable {
  private final DatagramSocket socket;

  public Port(String host) {
    try {
      socket = new DatagramSocket(new InetSocketAddress(host, 0));
      socket.setSoTimeout((int) Lab.PATIENCE.toMillis());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public int number() {
    return socket.getLocalPort();
  }

  public void send(byte[] bytes, int serverPort) {
    try {
      socket.send(
          new DatagramPacket(bytes, bytes.length, InetAddress.getLoopbackAddress(), serverPort));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public byte[] receive() {
    try {
      DatagramPacket packet = new DatagramPacket(new byte[8192], 8192);
      socket.receive(packet);
      return Arrays.copyOf(packet.getData(), packet.getLength());
    } catch (IOException e) {
      throw new UncheckedIOException("Nothing came to port " + number(), e);
    }
  }

  @Override
  public void close() {
    socket.close();
  }
}
