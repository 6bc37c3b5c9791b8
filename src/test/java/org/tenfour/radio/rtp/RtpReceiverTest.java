package org.tenfour.radio.rtp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.tenfour.lab.RtpPeer.PCMU;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletionStage;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tenfour.audio.Signals;
import org.tenfour.directory.RtpAudio;
import org.tenfour.floor.Urgency;
import org.tenfour.lab.RtpPeer;
import org.tenfour.radio.link.Fault;
import org.tenfour.radio.link.LinkListener;
import org.tenfour.radio.link.Origin;
import org.tenfour.radio.link.PrivateListener;
import org.tenfour.radio.link.Request;
import org.tenfour.time.ManualScheduler;
import org.tenfour.wire.radio.G711;

/** What a gateway's packets become, on a clock that the test moves. */
class RtpReceiverTest implements LinkListener {
  private final ManualScheduler clock = new ManualScheduler();
  private final RtpPeer gateway = new RtpPeer();
  private final List<short[]> heard = new ArrayList<>();
  private final List<Fault> faults = new ArrayList<>();
  private Vox.Guard guard = Vox.Guard.NONE;
  private RtpReceiver receiver = receiver(false);
  private int ends;

  private RtpReceiver receiver(boolean vox) {
    RtpAudio settings =
        new RtpAudio(
            G711.PCMU,
            vox,
            -40,
            Duration.ofMillis(40),
            Duration.ofMillis(600),
            Duration.ofMillis(100),
            0,
            List.of());
    return new RtpReceiver(clock, this, settings, Origin.UNKNOWN, () -> guard);
  }

  private void receive(byte[] packet) {
    receiver.receive(ByteBuffer.wrap(packet));
  }

  private void receive(short[] samples) {
    gateway.packets(PCMU, samples, 160).forEach(this::receive);
  }

  private short[] heard() {
    return Signals.join(heard);
  }

  private static short[] tone(int millis, double dbfs) {
    short[] tone = new short[8 * millis];
    for (int i = 0; i < tone.length; i++) {
      tone[i] =
          (short) (32_768 * Math.pow(10, dbfs / 20) * Math.sqrt(2) * Math.sin(i * Math.PI / 4));
    }
    return tone;
  }

  private void assertHeard(short[] sent) {
    assertThat(heard()).hasSameSizeAs(sent);
    assertThat(Signals.correlation(sent, heard(), 0)).isGreaterThan(0.999);
    assertThat(faults).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(ints = {40, 80, 160, 240, 333, 1600})
  void anyPacketTimeIsPassedOnAtOnceAndEndsWithThePackets(int samples) {
    short[] sent = Signals.glide(4800);
    gateway.packets(PCMU, sent, samples).forEach(this::receive);
    assertHeard(sent);
    assertThat(ends).isZero();
    clock.advance(Duration.ofMillis(280));
    assertThat(ends).isOne();
  }

  @Test
  void aPacketThatIsReadJustAfterTheTimerStillBelongsToTheTransmission() {
    receive(tone(20, -10));
    clock.advance(Duration.ofMillis(270));
    receive(tone(20, -10));
    clock.advance(Duration.ofMillis(200));
    assertThat(ends).isZero();
  }

  @Test
  void packetsAreReorderedAcrossTheWrapAndDuplicatesDropped() {
    short[] sent = Signals.glide(1600);
    List<byte[]> packets = gateway.packets(PCMU, sent, 160);
    IntStream.of(0, 2, 1, 1, 3, 4, 7, 6, 7, 5, 8, 2, 9).forEach(i -> receive(packets.get(i)));
    assertHeard(sent);
  }

  @Test
  void aLostPacketIsMadeUpSoThatTheRestKeepsItsPlace() {
    short[] sent = Signals.glide(1600);
    List<byte[]> packets = gateway.packets(PCMU, sent, 160);
    byte[] late = packets.remove(3);
    packets.forEach(this::receive);
    assertThat(heard()).hasSize(480);
    clock.advance(Duration.ofMillis(60));
    receive(late);
    assertThat(heard()).hasSize(1600);
    assertThat(Signals.correlation(Arrays.copyOfRange(sent, 640, 1600), heard(), 640))
        .isGreaterThan(0.999);
  }

  @Test
  void aSenderThatRestartsItsCountIsFollowed() {
    short[] sent = Signals.glide(480);
    List<byte[]> packets = gateway.packets(PCMU, sent, 160);
    ByteBuffer.wrap(packets.get(1)).putShort(2, (short) 60_000);
    ByteBuffer.wrap(packets.get(2)).putShort(2, (short) 60_001);
    packets.forEach(this::receive);
    assertHeard(sent);
  }

  @Test
  void csrcExtensionAndPaddingAreNotAudio() {
    short[] sent = Signals.glide(160);
    byte[] plain = gateway.packets(PCMU, sent, 160).get(0);
    receive(
        ByteBuffer.allocate(192)
            .put(plain, 0, 12)
            .put(0, (byte) 0xB2)
            .putLong(7)
            .putInt(0xBEDE_0001)
            .putInt(7)
            .put(plain, 12, 160)
            .putInt(4)
            .array());
    assertHeard(sent);
  }

  @Test
  void rtcpDtmfAndComfortNoiseAreNeitherSpeechNorFaultsNorLosses() {
    receive(new byte[] {(byte) 0x80, (byte) 201, 0, 1, 1, 2, 3, 4});
    receive(new byte[0]);
    receive(gateway.packet(101, new byte[4]));
    short[] sent = Signals.glide(320);
    receive(Arrays.copyOf(sent, 160));
    receive(gateway.packet(101, new byte[4]));
    receive(gateway.packet(13, new byte[1]));
    receive(Arrays.copyOfRange(sent, 160, 320));
    assertHeard(sent);
    assertThatThrownBy(() -> receive(gateway.packet(18, new byte[20])))
        .hasMessageContaining("not G.711");
  }

  @Test
  void aSecondSourceWaitsUntilTheFirstStops() {
    List<byte[]> other = new RtpPeer().packets(PCMU, tone(40, -10), 160);
    receive(tone(20, -20));
    receive(other.get(0));
    assertThat(heard()).hasSize(160);
    assertThat(faults).containsExactly(Fault.DOUBLED);
    clock.advance(Duration.ofMillis(100));
    receive(other.get(1));
    assertThat(heard()).hasSize(320);
  }

  @Test
  void voxIgnoresNoiseClicksAndAnOffset() {
    receiver = receiver(true);
    short[] offset = new short[1600];
    Arrays.fill(offset, (short) 2000);
    receive(Signals.join(List.of(tone(500, -42), tone(30, -5), offset)));
    assertThat(heard).isEmpty();
    receive(tone(40, -38));
    assertThat(heard).isNotEmpty();
  }

  @Test
  void voxKeepsTheSoftStartBridgesAPauseAndHangs() {
    receiver = receiver(true);
    new RtpPeer().packets(PCMU, new short[160], 160).forEach(this::receive);
    short[] burst =
        Signals.join(
            List.of(
                tone(100, -45),
                tone(200, -20),
                new short[8 * 590],
                tone(110, -20),
                new short[8 * 600]));
    receive(RtpPeer.amidSilence(burst));
    assertHeard(burst);
    assertThat(ends).isOne();
  }

  @Test
  void voxIsNotOpenedByOurEchoOrTheSquelchTail() {
    receiver = receiver(true);
    guard = Vox.Guard.TRANSMITTING;
    receive(tone(500, -10));
    guard = Vox.Guard.TAIL;
    receive(Arrays.copyOf(tone(200, -10), 8 * 300));
    guard = Vox.Guard.NONE;
    receive(new short[8 * 200]);
    assertThat(heard).isEmpty();
  }

  @Test
  void voxKeepsAllOfAnAnswerThatBeginsWithinTheTail() {
    receiver = receiver(true);
    guard = Vox.Guard.TAIL;
    receive(tone(300, -10));
    guard = Vox.Guard.NONE;
    receive(tone(100, -10));
    assertHeard(tone(400, -10));
  }

  @Override
  public void speech(Origin origin, short[] samples) {
    heard.add(samples);
  }

  @Override
  public void unkeyed(Origin origin) {
    ends++;
  }

  @Override
  public void count(Fault fault) {
    faults.add(fault);
  }

  @Override
  public void up() {
    throw new AssertionError("up");
  }

  @Override
  public void down(String cause) {
    throw new AssertionError(cause);
  }

  @Override
  public void keyed(Origin origin, Urgency urgency, boolean broadcast) {
    throw new AssertionError("keyed");
  }

  @Override
  public CompletionStage<Void> asked(Request request) {
    throw new AssertionError(request);
  }

  @Override
  public PrivateListener privateCalls() {
    throw new AssertionError("RTP addresses no radio");
  }
}
