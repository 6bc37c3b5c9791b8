package org.tenfour.wire.auth;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Base64;
import java.util.HexFormat;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AkaTest {
  private static final HexFormat HEX = HexFormat.of();
  private static final String K = "465b5ce8b199b49faa5f0a2ee238a6bc";
  private static final String OPC = "cd63cb71954a9f4e48a5994e37a02baf";

  /** Test sets 1 and 3 to 6 of TS 35.207: K OPc RAND SQN AMF, then f1 f1* f2 f3 f4 f5 f5*. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        """
        465b5ce8b199b49faa5f0a2ee238a6bc cd63cb71954a9f4e48a5994e37a02baf
        23553cbe9637a89d218ae64dae47bf35 ff9bb4d0b607 b9b9
        4a9ffac354dfafb3 01cfaf9ec4e871e9 a54211d5e3ba50bf b40ba9a3c58b2a05bbf0d987b21bf8cb
        f769bcd751044604127672711c6d3441 aa689c648370 451e8beca43b""",
        """
        fec86ba6eb707ed08905757b1bb44b8f 1006020f0a478bf6b699f15c062e42b3
        9f7c8d021accf4db213ccff0c7f71a6a 9d0277595ffc 725c
        9cabc3e99baf7281 95814ba2b3044324 8011c48c0c214ed2 5dbdbb2954e8f3cde665b046179a5098
        59a92d3b476a0443487055cf88b2307b 33484dc2136b deacdd848cc6""",
        """
        9e5944aea94b81165c82fbf9f32db751 a64a507ae1a2a98bb88eb4210135dc87
        ce83dbc54ac0274a157c17f80d017bd6 0b604a81eca8 9e09
        74a58220cba84c49 ac2cc74a96871837 f365cd683cd92e96 e203edb3971574f5a94b0d61b816345d
        0c4524adeac041c4dd830d20854fc46b f0b9c08ad02e 6085a86c6f63""",
        """
        4ab1deb05ca6ceb051fc98e77d026a84 dcf07cbd51855290b92a07a9891e523e
        74b0cd6031a1c8339b2b6ce2b8c4a186 e880a1b580b6 9f07
        49e785dd12626ef2 9e85790336bb3fa2 5860fc1bce351e7e 7657766b373d1c2138f307e3de9242f9
        1c42e960d89b8fa99f2744e0708ccb53 31e11a609118 fe2555e54aa9""",
        """
        6c38a116ac280c454f59332ee35c8c4f 3803ef5363b947c6aaa225e58fae3934
        ee6466bc96202c5a557abbeff8babf63 414b98222181 4464
        078adfb488241a57 80246b8d0186bcf1 16c8233f05a0ac28 3f8c7587fe8e4b233af676aede30ba3b
        a7466cc1e6b2a1337d49d3b66e95d7b4 45b0f69ab06c 1f53cd2b1113"""
      })
  void matchesThePublishedValues(String set) {
    String[] v = set.split("\\s", -1);
    byte[] rand = HEX.parseHex(v[2]);
    byte[] sqn = HEX.parseHex(v[3]);
    byte[] amf = HEX.parseHex(v[4]);
    Milenage m = new Milenage(HEX.parseHex(v[0]), HEX.parseHex(v[1]), rand);

    assertThat(
            Stream.of(
                    m.f1(sqn, amf), m.f1Star(sqn, amf), m.f2(), m.f3(), m.f4(), m.f5(), m.f5Star())
                .map(HEX::formatHex))
        .containsExactly(v[5], v[6], v[7], v[8], v[9], v[10], v[11]);

    Aka aka = new Aka(v[0], v[1]);
    long sequence = Long.parseLong(v[3], 16);
    String nonce = aka.nonce(rand, sequence, (short) Integer.parseInt(v[4], 16));
    assertThat(hex(nonce)).isEqualTo(v[2] + concealed(sequence, v[10]) + v[4] + v[5]);
    assertThat(HEX.formatHex(aka.res(nonce))).isEqualTo(v[7]);
    assertThat(hex(aka.auts(nonce, sequence)))
        .isEqualTo(concealed(sequence, v[11]) + HEX.formatHex(m.f1Star(sqn, new byte[2])));
  }

  @Test
  void onlyTheHolderOfTheKeysIsBelieved() {
    Random random = new Random(4);
    Aka aka = new Aka(K, OPC);
    Aka stranger = new Aka(OPC, K);
    for (int round = 0; round < 100; round++) {
      byte[] rand = new byte[Aka.RAND_LENGTH];
      random.nextBytes(rand);
      long sequence = random.nextLong() & Aka.MAX_SEQUENCE;
      String nonce = aka.nonce(rand, sequence, (short) random.nextInt());

      assertThat(aka.sequenceOf(nonce)).hasValue(sequence);
      assertThat(stranger.sequenceOf(nonce)).isEmpty();
      assertThat(aka.sequenceOfAuts(nonce, aka.auts(nonce, round))).hasValue(round);
      assertThat(aka.sequenceOfAuts(nonce, stranger.auts(nonce, round))).isEmpty();
    }
  }

  @Test
  void namesWhatIsWrong() {
    assertThatThrownBy(() -> new Aka("00", OPC)).hasMessageContaining("K is not 32 hex digits");
    assertThatThrownBy(() -> new Aka(K, OPC).res("!")).hasMessageContaining("not base64");
    assertThatThrownBy(() -> new Aka(K, OPC).res("AAAA")).hasMessageContaining("shorter than 32");
  }

  private static String concealed(long sequence, String ak) {
    return "%012x".formatted(sequence ^ Long.parseLong(ak, 16));
  }

  private static String hex(String base64) {
    return HEX.formatHex(Base64.getDecoder().decode(base64));
  }
}
