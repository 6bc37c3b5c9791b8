package org.tenfour.wire.mime;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tenfour.wire.MalformedException;
import org.tenfour.wire.Mutations;

class BodyTest {
  private static final String MIXED = "multipart/mixed;boundary=b";
  private static final String TWO_PARTS =
      """
      preamble
      --b\t
      content-TYPE:
       Application/PDF+XML; charset=utf-8
      Content-ID: <1>

      one
      --bb
      --b
      Content-Type: application/x
      Content-Transfer-Encoding: base64

      dHdv
      --b--
      epilogue""";

  @ParameterizedTest
  @ValueSource(
      strings = {
        MIXED,
        "Multipart/Mixed ; BOUNDARY=\"b\"",
        "multipart/related;a=1; boundary = b ;z"
      })
  void readsEverySpellingWithEitherLineEnd(String type) {
    for (String end : List.of("\n", "\r\n")) {
      Body body = read(type, TWO_PARTS.replace("\n", end));

      assertThat(body.parts()).hasSize(2);
      assertThat(body.part("application/pidf+xml").orElseThrow().text())
          .isEqualTo("one" + end + "--bb");
      assertThat(body.part("APPLICATION/X").orElseThrow().text()).isEqualTo("two");
    }
  }

  @Test
  void oneDocumentStandsAlone() {
    Body body = read("Application/SDP;charset=utf-8", "v=0");

    assertThat(body.contentType()).isEqualTo("application/sdp");
    assertThat(body.bytes()).asString(UTF_8).isEqualTo("v=0");
    assertThat(body.part("text/plain")).isEmpty();
    assertThat(Body.read(null, null).isEmpty()).isTrue();
    assertThat(read(null, "\r\n").isEmpty()).isTrue();
  }

  @Test
  void anyBytesSurviveTheRoundTrip() {
    Random random = new Random(1);
    List<String> endings = List.of("", "\r", "\n", "\r\n", "\r\n--tenfour\r\n", "\n--tenfour--");
    for (int round = 0; round < 500; round++) {
      List<Part> parts = new ArrayList<>();
      for (int i = 2 + random.nextInt(4); i > 0; i--) {
        byte[] ending = endings.get(random.nextInt(endings.size())).getBytes(UTF_8);
        byte[] bytes = new byte[random.nextInt(60) + ending.length];
        random.nextBytes(bytes);
        System.arraycopy(ending, 0, bytes, bytes.length - ending.length, ending.length);
        parts.add(new Part("application/x" + i, bytes));
      }
      Body body = Body.of(parts);

      assertThat(Body.read(body.contentType(), body.bytes()).parts()).isEqualTo(parts);
    }
  }

  @Test
  void nestsUpToTheLimit() {
    assertThat(nested(Body.MAX_DEPTH).part("text/plain").orElseThrow().text()).isEqualTo("core");
    assertThatThrownBy(() -> nested(Body.MAX_DEPTH + 1)).hasMessageContaining("nested deeper");
  }

  @Test
  void namesWhatIsWrong() {
    malformed(null, "x", "no Content-Type");
    malformed("sdp", "x", "type/subtype");
    malformed("multipart/mixed", "x", "no boundary");
    malformed(MIXED, "--c\n\nx\n--c--", "does not hold its boundary");
    malformed(MIXED, "--b\n\nx", "no closing boundary");
    malformed(MIXED, "--b\nv=0\n--b--", "no colon");
    malformed(MIXED, "--b\n\nx\n".repeat(Body.MAX_PARTS + 1) + "--b--", "more than 32 parts");
    malformed("text/plain", "x".repeat(Body.MAX_BYTES + 1), "larger than");
  }

  @Test
  void damageIsOnlyEverMalformed() {
    byte[] sample = TWO_PARTS.getBytes(UTF_8);
    Mutations.onlyEverMalformed(sample, bytes -> Body.read(MIXED, bytes).bytes());
    Mutations.onlyEverMalformed(
        MIXED.getBytes(UTF_8), type -> Body.read(new String(type, UTF_8), sample));
  }

  private static Body nested(int depth) {
    String type = "text/plain";
    String text = "core";
    for (int level = 0; level < depth; level++) {
      text = "--n%d\nContent-Type: %s\n\n%s\n--n%d--".formatted(level, type, text, level);
      type = "multipart/mixed;boundary=n" + level;
    }
    return read(type, text);
  }

  private static Body read(String type, String text) {
    return Body.read(type, text.getBytes(UTF_8));
  }

  private static void malformed(String type, String text, String cause) {
    assertThatThrownBy(() -> read(type, text))
        .isInstanceOf(MalformedException.class)
        .hasMessageContaining(cause);
  }
}
