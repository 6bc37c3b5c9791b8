package org.tenfour.wire.floor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.tenfour.wire.floor.FloorField.DURATION;
import static org.tenfour.wire.floor.FloorField.GRANTED_PARTY;
import static org.tenfour.wire.floor.FloorField.INDICATOR;
import static org.tenfour.wire.floor.FloorField.PRIORITY;
import static org.tenfour.wire.floor.FloorField.REJECT_CAUSE;
import static org.tenfour.wire.floor.FloorField.SEQUENCE_NUMBER;
import static org.tenfour.wire.floor.FloorField.SSRC;
import static org.tenfour.wire.floor.FloorMessage.of;

import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.tenfour.wire.MalformedException;

class FloorCodecTest {
  private static final int CLIENT = 0x11111111;
  private static final int SERVER = 0x22222222;
  private static final FloorMessage GRANTED =
      of(FloorMessageType.GRANTED, SERVER)
          .withAckRequired()
          .with(DURATION, 30)
          .with(SSRC, 0xa1a2a3a4)
          .with(PRIORITY, 5)
          .with(INDICATOR, FloorIndicator.NORMAL.and(FloorIndicator.QUEUEING));
  private static final Map<String, FloorMessage> VECTORS =
      Map.of(
          "80cc0004 11111111 4d435054 00020500 0d028000",
          of(FloorMessageType.REQUEST, CLIENT)
              .with(PRIORITY, 5)
              .with(INDICATOR, FloorIndicator.NORMAL),
          "91cc0007 22222222 4d435054 0102001e 0e06a1a2 a3a40000 00020500 0d028400",
          GRANTED,
          "8acc0004 11111111 4d435054 0a020000 0c021100",
          GRANTED.acknowledgement(CLIENT, FloorField.FROM_PARTICIPANT),
          "82cc000b 22222222 4d435054 040b7369 703a6140 782e6f72 67000000 05020001 08020007"
              + " 0d021000 0e06a1a2 a3a40000",
          of(FloorMessageType.TAKEN, SERVER)
              .with(GRANTED_PARTY, "sip:a@x.org")
              .with(FloorField.PERMISSION_TO_REQUEST, true)
              .with(SEQUENCE_NUMBER, 7)
              .with(INDICATOR, FloorIndicator.EMERGENCY)
              .with(SSRC, 0xa1a2a3a4),
          "83cc0004 22222222 4d435054 02060001 62757379",
          of(FloorMessageType.DENY, SERVER).with(REJECT_CAUSE, new RejectCause(1, "busy")),
          "86cc0003 22222222 4d435054 02020004",
          of(FloorMessageType.REVOKE, SERVER).with(REJECT_CAUSE, RejectCause.REVOKE_PREEMPTED),
          "85cc0003 22222222 4d435054 08020008",
          of(FloorMessageType.IDLE, SERVER).with(SEQUENCE_NUMBER, 8),
          "89cc0007 22222222 4d435054 03020205 0b0e0107 756e6b6e 6f776e00 0000002a",
          of(FloorMessageType.QUEUE_POSITION_INFO, SERVER)
              .with(FloorField.QUEUE_INFO, new QueueInfo(2, 5))
              .with(FloorField.TRACK_INFO, new TrackInfo(true, "unknown", List.of(42))));

  @Test
  void readsAndWritesTheVectors() {
    VECTORS.forEach(
        (hex, message) -> {
          assertThat(read(hex)).containsExactly(message);
          assertThat(FloorCodec.write(message)).isEqualTo(octets(hex));
        });
  }

  @Test
  void readsTheListsOfTalkers() {
    String head = "82cc0005 22222222 4d435054";
    assertThat(read(head + "100a0200 00000001 00000002").get(0).get(FloorField.SSRCS))
        .contains(List.of(1, 2));
    assertThat(read(head + "10070100 00000000 01000000").get(0).get(FloorField.SSRCS))
        .contains(List.of(1));
    assertThat(read(head + "12080200 0574656c 3a310000").get(0).get(FloorField.FUNCTIONAL_ALIASES))
        .contains(List.of("", "tel:1"));
    assertThat(read(head + "14090300 0362f210 63aabb00").get(0).get(FloorField.LOCATIONS))
        .contains(List.of(FloorLocation.NONE, new FloorLocation(3, "62f210")));
  }

  @Test
  void aDatagramHoldsSeveralMessagesAmongOtherPackets() {
    String report = "80c90001 11111111";
    String preEstablished = "90cc0003 22222222 4d435043 00020102";
    String unknownSubtype = "8dcc0002 11111111 4d435054";
    assertThat(read(report + preEstablished + unknownSubtype + String.join("", VECTORS.keySet())))
        .containsExactlyElementsOf(VECTORS.values());
    assertThat(FloorCodec.read(ByteBuffer.wrap(FloorCodec.write(GRANTED, GRANTED))))
        .containsExactly(GRANTED, GRANTED);
  }

  @Test
  void legacyIdsAreReadAndAnsweredInKind() {
    FloorMessage release = read("94cc0003 11111111 4d435054 74028000").get(0);
    assertThat(release.get(INDICATOR)).contains(FloorIndicator.NORMAL);
    assertThat(FloorCodec.write(release.acknowledgement(SERVER, 2)))
        .isEqualTo(octets("8acc0004 22222222 4d435054 71020002 73021400"));

    String withoutSsrc = "91cc0005 22222222 4d435054 6702001e 66020500 74028400";
    assertThat(FloorCodec.write(GRANTED.withFieldIds(FieldIds.LEGACY)))
        .isEqualTo(octets(withoutSsrc));
    assertThat(read(withoutSsrc).get(0).get(PRIORITY)).contains(5);
    assertThat(read("91cc0006 22222222 4d435054 6702001e a1a2a3a4 66020500 74028400"))
        .containsExactly(GRANTED.withFieldIds(FieldIds.LEGACY));
  }

  @Test
  void skipsUnknownAndShortFieldsAndTakesAnSsrcOfFourOctets() {
    assertThat(
            read("82cc0008 22222222 4d435054 3002abcd c00002aa bb000000 0801ff00 0e04a1a2a3a40000"))
        .containsExactly(of(FloorMessageType.TAKEN, SERVER).with(SSRC, 0xa1a2a3a4));
  }

  @Test
  void namesWhatIsWrong() {
    assertThatThrownBy(() -> read("80cc0009 11111111 4d435054")).hasMessageContaining("length");
    assertThatThrownBy(() -> read("40cc0002 11111111 4d435054")).hasMessageContaining("version");
    assertThatThrownBy(() -> read("80cc0003 11111111 4d435054 06200000"))
        .hasMessageContaining("field 6");
    assertThatThrownBy(() -> FloorCodec.write(GRANTED.with(GRANTED_PARTY, "x".repeat(256))))
        .hasMessageContaining("longer than 255");
  }

  @Test
  void damagedInputIsRefusedOrReadAsSomethingThatCanBeWritten() {
    Random random = new Random(1);
    List<String> samples = VECTORS.keySet().stream().sorted().toList();
    int refused = 0;
    for (int i = 0; i < 20_000; i++) {
      byte[] damaged = octets(samples.get(i % samples.size()));
      for (int n = random.nextInt(3); n >= 0; n--) {
        damaged[random.nextInt(damaged.length)] = (byte) random.nextInt();
      }
      List<FloorMessage> messages;
      try {
        messages = FloorCodec.read(ByteBuffer.wrap(damaged));
      } catch (MalformedException e) {
        refused++;
        continue;
      }
      messages.forEach(m -> assertThat(FloorCodec.write(m).length % 4).isZero());
    }
    assertThat(refused).isBetween(1000, 19_000);
  }

  private static List<FloorMessage> read(String hex) {
    return FloorCodec.read(ByteBuffer.wrap(octets(hex)));
  }

  private static byte[] octets(String hex) {
    return HexFormat.of().parseHex(hex.replace(" ", ""));
  }
}
