package org.tenfour.lab;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.tenfour.ServerProcess;
import org.tenfour.audio.Signals;

/** A USRP gateway that shares no code with the product. */
public final class UsrpPeer implements AutoCloseable {
  public final Port port = new Port("127.0.0.1");
  public final int serverPort = ServerProcess.freePort();

  private int counter;

  /** What the server has transmitted, from its metadata to its end. */
  public record Transmission(
      int unit, int talkgroup, String name, short[] samples, boolean privately) {}

  /** The fields of a link to this gateway, each ending in a comma. */
  public String fields() {
    return "'type':'usrp','listen':'127.0.0.1:%d','peer':'127.0.0.1:%d',"
        .formatted(serverPort, port.number());
  }

  public byte[] packet(boolean keyed, int type, byte[] payload) {
    return ByteBuffer.allocate(32 + payload.length)
        .put("USRP".getBytes(StandardCharsets.US_ASCII))
        .putInt(counter++)
        .putInt(0)
        .putInt(keyed ? 1 : 0)
        .putInt(0)
        .put((byte) type)
        .put(32, payload)
        .array();
  }

  public void name(int unit, int talkgroup) {
    name(unit, talkgroup, 0);
  }

  public void namePrivately(int unit, int called) {
    name(unit, called, 0x80);
  }

  public void transmitPrivately(int unit, int called, short[] samples) {
    namePrivately(unit, called);
    speak(samples);
    unkey();
  }

  private void name(int unit, int talkgroup, int colour) {
    byte[] payload = {
      8,
      13,
      (byte) (unit >> 16),
      (byte) (unit >> 8),
      (byte) unit,
      0,
      0,
      0,
      0,
      (byte) (talkgroup >> 16),
      (byte) (talkgroup >> 8),
      (byte) talkgroup,
      1,
      (byte) colour,
      0
    };
    port.send(packet(false, 2, payload), serverPort);
  }

  /** All at once, and without an end. */
  public void speak(short[] samples) {
    for (int at = 0; at < samples.length; at += 160) {
      ByteBuffer pcm = ByteBuffer.allocate(320).order(ByteOrder.LITTLE_ENDIAN);
      pcm.asShortBuffer().put(samples, at, 160);
      port.send(packet(true, 0, pcm.array()), serverPort);
    }
  }

  public void unkey() {
    port.send(packet(false, 0, new byte[0]), serverPort);
  }

  public void transmit(int unit, int talkgroup, short[] samples) {
    name(unit, talkgroup);
    speak(samples);
    unkey();
  }

  public Transmission receive() {
    ByteBuffer metadata = ByteBuffer.wrap(port.receive());
    assertThat(new String(metadata.array(), 0, 4, StandardCharsets.US_ASCII)).isEqualTo("USRP");
    assertThat(metadata.get(20)).as("text").isEqualTo((byte) 2);
    assertThat(metadata.get(32)).as("tag").isEqualTo((byte) 8);
    List<short[]> frames = new ArrayList<>();
    for (byte[] packet = port.receive(); packet[15] == 1; packet = port.receive()) {
      assertThat(packet).hasSize(352);
      short[] frame = new short[160];
      ByteBuffer.wrap(packet, 32, 320).order(ByteOrder.LITTLE_ENDIAN).asShortBuffer().get(frame);
      frames.add(frame);
    }
    return new Transmission(
        metadata.getInt(33) & 0xFFFFFF,
        metadata.getInt(40) & 0xFFFFFF,
        new String(metadata.array(), 46, metadata.get(33) - 13, StandardCharsets.US_ASCII),
        Signals.join(frames),
        metadata.get(45) < 0);
  }

  @Override
  public void close() {
    port.close();
  }
}
