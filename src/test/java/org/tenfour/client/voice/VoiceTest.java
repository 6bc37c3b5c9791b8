package org.tenfour.client.voice;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tenfour.audio.AmrWb;
import org.tenfour.audio.Signals;
import org.tenfour.time.ManualScheduler;
import org.tenfour.wire.rtp.AmrFormat;
import org.tenfour.wire.rtp.RtpView;
import org.tenfour.wire.sdp.SpeechFormat;

class VoiceTest {
  private static final short[] SOUND = Signals.glide(16_000);
  private static final List<AmrFormat> FORMATS =
      List.of(new AmrFormat(96, true), new AmrFormat(97, false));
  private static final SpeechFormat ALIGNED = new SpeechFormat(FORMATS.get(0), List.of());

  private final ManualScheduler clock = new ManualScheduler();
  private final List<byte[]> wire = new ArrayList<>();
  private final VoiceSender sender = new VoiceSender(clock, AmrWb.best(), 1, wire::add);
  private final List<short[]> bursts = new ArrayList<>();
  private final List<Duration> concealment = new ArrayList<>();
  private final VoiceReceiver receiver =
      new VoiceReceiver(
          clock,
          AmrWb.best(),
          new VoiceReceiver.Listener() {
            private final List<short[]> frames = new ArrayList<>();

            @Override
            public void started(int source) {
              frames.clear();
            }

            @Override
            public void speech(int source, short[] samples) {
              frames.add(samples);
            }

            @Override
            public void ended(int source, Duration length, Duration concealed) {
              assertThat(length).isEqualTo(Duration.ofMillis(20L * frames.size()));
              bursts.add(Signals.join(frames));
              concealment.add(concealed);
            }
          });

  private List<byte[]> packets(VoiceSender from, SpeechFormat format) {
    wire.clear();
    from.play(SOUND, format);
    millis(2000);
    return new ArrayList<>(wire);
  }

  private void deliver(List<byte[]> packets) {
    packets.forEach(
        packet -> assertThat(receiver.receive(ByteBuffer.wrap(packet), FORMATS)).isTrue());
  }

  private void millis(int millis) {
    clock.advance(Duration.ofMillis(millis));
  }

  private static RtpView view(byte[] packet) {
    RtpView view = new RtpView();
    assertThat(view.wrap(ByteBuffer.wrap(packet))).isTrue();
    return view;
  }

  private static void assertWhole(short[] heard) {
    assertThat(heard).hasSize(51 * 320);
    assertThat(Signals.afterCodec(SOUND, heard, 0, SOUND.length)).isGreaterThan(0.9);
    assertThat(Signals.afterCodec(SOUND, heard, 0, 320)).isGreaterThan(0.7);
    assertThat(Signals.afterCodec(SOUND, heard, SOUND.length - 90, SOUND.length))
        .isGreaterThan(0.7);
  }

  @Test
  void sendsAFrameEveryTwentyMilliseconds() {
    CompletableFuture<Void> sent = sender.play(SOUND, ALIGNED);
    for (int i = 1; i <= 51; i++) {
      assertThat(wire).hasSize(i);
      assertThat(sent).isNotDone();
      millis(20);
    }
    assertThat(sent).isCompleted();
    millis(1000);
    sender.play(SOUND, ALIGNED);
    RtpView first = view(wire.get(0));
    for (int i = 0; i <= 51; i++) {
      RtpView packet = view(wire.get(i));
      assertThat(packet.marker()).isEqualTo(i == 0 || i == 51);
      assertThat((packet.sequence() - first.sequence()) & 0xFFFF).isEqualTo(i);
      assertThat(packet.timestamp() - first.timestamp()).isEqualTo(320 * (i < 51 ? i : 101));
    }
    sender.stop(new IllegalStateException());
    assertThat(clock.pending()).isZero();
  }

  @Test
  void keepsToTheModesThatThePeerAllows() {
    byte[] packet = packets(sender, new SpeechFormat(FORMATS.get(0), List.of(0, 2))).get(0);
    assertThat(view(packet).payloadLength()).isEqualTo(1 + 33);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void aBurstThatArrivesAtOnceShuffledAndDoubledIsWhole(int packing) {
    List<byte[]> packets = packets(sender, new SpeechFormat(FORMATS.get(packing), List.of()));
    packets.addAll(List.copyOf(packets));
    for (int i = 0; i < packets.size(); i++) {
      ByteBuffer.wrap(packets.get(i)).putShort(2, (short) (65_520 + i % 51));
    }
    Collections.shuffle(packets, new Random(packing));
    receiver.turnBegan();
    receiver.turnEnded();
    deliver(packets);
    millis(1000);
    deliver(packets.subList(0, 5));
    millis(1000);
    assertThat(bursts).singleElement().satisfies(VoiceTest::assertWhole);
    assertThat(concealment).containsExactly(Duration.ZERO);
    assertThat(clock.pending()).isZero();
  }

  @Test
  void lossesAreConcealedInPlace() {
    List<byte[]> packets = packets(sender, ALIGNED);
    packets.subList(10, 12).clear();
    packets.remove(20);
    for (byte[] packet : packets) {
      deliver(List.of(packet));
      millis(20);
    }
    millis(1000);
    assertThat(concealment).containsExactly(Duration.ofMillis(60));
    assertThat(bursts.get(0)).hasSize(51 * 320);
    assertThat(Signals.afterCodec(SOUND, bursts.get(0), 11_000, 16_000)).isGreaterThan(0.9);
  }

  @Test
  void aStallWithinATurnDoesNotSplitItsBurst() {
    List<byte[]> packets = packets(sender, ALIGNED);
    deliver(packets.subList(0, 2));
    receiver.turnBegan();
    millis(1000);
    deliver(packets.subList(2, 40));
    receiver.turnEnded();
    millis(50);
    deliver(packets.subList(40, 51));
    millis(300);
    assertThat(bursts).singleElement().satisfies(VoiceTest::assertWhole);
  }

  @Test
  void burstsBackToBackStayApart() {
    List<byte[]> packets = packets(sender, ALIGNED);
    packets.addAll(packets(sender, ALIGNED));
    packets.addAll(packets(new VoiceSender(clock, AmrWb.best(), 2, wire::add), ALIGNED));
    deliver(packets);
    receiver.flush();
    assertThat(bursts).hasSize(3).allSatisfy(VoiceTest::assertWhole);
  }

  @Test
  void whatIsNotSpeechIsIgnored() {
    byte[] packet = packets(sender, ALIGNED).get(0);
    assertThat(receiver.receive(ByteBuffer.wrap(packet, 0, 30), FORMATS)).isFalse();
    assertThat(receiver.receive(ByteBuffer.wrap(packet), FORMATS.subList(1, 2))).isFalse();
    assertThat(receiver.receive(ByteBuffer.allocate(0), FORMATS)).isFalse();
    receiver.flush();
    assertThat(bursts).isEmpty();
  }
}
