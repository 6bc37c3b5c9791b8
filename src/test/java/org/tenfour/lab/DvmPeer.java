package org.tenfour.lab;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.tenfour.ServerProcess;

/** A dvmbridge in raw framing that shares no code with the product. */
public final class DvmPeer implements AutoCloseable {
  public final Port port = new Port("127.0.0.1");
  public final int serverPort = ServerProcess.freePort();

  /** One datagram from the server. */
  public record Frame(int talkgroup, int unit, short[] samples) {}

  /** The fields of a link to this bridge, each ending in a comma. */
  public String fields() {
    return "'type':'dvmbridge','listen':'127.0.0.1:%d','peer':'127.0.0.1:%d',"
        .formatted(serverPort, port.number());
  }

  /** The 332 octets for the 160 samples from an offset. */
  public static byte[] packet(int talkgroup, int unit, short[] samples, int from) {
    byte[] packet = new byte[332];
    packet[2] = 0x01;
    packet[3] = 0x40;
    for (int i = 0; i < 160; i++) {
      packet[4 + 2 * i] = (byte) samples[from + i];
      packet[5 + 2 * i] = (byte) (samples[from + i] >> 8);
    }
    for (int i = 0; i < 4; i++) {
      packet[324 + i] = (byte) (talkgroup >> (24 - 8 * i));
      packet[328 + i] = (byte) (unit >> (24 - 8 * i));
    }
    return packet;
  }

  /** All at once. */
  public void transmit(int talkgroup, int unit, short[] samples) {
    for (int at = 0; at < samples.length; at += 160) {
      send(packet(talkgroup, unit, samples, at));
    }
  }

  public void transmitWithoutIds(short[] samples) {
    for (int at = 0; at < samples.length; at += 160) {
      send(Arrays.copyOf(packet(0, 0, samples, at), 324));
    }
  }

  public void send(byte[] packet) {
    port.send(packet, serverPort);
  }

  public Frame receive() {
    byte[] packet = port.receive();
    assertThat(packet).hasSize(332).startsWith(0, 0, 0x01, 0x40);
    short[] samples = new short[160];
    for (int i = 0; i < 160; i++) {
      samples[i] = (short) ((packet[4 + 2 * i] & 0xFF) | (packet[5 + 2 * i] << 8));
    }
    return new Frame(
        ByteBuffer.wrap(packet).getInt(324), ByteBuffer.wrap(packet).getInt(328), samples);
  }

  @Override
  public void close() {
    port.close();
  }
}
