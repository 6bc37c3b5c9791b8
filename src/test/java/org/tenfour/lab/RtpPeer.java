package org.tenfour.lab;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import javax.sound.sampled.AudioFormat;
import javax.sound.sampled.AudioInputStream;
import javax.sound.sampled.AudioSystem;
import org.tenfour.audio.Signals;

/** A gateway's RTP, with the JDK's G.711. It shares no code with the product. */
public final class RtpPeer {
  public static final int PCMU = 0;
  public static final int PCMA = 8;
  private static final AudioFormat LINEAR = new AudioFormat(8000, 16, 1, true, true);

  private final int ssrc = new Random().nextInt();

  /** Both counts wrap within the first transmission. */
  private int sequence = 65_530;

  private int timestamp = -1000;

  public byte[] packet(int type, byte[] payload) {
    return ByteBuffer.allocate(12 + payload.length)
        .put((byte) 0x80)
        .put((byte) type)
        .putShort((short) sequence++)
        .putInt(timestamp)
        .putInt(ssrc)
        .put(payload)
        .array();
  }

  public List<byte[]> packets(int type, short[] samples, int each) {
    List<byte[]> packets = new ArrayList<>();
    for (int at = 0; at < samples.length; at += each) {
      ByteBuffer linear = ByteBuffer.allocate(2 * Math.min(each, samples.length - at));
      linear.asShortBuffer().put(samples, at, linear.capacity() / 2);
      packets.add(packet(type, convert(linear.array(), LINEAR, format(type))));
      timestamp += linear.capacity() / 2;
    }
    return packets;
  }

  /** Speech with half a second of silence before it, and a whole one after. */
  public static short[] amidSilence(short[] speech) {
    return Signals.join(List.of(new short[4000], speech, new short[8000]));
  }

  /** Decodes the first packets of a transmission, whose headers must be in order. */
  public static short[] hear(Supplier<byte[]> socket, int type, int frames) {
    ByteBuffer linear = ByteBuffer.allocate(320 * frames);
    ByteBuffer first = ByteBuffer.wrap(socket.get());
    for (int i = 0; i < frames; i++) {
      ByteBuffer packet = i == 0 ? first : ByteBuffer.wrap(socket.get());
      assertThat(packet.array()).hasSize(172).startsWith(0x80, i == 0 ? 0x80 | type : type);
      assertThat(packet.getShort(2)).as("sequence").isEqualTo((short) (first.getShort(2) + i));
      assertThat(packet.getInt(4)).as("timestamp").isEqualTo(first.getInt(4) + 160 * i);
      assertThat(packet.getInt(8)).as("SSRC").isEqualTo(first.getInt(8));
      linear.put(convert(Arrays.copyOfRange(packet.array(), 12, 172), format(type), LINEAR));
    }
    short[] samples = new short[160 * frames];
    linear.flip().asShortBuffer().get(samples);
    return samples;
  }

  private static AudioFormat format(int type) {
    return new AudioFormat(
        type == PCMU ? AudioFormat.Encoding.ULAW : AudioFormat.Encoding.ALAW,
        8000,
        8,
        1,
        1,
        8000,
        true);
  }

  private static byte[] convert(byte[] audio, AudioFormat from, AudioFormat to) {
    AudioInputStream source =
        new AudioInputStream(
            new ByteArrayInputStream(audio), from, audio.length / from.getFrameSize());
    try (AudioInputStream converted = AudioSystem.getAudioInputStream(to, source)) {
      return converted.readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
