package org.tenfour.media;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import org.tenfour.floor.FloorLab;
import org.tenfour.wire.floor.FloorCodec;
import org.tenfour.wire.floor.FloorField;
import org.tenfour.wire.floor.FloorMessage;
import org.tenfour.wire.floor.FloorMessageType;
import org.tenfour.wire.rtp.AmrFormat;
import org.tenfour.wire.rtp.AmrPayload;
import org.tenfour.wire.rtp.RtpView;

/** The two sockets of a client. */
final class Handset implements AutoCloseable {
  static final AmrFormat OCTET_ALIGNED = new AmrFormat(97, true);

  final String name;
  final DatagramSocket voice;
  final DatagramSocket floor;
  final InetAddress server;
  AmrFormat format = OCTET_ALIGNED;
  int ssrc;
  MediaLeg leg;

  /** Where it sends, if it has no leg. */
  LocalMedia ports;

  Handset(String name, InetAddress host, InetAddress server) throws IOException {
    this.name = name;
    this.server = server;
    ssrc = name.hashCode();
    voice = new DatagramSocket(0, host);
    floor = new DatagramSocket(0, host);
    voice.setSoTimeout(20_000);
    floor.setSoTimeout(20_000);
  }

  RemoteMedia remote() {
    return new RemoteMedia(address(voice), address(floor), null, List.of(format), format, true);
  }

  static InetSocketAddress address(DatagramSocket socket) {
    return (InetSocketAddress) socket.getLocalSocketAddress();
  }

  /** A packet of this talker, as a leg of that format should get it. */
  byte[] packet(int sequence, AmrFormat as) {
    byte[] frame = new byte[33];
    Arrays.fill(frame, 1, 32, (byte) (sequence + 0x5A));
    frame[0] = 0x14;
    byte[] payload = AmrPayload.pack(List.of(frame), as.octetAligned());
    ByteBuffer packet = ByteBuffer.allocate(RtpView.HEADER_LENGTH + payload.length);
    RtpView.writeHeader(packet, as.payloadType(), sequence == 1, sequence, sequence * 320, ssrc);
    return packet.put(payload).array();
  }

  void says(int... sequences) throws IOException {
    for (int sequence : sequences) {
      toVoicePort(packet(sequence, format));
    }
  }

  /** These are the next packets, octet for octet. */
  void hears(Handset talker, int... sequences) throws IOException {
    for (int sequence : sequences) {
      assertThat(next(voice, ports().voicePort())).isEqualTo(talker.packet(sequence, format));
    }
  }

  void presses(int priority) throws IOException {
    sends(FloorMessage.of(FloorMessageType.REQUEST, ssrc).with(FloorField.PRIORITY, priority));
  }

  void releases() throws IOException {
    sends(FloorMessage.of(FloorMessageType.RELEASE, ssrc));
  }

  void sends(FloorMessage... messages) throws IOException {
    toFloorPort(FloorCodec.write(messages));
  }

  /** These are the next floor messages. */
  void receives(String... expected) throws IOException {
    for (String one : expected) {
      assertThat(FloorCodec.read(ByteBuffer.wrap(nextOnFloor())))
          .map(FloorLab::brief)
          .containsExactly(one);
    }
  }

  /** Skips to this floor message. */
  FloorMessage receivesAtLast(String expected) throws IOException {
    FloorMessage message;
    do {
      message = FloorCodec.read(ByteBuffer.wrap(nextOnFloor())).get(0);
    } while (!FloorLab.brief(message).equals(expected));
    return message;
  }

  /** The answer to a question is the next message, so no other was waiting. */
  void wasToldNothingElse() throws IOException {
    sends(FloorMessage.of(FloorMessageType.QUEUE_POSITION_REQUEST, ssrc));
    receives("QUEUE_POSITION_INFO 254");
  }

  /** An empty RTCP receiver report, which is a keep-alive with an SSRC. */
  byte[] report() {
    return ByteBuffer.allocate(8).putInt(0x80C90001).putInt(ssrc).array();
  }

  void toBothPorts(byte[] octets) throws IOException {
    toVoicePort(octets);
    toFloorPort(octets);
  }

  void toVoicePort(byte[] octets) throws IOException {
    voice.send(new DatagramPacket(octets, octets.length, server, ports().voicePort()));
  }

  void toFloorPort(byte[] octets) throws IOException {
    floor.send(new DatagramPacket(octets, octets.length, server, ports().floorPort()));
  }

  byte[] nextOnFloor() throws IOException {
    return next(floor, ports().floorPort());
  }

  private LocalMedia ports() {
    return leg == null ? ports : leg.local();
  }

  private static byte[] next(DatagramSocket socket, int fromPort) throws IOException {
    DatagramPacket packet = new DatagramPacket(new byte[2500], 2500);
    socket.receive(packet);
    assertThat(packet.getPort()).isEqualTo(fromPort);
    return Arrays.copyOf(packet.getData(), packet.getLength());
  }

  @Override
  public void close() {
    voice.close();
    floor.close();
  }
}
