package org.tenfour.lab;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.CertificateFactory;
import java.util.ArrayDeque;
import java.util.HashSet;
import java.util.Queue;
import java.util.Set;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;

/** One socket to the server's SIP port. It reads only when asked to. */
public final class Link implements Closeable {
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

  public final String transport;
  private final Set<String> seen = new HashSet<>();
  private final Queue<Sip> sorted = new ArrayDeque<>();
  private DatagramSocket datagrams;
  private Socket stream;
  private InputStream in;

  /** The transport is UDP, TCP or TLS. */
  public Link(Lab lab, String transport) {
    this.transport = transport;
    int patience = (int) Lab.PATIENCE.toMillis();
    try {
      if (transport.equals("UDP")) {
        datagrams = new DatagramSocket(0, LOOPBACK);
        datagrams.connect(new InetSocketAddress(LOOPBACK, lab.port("sip.port")));
        datagrams.setSoTimeout(patience);
      } else {
        stream = transport.equals("TLS") ? secure(lab) : new Socket(LOOPBACK, lab.port("sip.port"));
        stream.setTcpNoDelay(true);
        stream.setSoTimeout(patience);
        in = new BufferedInputStream(stream.getInputStream());
      }
    } catch (IOException | GeneralSecurityException e) {
      throw new IllegalStateException(e);
    }
  }

  static TrustManager[] trusting(Lab lab) throws IOException, GeneralSecurityException {
    KeyStore trusted = KeyStore.getInstance("PKCS12");
    trusted.load(null, null);
    try (InputStream pem = Files.newInputStream(lab.certificate())) {
      trusted.setCertificateEntry(
          "server", CertificateFactory.getInstance("X.509").generateCertificate(pem));
    }
    TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
    trust.init(trusted);
    return trust.getTrustManagers();
  }

  private static Socket secure(Lab lab) throws IOException, GeneralSecurityException {
    SSLContext tls = SSLContext.getInstance("TLS");
    tls.init(null, trusting(lab), null);
    SSLSocket socket =
        (SSLSocket) tls.getSocketFactory().createSocket("127.0.0.1", lab.port("sip.tls.port"));
    SSLParameters parameters = socket.getSSLParameters();
    parameters.setEndpointIdentificationAlgorithm("HTTPS");
    socket.setSSLParameters(parameters);
    return socket;
  }

  public int localPort() {
    return datagrams != null ? datagrams.getLocalPort() : stream.getLocalPort();
  }

  public Sip send(Sip message) {
    send(message.bytes());
    return message;
  }

  public void send(byte[] bytes) {
    try {
      if (datagrams != null) {
        datagrams.send(new DatagramPacket(bytes, bytes.length));
      } else {
        stream.getOutputStream().write(bytes);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The next message that is not a retransmission must start so. */
  public Sip expect(String start) {
    Sip message = next();
    assertThat(message.startLine()).as("%s", message).startsWith(start);
    return message;
  }

  /**
   * Of the next two messages, which belong to different dialogs, the one that starts so comes
   * first.
   */
  public void putFirst(String start) {
    Sip first = next();
    Sip second = next();
    boolean inOrder = first.startLine().startsWith(start);
    sorted.add(inOrder ? first : second);
    sorted.add(inOrder ? second : first);
  }

  /** The next message that is not a retransmission. */
  public Sip next() {
    if (!sorted.isEmpty()) {
      return sorted.remove();
    }
    Sip message = read();
    while (!seen.add(message.startLine() + message.header("Via") + message.header("CSeq"))) {
      message = read();
    }
    return message;
  }

  /** The next message, even a retransmission. */
  public Sip read() {
    try {
      if (datagrams != null) {
        DatagramPacket packet = new DatagramPacket(new byte[65535], 65535);
        datagrams.receive(packet);
        return Sip.parse(new String(packet.getData(), 0, packet.getLength(), UTF_8));
      }
      return Sip.read(in);
    } catch (IOException e) {
      throw new UncheckedIOException("Nothing came over " + transport, e);
    }
  }

  /** The next byte of a connection, or -1 at its end. */
  public int readByte() throws IOException {
    return in.read();
  }

  @Override
  public void close() throws IOException {
    (datagrams != null ? datagrams : stream).close();
  }
}
