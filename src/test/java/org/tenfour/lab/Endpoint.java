package org.tenfour.lab;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BiConsumer;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLServerSocket;

/** A SIP port on loopback that listens and dials, as a server does. It reads all the time. */
final class Endpoint implements Closeable {
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

  /** One way to the server. */
  interface Way {
    void write(byte[] bytes) throws IOException;
  }

  private interface Reading {
    void next() throws IOException;
  }

  private final InetSocketAddress server;
  private final SSLContext tls;
  private final BiConsumer<Sip, Way> receiver;
  private final Set<Socket> connections = ConcurrentHashMap.newKeySet();
  private final List<Thread> readers = new CopyOnWriteArrayList<>();
  private DatagramSocket datagrams;
  private ServerSocket listener;
  private Socket dialled;

  /** The context is null except on TLS. */
  Endpoint(Lab lab, String transport, int port, SSLContext tls, BiConsumer<Sip, Way> receiver)
      throws IOException {
    this.tls = tls;
    this.receiver = receiver;
    server = new InetSocketAddress(LOOPBACK, lab.port(tls == null ? "sip.port" : "sip.tls.port"));
    if (transport.equals("UDP")) {
      datagrams = new DatagramSocket(port, LOOPBACK);
      repeat(this::readDatagram, datagrams);
      return;
    }
    listener =
        tls == null
            ? new ServerSocket(port, 50, LOOPBACK)
            : tls.getServerSocketFactory().createServerSocket(port, 50, LOOPBACK);
    if (listener instanceof SSLServerSocket secure) {
      secure.setNeedClientAuth(true);
    }
    repeat(() -> serve(listener.accept()), listener);
  }

  /** Over TCP and TLS, on a connection of its own. */
  synchronized void send(byte[] bytes) throws IOException {
    if (datagrams != null) {
      datagrams.send(new DatagramPacket(bytes, bytes.length, server));
      return;
    }
    if (dialled == null || dialled.isClosed()) {
      dialled =
          tls == null
              ? new Socket(LOOPBACK, server.getPort())
              : tls.getSocketFactory().createSocket(LOOPBACK, server.getPort());
      serve(dialled);
    }
    dialled.getOutputStream().write(bytes);
  }

  private void readDatagram() throws IOException {
    DatagramPacket packet = new DatagramPacket(new byte[65535], 65535);
    datagrams.receive(packet);
    receiver.accept(
        Sip.parse(new String(packet.getData(), 0, packet.getLength(), UTF_8)), this::send);
  }

  private void serve(Socket socket) throws IOException {
    connections.add(socket);
    socket.setTcpNoDelay(true);
    InputStream in = new BufferedInputStream(socket.getInputStream());
    repeat(
        () -> receiver.accept(Sip.read(in), bytes -> socket.getOutputStream().write(bytes)),
        socket);
  }

  private void repeat(Reading reading, Closeable source) {
    Thread reader =
        new Thread(
            () -> {
              try (source) {
                while (true) {
                  reading.next();
                }
              } catch (IOException closed) {
                connections.remove(source);
              }
            },
            "lab-partner");
    reader.setDaemon(true);
    readers.add(reader);
    reader.start();
  }

  int connections() {
    return connections.size();
  }

  void dropConnections() throws IOException {
    for (Socket socket : connections) {
      socket.close();
    }
  }

  /** A port is free again only when its reader has let go of it. */
  @Override
  public void close() throws IOException {
    (datagrams != null ? datagrams : listener).close();
    Lab.eventually()
        .until(
            () -> {
              dropConnections();
              return readers.stream().noneMatch(Thread::isAlive);
            });
  }
}
