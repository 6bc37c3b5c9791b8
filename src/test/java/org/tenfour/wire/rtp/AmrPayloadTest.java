package org.tenfour.wire.rtp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class AmrPayloadTest {
  private static final String HEADER = "80e10007 00000140 a1a2a3a4";
  private static final int[] BITS = {132, 177, 253, 285, 317, 365, 397, 461, 477, 40};

  /** The layout of RFC 4867 4.3.5.2: mode 0, SID, NO_DATA and mode 1, here with every bit set. */
  @Test
  void unpacksTheExampleOfTheRfc() {
    RtpView packet = view(HEADER + "1873fc3f" + "ff".repeat(43) + "80");
    assertThat(AmrPayload.unpack(packet, false))
        .containsExactly(
            octets("04" + "ff".repeat(16) + "f0"),
            octets("4c" + "ff".repeat(5)),
            octets("7c"),
            octets("0c" + "ff".repeat(22) + "80"));
  }

  @Test
  void packsBothWays() {
    List<byte[]> frames = List.of(octets("4c 0102030405"), octets("7c"));
    assertThat(AmrPayload.pack(frames, true)).isEqualTo(octets("f0 cc 7c 0102030405"));
    assertThat(AmrPayload.pack(frames, false)).isEqualTo(octets("fcdf 0102030405"));
  }

  @Test
  void repackingKeepsTheHeaderAndTheModeRequestAndDropsThePadding() {
    String rest = "0007 00000140 a1a2a3a4 c1c2c3c4 bede0001 10aa0000";
    RtpView packet = view("b1e1" + rest + "20 cc 7c 0102030405 000003");
    assertThat(packet.marker()).isTrue();
    assertThat(List.of(packet.payloadType(), packet.sequence(), packet.timestamp(), packet.ssrc()))
        .containsExactly(97, 7, 320, 0xa1a2a3a4);
    ByteBuffer out = ByteBuffer.allocate(100);
    AmrPayload.repack(packet, true, new AmrFormat(104, false), out);
    assertThat(out.flip()).isEqualTo(ByteBuffer.wrap(octets("91e8" + rest + "2cdf 0102030405")));
  }

  @Test
  void anyFramesSurvivePackingAndRepacking() {
    Random random = new Random(2);
    ByteBuffer out = ByteBuffer.allocate(2000);
    for (int i = 0; i < 2000; i++) {
      List<byte[]> frames = new ArrayList<>();
      for (int n = random.nextInt(12); n >= 0; n--) {
        frames.add(frame(random));
      }
      boolean from = random.nextBoolean();
      boolean to = random.nextBoolean();
      RtpView packet = view(HEADER + HexFormat.of().formatHex(AmrPayload.pack(frames, from)));
      assertThat(AmrPayload.unpack(packet, from)).containsExactlyElementsOf(frames);

      AmrPayload.repack(packet, from, new AmrFormat(97, to), out.clear());
      assertThat(Arrays.copyOfRange(out.array(), 12, out.position()))
          .isEqualTo(AmrPayload.pack(frames, to));
    }
  }

  @Test
  void refusesAPayloadThatDisagreesWithItsTable() {
    for (String payload : List.of("", "f0", "f0fc", "f054", "f04c01020304", "f04c010203040506")) {
      assertThat(AmrPayload.countFrames(view(HEADER + payload), true)).as(payload).isZero();
    }
    assertThatThrownBy(() -> AmrPayload.pack(List.of(octets("14 00")), true))
        .hasMessageContaining("shorter");
  }

  @Test
  void refusesWhatIsNotRtp() {
    String rest = "0007 00000140 a1a2a3a4";
    for (String hex :
        List.of(
            "8061",
            "4061" + rest,
            "80c8" + rest,
            "8161" + rest,
            "9061" + rest + "bede0009",
            "a061" + rest + "09",
            "a061" + rest + "00")) {
      assertThat(new RtpView().wrap(ByteBuffer.wrap(octets(hex)))).as(hex).isFalse();
    }
  }

  private static byte[] frame(Random random) {
    int kind = random.nextInt(12);
    int bits = kind < BITS.length ? BITS[kind] : 0;
    byte[] frame = new byte[1 + (bits + 7) / 8];
    random.nextBytes(frame);
    frame[frame.length - 1] &= (byte) (0xFF << (-bits & 7));
    frame[0] = (byte) ((kind < BITS.length ? kind : kind + 4) << 3 | random.nextInt(2) << 2);
    return frame;
  }

  /** The packet does not start at index 0, as it need not. */
  private static RtpView view(String hex) {
    RtpView view = new RtpView();
    assertThat(view.wrap(ByteBuffer.wrap(octets("ffffff" + hex)).position(3))).isTrue();
    return view;
  }

  private static byte[] octets(String hex) {
    return HexFormat.of().parseHex(hex.replace(" ", ""));
  }
}
