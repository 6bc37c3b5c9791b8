package org.tenfour.lab;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.tenfour.audio.AmrWb;
import org.tenfour.audio.Signals;

/** Real speech to and from a lab handset, and how well it has come through a radio link. */
public final class Voice {
  /** Codec, filter and lead-in shift what is heard by less than this many samples. */
  private static final int MAX_SHIFT = 400;

  private static final AtomicInteger SEQUENCE = new AtomicInteger();

  private Voice() {}

  /** A second of the demo's speech at 16 kHz, cut so that its very first frame is loud. */
  public static short[] wide() {
    short[] all = Signals.speech("alice");
    int start = 0;
    while (Signals.rms(Arrays.copyOfRange(all, start, start + 320)) < 2000) {
      start += 160;
    }
    return Arrays.copyOfRange(all, start, start + 16_000);
  }

  /** The same at 8 kHz. Averaging is filter enough for a reference. */
  public static short[] narrow() {
    return halved(wide());
  }

  public static short[] halved(short[] wide) {
    short[] narrow = new short[wide.length / 2];
    for (int i = 0; i < narrow.length; i++) {
      narrow[i] = (short) ((wide[2 * i] + wide[2 * i + 1]) / 2);
    }
    return narrow;
  }

  /** Sends it all at once from a handset that has the floor, so that no test depends on pace. */
  public static void say(Ue ue, short[] wide) {
    try (AmrWb.Encoder encoder = AmrWb.best().encoder(AmrWb.HIGHEST_MODE)) {
      int frames = wide.length / 320 + 1;
      int first = SEQUENCE.getAndAdd(frames);
      List<byte[]> packets = new ArrayList<>();
      for (int i = 0; i < frames; i++) {
        byte[] frame = encoder.encode(Arrays.copyOfRange(wide, i * 320, i * 320 + 320));
        packets.add(
            ByteBuffer.allocate(13 + frame.length)
                .put((byte) 0x80)
                .put((byte) (i == 0 ? 0x80 | 96 : 96))
                .putShort((short) (first + i))
                .putInt((first + i) * 320)
                .putInt(ue.ssrc())
                .put((byte) 0xF0)
                .put(frame)
                .array());
      }
      packets.forEach(packet -> ue.voice.send(packet, ue.serverVoicePort()));
    }
  }

  /** Asks for the floor, says {@link #wide}, and releases. */
  public static void takeTurn(Ue ue) {
    ue.send(Floor.request(5));
    ue.await(Floor.GRANTED);
    say(ue, wide());
    ue.send(Floor.of(Floor.RELEASE));
    ue.await(Floor.IDLE);
  }

  /** Decodes the next frames that reach a handset, and gives them at 8 kHz. */
  public static short[] hear(Ue ue, int frames) {
    List<short[]> heard = new ArrayList<>();
    try (AmrWb.Decoder decoder = AmrWb.best().decoder()) {
      while (heard.size() < frames) {
        byte[] packet = ue.voice.receive();
        heard.add(decoder.decode(Arrays.copyOfRange(packet, 13, packet.length)));
      }
    }
    return halved(Signals.join(heard));
  }

  /** What was heard is what was sent, from its first frame to its last. Both are at 8 kHz. */
  public static void assertSame(short[] sent, short[] heard) {
    int shift =
        IntStream.range(0, MAX_SHIFT)
            .boxed()
            .max(Comparator.comparingDouble(at -> Signals.correlation(sent, heard, at)))
            .orElseThrow();
    assertThat(Signals.correlation(sent, heard, shift))
        .as("the whole, at %d", shift)
        .isGreaterThan(0.85);
    assertThat(Signals.correlation(Arrays.copyOf(sent, 160), heard, shift))
        .as("the first frame")
        .isGreaterThan(0.6);
    int last = sent.length - 800;
    assertThat(
            Signals.correlation(Arrays.copyOfRange(sent, last, sent.length), heard, shift + last))
        .as("the last 100 ms")
        .isGreaterThan(0.6);
  }
}
