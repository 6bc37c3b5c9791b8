package org.tenfour.wire.radio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tenfour.wire.id.Talkgroup;
import org.tenfour.wire.id.UnitId;

/** The packets are built octet by octet, as each known sender builds them. */
class UsrpTest {
  private static final String METADATA = "08 12 2f4d61 00000007 01e240 02 01";

  private static byte[] packet(int ptt, String type, String payload, int length) {
    byte[] start =
        HexFormat.of()
            .parseHex(
                ("55535250 00008001 00000000 0000000"
                        + ptt
                        + "00000000"
                        + type
                        + "00".repeat(8)
                        + payload)
                    .replace(" ", ""));
    return Arrays.copyOf(start, Math.max(length, start.length));
  }

  private static Usrp read(byte[] packet) {
    return Usrp.read(ByteBuffer.wrap(packet));
  }

  private static String hex(String text) {
    return HexFormat.of().formatHex(text.getBytes(StandardCharsets.UTF_8));
  }

  @ParameterizedTest
  @ValueSource(ints = {36, 168, 352, 1032})
  void voiceIsLittleEndianInBlocksOfAnyEvenSize(int length) {
    Usrp.Voice voice = (Usrp.Voice) read(packet(1, "00000000", "3412 feff", length));
    assertThat(voice.samples()).hasSize((length - 32) / 2).startsWith(0x1234, -2);
  }

  @ParameterizedTest
  @ValueSource(strings = {"06000000", "00000006"})
  void muLawIsExpanded(String type) {
    assertThat(((Usrp.Voice) read(packet(1, type, "ff 80 00", 0))).samples())
        .containsExactly(0, 32_124, -32_124);
    assertThat(read(packet(0, type, "", 0))).isEqualTo(new Usrp.End());
  }

  @ParameterizedTest
  @ValueSource(ints = {32, 352})
  void anEndMayHaveAPayload(int length) {
    assertThat(read(packet(0, "00000000", "", length))).isEqualTo(new Usrp.End());
  }

  @ParameterizedTest
  @CsvSource({"02000000,0,0", "00000002,0,0", "02000000,1,70", "00000002,0,352"})
  void metadataComesInEitherByteOrderAndWithAnyPadding(String type, int ptt, int length) {
    assertThat(read(packet(ptt, type, METADATA + hex("N0CAL\0"), length)))
        .isEqualTo(new Usrp.Metadata(UnitId.of(3_100_001), new Talkgroup(123_456), false, "N0CAL"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "{\"call\":\"N0CAL\",\"name\":\"Zoë\"}"})
  void aNameMayBeMissingOrJsonAndNeedNotBeTerminated(String name) {
    assertThat(read(packet(0, "02000000", "08 0d 000000 00000000 000009 00 80" + hex(name), 0)))
        .isEqualTo(new Usrp.Metadata(Optional.empty(), new Talkgroup(9), true, name));
  }

  @ParameterizedTest
  @CsvSource({
    "01000000,91#",
    "02000000,REG:OK",
    "00000002,INFO:MSG:hello",
    "02000000,''",
    "03000000,PING",
    "00000003,''",
    "04000000,txTg=9",
    "05000000,adpcm"
  })
  void digitsTextAndPingsAreNeitherSpeechNorAnEnd(String type, String text) {
    assertThat(read(packet(0, type, hex(text), 0))).isEqualTo(new Usrp.Other());
  }

  @Test
  void whatIsMalformedIsNamed() {
    assertThatThrownBy(() -> read(new byte[352])).hasMessageContaining("starts with USRP");
    assertThatThrownBy(() -> read(Arrays.copyOf(packet(0, "00000000", "", 0), 31)))
        .hasMessageContaining("32 octets");
    assertThatThrownBy(() -> read(packet(1, "00000000", "", 351)))
        .hasMessageContaining("odd number");
    assertThatThrownBy(() -> read(packet(0, "02000000", "08 0d 00", 0)))
        .hasMessageContaining("cut short");
  }

  @Test
  void weWriteTheFormsThatEveryReceiverTakes() {
    assertThat(
            new Usrp.Voice(Talkgroup.UNNAMED, Arrays.copyOf(new short[] {0x1234, -2}, 160))
                .write(0x8001))
        .isEqualTo(packet(1, "00000000", "3412 feff", 352));
    assertThat(new Usrp.End().write(0x8001)).isEqualTo(packet(0, "00000000", "", 32));
    assertThat(
            new Usrp.Metadata(UnitId.of(3_100_001), new Talkgroup(123_456), false, "{Zoë")
                .write(0x8001))
        .isEqualTo(packet(0, "02000000", "08 11 2f4d61 00000000 01e240 00 00" + hex("?Zo?"), 352));
  }

  @Test
  void aLongNameIsCutToFitItsLengthOctet() {
    byte[] packet =
        new Usrp.Metadata(Optional.empty(), Talkgroup.UNNAMED, false, "x".repeat(400)).write(0);
    assertThat(packet[33]).isEqualTo((byte) (13 + 64));
    assertThat(((Usrp.Metadata) read(packet)).name()).isEqualTo("x".repeat(64));
  }
}
