package org.tenfour.client;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.SocketAddress;
import java.nio.ByteBuffer;
import java.util.Optional;
import org.tenfour.wire.sdp.LocalEnd;
import org.tenfour.wire.sip.SipMessage;
import org.tenfour.wire.sip.SipParser;

/** The far end of one client's SIP and media, played message by message from a test. */
final class ScriptedServer implements AutoCloseable {
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

  final DatagramSocket sip = socket();
  final DatagramSocket voice = socket();
  final DatagramSocket floor = socket();
  SocketAddress client;
  private int sequence;

  static DatagramSocket socket() {
    try {
      DatagramSocket socket = new DatagramSocket(0, LOOPBACK);
      socket.setSoTimeout(30_000);
      return socket;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static DatagramPacket receive(DatagramSocket socket) throws IOException {
    DatagramPacket packet = new DatagramPacket(new byte[65_535], 65_535);
    socket.receive(packet);
    return packet;
  }

  static void send(DatagramSocket from, byte[] octets, SocketAddress to) throws IOException {
    from.send(new DatagramPacket(octets, octets.length, to));
  }

  static SipMessage response(SipMessage request, int status) {
    SipMessage response = request.response(status, "Reason").with("Contact", "<sip:s@nowhere>");
    return request.tag("To").isEmpty()
        ? response.replacing("To", request.required("To") + ";tag=server")
        : response;
  }

  LocalEnd media() {
    return new LocalEnd(1, 1, LOOPBACK, voice.getLocalPort(), floor.getLocalPort());
  }

  /** A request in the dialog that the client's request began. */
  SipMessage within(SipMessage first, String method) {
    return request(method, first.callId(), first.required("From"));
  }

  SipMessage request(String method, String callId, String to) {
    return SipMessage.request(method, "sip:127.0.0.1")
        .with("Via", "SIP/2.0/UDP 127.0.0.1;branch=z9hG4bK" + ++sequence)
        .with("From", "<sip:mcptt@mcptt.example>;tag=server")
        .with("To", to)
        .with("Call-ID", callId)
        .with("CSeq", sequence + " " + method)
        .with("Contact", "<sip:s@nowhere>");
  }

  void send(SipMessage message) throws IOException {
    send(sip, message.toBytes(), client);
  }

  SipMessage expect(String method) throws IOException {
    SipMessage request = next();
    assertThat(request.toString()).startsWith(method + " ");
    return request;
  }

  /** Takes the request and an ACK of another dialog, in either order, and gives the former. */
  SipMessage expectBesideAck(String method) throws IOException {
    SipMessage first = next();
    if (first.method().equals("ACK")) {
      return expect(method);
    }
    assertThat(first.toString()).startsWith(method + " ");
    expect("ACK");
    return first;
  }

  SipMessage expect(int status) throws IOException {
    SipMessage response = next();
    assertThat(response.toString()).startsWith("SIP/2.0 " + status);
    return response;
  }

  SipMessage accept(String method) throws IOException {
    SipMessage request = expect(method);
    send(response(request, 200).with("SIP-ETag", "tag" + ++sequence));
    return request;
  }

  /** Proves that the client has dealt with all that was sent to it, and had nothing to say. */
  void expectQuiet() throws IOException {
    send(request("OPTIONS", "probe", "<sip:alice@mcptt.example>"));
    assertThat(expect(200).method()).isEqualTo("OPTIONS");
  }

  private SipMessage next() throws IOException {
    Optional<SipMessage> message = Optional.empty();
    while (message.isEmpty()) {
      DatagramPacket packet = receive(sip);
      client = packet.getSocketAddress();
      message = SipParser.datagram(ByteBuffer.wrap(packet.getData(), 0, packet.getLength()));
    }
    return message.get();
  }

  @Override
  public void close() {
    sip.close();
    voice.close();
    floor.close();
  }
}
