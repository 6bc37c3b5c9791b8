package org.tenfour.admin;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class JsonBodiesTest {
  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void aFileWithAByteOrderMarkIsRead(String charset) throws Exception {
    byte[] bytes = "\ufeff{\"a\": \"\u00e9\"}\r\n".getBytes(charset);
    assertThat(read(bytes).get("a").asText()).isEqualTo("\u00e9");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ''|the body is empty
          {"password": hunter2}|the body is not valid JSON (line 1
          password=hunter2|the body is not valid JSON (line 1
          {"a": 1, "a": 2}|a field is given twice
          {} {}|more than one JSON value
          [[[[[[[[[[[[[[[[[]]]]]]]]]]]]]]]]]|nested deeper than 16
          """)
  void malformedJsonIsRefusedWithoutBeingQuoted(String body, String cause) {
    assertThatThrownBy(() -> read(body.getBytes(UTF_8)))
        .isInstanceOfSatisfying(
            Problem.class, problem -> assertThat(problem.status()).isEqualTo(400))
        .hasMessageContaining(cause)
        .hasMessageNotContaining("hunter2");
  }

  @Test
  void theSizeLimitHoldsWhetherOrNotTheLengthIsDeclared() throws Exception {
    String largest = "{}" + " ".repeat(JsonBodies.MAX_BYTES - 2);
    assertThat(read(largest.getBytes(UTF_8)).isObject()).isTrue();
    assertThatThrownBy(() -> read((largest + " ").getBytes(UTF_8))).hasMessageContaining("8 MiB");
    assertThatThrownBy(() -> JsonBodies.read(InputStream.nullInputStream(), 1L << 32))
        .hasMessageContaining("8 MiB");
  }

  private static JsonNode read(byte[] bytes) throws Exception {
    return JsonBodies.read(new ByteArrayInputStream(bytes), -1);
  }
}
