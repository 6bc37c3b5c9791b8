package org.tenfour.wire.floor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tenfour.Outside;
import org.tenfour.capture.Tshark;
import org.tenfour.wire.MalformedException;
import org.tenfour.wire.floor.CallControl.Acknowledge;
import org.tenfour.wire.floor.CallControl.Connect;
import org.tenfour.wire.floor.CallControl.Disconnect;
import org.tenfour.wire.floor.CallControl.Identity;
import org.tenfour.wire.floor.CallControl.Kind;
import org.tenfour.wire.floor.CallControl.Streams;

class CallControlCodecTest {
  private static final Identity CALL = new Identity(Kind.PREARRANGED, "sip:s1@x.org");
  private static final Connect FULL =
      new Connect(
          true,
          CALL,
          Optional.of(new Streams(2, 0)),
          "sip:g@x.org",
          "123 exists",
          Optional.of(true),
          "sip:a@x.org",
          "sip:b@x.org");
  private static final Disconnect BUSY =
      new Disconnect(true, CALL, OptionalInt.of(Disconnect.BUSY), "122 full");

  private static List<CallControl> read(String hex) {
    return CallControlCodec.read(ByteBuffer.wrap(HexFormat.of().parseHex(hex.replace(" ", ""))));
  }

  private static String hex(CallControl message) {
    return HexFormat.of().formatHex(CallControlCodec.write(message, 0x22222222));
  }

  @Test
  void writesTheOctetsOfTheClauses() {
    assertThat(
            hex(
                new Connect(
                    true,
                    CALL,
                    Optional.of(new Streams(1, 2)),
                    "sip:g@x.org",
                    "",
                    Optional.empty(),
                    "",
                    "")))
        .isEqualTo(
            "90cc000b222222224d435043010d037369703a733140782e6f726700030b7369703a6740782e6f726700000000020102");
    assertThat(hex(new Acknowledge(Acknowledge.BUSY)))
        .isEqualTo("82cc0003222222224d43504306020001");
  }

  @Test
  void readsWhatItWritesAndCutsALongWarning() {
    assertThat(read(hex(FULL) + hex(BUSY) + hex(new Acknowledge(2))))
        .containsExactly(FULL, BUSY, new Acknowledge(2));
    assertThat(read(hex(new Disconnect(false, CALL, OptionalInt.empty(), "\u00e9".repeat(300)))))
        .containsExactly(new Disconnect(false, CALL, OptionalInt.empty(), "?".repeat(255)));
  }

  @Test
  void skipsFloorControlUnknownSubtypesAndKeyingMaterial() {
    assertThat(
            read(
                "85cc0003 22222222 4d435054 08020008  87cc0002 22222222 4d435043  82cc0005 22222222 4d435043 c0000301 02030000 06020000"))
        .containsExactly(new Acknowledge(Acknowledge.ACCEPTED));
  }

  @Test
  void namesWhatIsMissingOrOverruns() {
    assertThatThrownBy(() -> read("82cc0002 22222222 4d435043"))
        .hasMessageContaining("Reason Code");
    assertThatThrownBy(() -> read("90cc0002 22222222 4d435043"))
        .hasMessageContaining("Session Identity");
    assertThatThrownBy(() -> read("82cc0003 22222222 4d435043 06090000"))
        .hasMessageContaining("runs past");
  }

  @Test
  void anyDamageIsReadOrCalledMalformed() {
    Random random = new Random(1);
    int refused = 0;
    for (int i = 0; i < 20_000; i++) {
      byte[] packet = CallControlCodec.write(FULL, 1);
      packet[random.nextInt(packet.length)] = (byte) random.nextInt();
      try {
        assertThat(CallControlCodec.read(ByteBuffer.wrap(packet))).hasSizeLessThan(2);
      } catch (MalformedException e) {
        refused++;
      }
    }
    assertThat(refused).isPositive();
  }

  /** Wireshark 4.0 has no dissector for the fields of MCPC, so it judges the framing. */
  @Test
  void tsharkReadsTheFraming(@TempDir Path folder) throws Exception {
    Path text = folder.resolve("messages.txt");
    Path capture = folder.resolve("messages.pcap");
    Files.write(
        text,
        Stream.of(FULL, BUSY, new Acknowledge(0))
            .map(message -> "0000" + hex(message).replaceAll("..", " $0"))
            .toList());
    Process convert =
        new ProcessBuilder(
                Outside.program("text2pcap"),
                "-q",
                "-u",
                "5000,5000",
                text.toString(),
                capture.toString())
            .start();
    assertThat(convert.waitFor()).isZero();
    assertThat(
            Tshark.rows(
                capture,
                List.of("-d", "udp.port==5000,rtcp"),
                "rtcp && !_ws.malformed",
                "rtcp.app.name",
                "rtcp.app.subtype",
                "rtcp.length_check"))
        .map(row -> row.replace("True", "1"))
        .containsExactly("MCPC|16|1", "MCPC|17|1", "MCPC|2|1");
  }
}
