package org.tenfour.wire.radio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.HexFormat;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tenfour.wire.MalformedException;

/** The octets of TS 29.379 table 14.2.1-1. */
class InterSdMessageTest {
  private static final HexFormat HEX = HexFormat.of();

  @Test
  void everyElementIsWrittenAndReadAsTheTableHasIt() {
    InterSdMessage message =
        new InterSdMessage(
            InterSdMessage.TETRA,
            Optional.of("sip:k"),
            Optional.of(new InterSdMessage.Payload(HEX.parseHex("00ff0d0a"))));
    String octets = "0102" + "7d0005" + "7369703a6b" + "780005" + "02" + "00ff0d0a";
    assertThat(HEX.formatHex(message.toPart().bytes())).isEqualTo(octets);
    assertThat(InterSdMessage.read(HEX.parseHex(octets))).isEqualTo(message);
    assertThat(message.toString()).contains("4 bytes");
  }

  @Test
  void theElementsAreOptionalAndUnknownOrRepeatedOnesArePassedOver() {
    assertThat(InterSdMessage.read(HEX.parseHex("0107")))
        .isEqualTo(new InterSdMessage(7, Optional.empty(), Optional.empty()));
    assertThat(
            InterSdMessage.read(
                HEX.parseHex("0101" + "91" + "2201aa" + "7a0001bb" + "7800020205" + "7800020206")))
        .isEqualTo(InterSdMessage.of(InterSdMessage.P25, new byte[] {5}));
  }

  @ParameterizedTest
  @CsvSource({
    "'',cut short",
    "01,cut short",
    "010178000502,cut short",
    "0101780000,no content type",
    "4101,protected",
    "01017d00020a0d,not a URI"
  })
  void badOctetsAreRefusedWithTheCause(String octets, String cause) {
    assertThatThrownBy(() -> InterSdMessage.read(HEX.parseHex(octets)))
        .isInstanceOf(MalformedException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void theSizeIsLimited() {
    assertThat(InterSdMessage.of(1, new byte[8186]).toPart().bytes()).hasSize(8192);
    assertThatThrownBy(() -> InterSdMessage.of(1, new byte[8187])).hasMessageContaining("8192");
  }
}
