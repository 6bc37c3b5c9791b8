package org.tenfour.wire.xml;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.tenfour.wire.MalformedException;
import org.tenfour.wire.Mutations;

class XmlReaderTest {
  @Test
  void readsEveryUsualEncodingAndPadding() {
    String declared = "<?xml version='1.0' encoding='%s'?><a>é</a>";
    assertThat(
            List.of(
                "<a>é</a>\0".getBytes(UTF_8),
                "\uFEFF<a><![CDATA[é]]></a>".getBytes(UTF_8),
                ("\r\n  " + declared.formatted("utf-8")).getBytes(UTF_8),
                declared.formatted("ISO-8859-1").getBytes(ISO_8859_1),
                declared.formatted("UTF-16").getBytes(UTF_16)))
        .allSatisfy(bytes -> assertThat(XmlReader.read(bytes, "a").text()).isEqualTo("é"));
  }

  @Test
  void refusesEntitiesAndExcess() {
    malformed("<!DOCTYPE a [<!ENTITY e 'x'>]><a>&e;</a>", "DOCTYPE");
    malformed("<a>&e;</a>", "not well-formed at line 1");
    malformed("<a/><a/>", "not well-formed");
    malformed("", "not well-formed");
    malformed("<b/>", "root element");
    malformed("<a>é</a>", "encoding does not allow");
    malformed("<?xml version='1.0' encoding='x-none'?><a/>", "unknown encoding");
    malformed("<a>".repeat(33) + "</a>".repeat(33), "deeper than 32");
    malformed("<a>" + "<b/>".repeat(XmlReader.MAX_ELEMENTS) + "</a>", "elements");
    malformed("<a>" + " ".repeat(XmlReader.MAX_BYTES) + "</a>", "larger");
    malformed(
        IntStream.range(0, 65)
            .mapToObj(i -> " b" + i + "=''")
            .collect(Collectors.joining("", "<a", "/>")),
        "attributes");
    malformed(
        IntStream.range(0, 65)
            .mapToObj(i -> " xmlns:b" + i + "='u'")
            .collect(Collectors.joining("", "<a", "/>")),
        "namespaces");
  }

  @Test
  void textStaysText() {
    Random random = new Random(3);
    List<String> pieces =
        List.of("<", ">", "&", "\"", "'", "]]>", "\r", "\n", "\t", "é", "😀", " ");
    for (int round = 0; round < 500; round++) {
      String text =
          random
              .ints(8, 0, pieces.size())
              .mapToObj(pieces::get)
              .collect(Collectors.joining("", "x", "x"));
      XmlElement element = XmlElement.of("a", XmlElement.of("b", text)).with("c", text);

      assertThat(XmlReader.read(XmlWriter.write(element), "a")).isEqualTo(element);
    }
  }

  @Test
  void illegalCharactersNeverGetOut() {
    String illegal = new String(new char[] {0, 0x1B, 0xD800, 0xFFFE, 0xFFFF});
    String replaced = Character.toString(0xFFFD).repeat(5);

    assertThat(XmlReader.read(XmlWriter.write(XmlElement.of("a", illegal).with("b", illegal)), "a"))
        .isEqualTo(XmlElement.of("a", replaced).with("b", replaced));
  }

  @Test
  void damageIsOnlyEverMalformed() {
    String sample =
        "<?xml version='1.0' encoding='UTF-8'?><!--c--><a xmlns:x='u' x:b='&#65;'><?p i?>"
            + "<x:c><![CDATA[d]]>&amp;</x:c></a>";
    Mutations.onlyEverMalformed(sample.getBytes(UTF_8), bytes -> XmlReader.read(bytes, "a"));
  }

  private static void malformed(String text, String cause) {
    assertThatThrownBy(() -> XmlReader.read(text.getBytes(ISO_8859_1), "a"))
        .isInstanceOf(MalformedException.class)
        .hasMessageContaining(cause);
  }
}
