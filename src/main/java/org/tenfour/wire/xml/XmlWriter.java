package org.tenfour.wire.xml;

import static java.nio.charset.StandardCharsets.UTF_8;

/** Writes a document in UTF-8. Text stays text, and what XML cannot hold becomes U+FFFD. */
public final class XmlWriter {
  private static final int REPLACEMENT = 0xFFFD;

  private final StringBuilder out =
      new StringBuilder("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\r\n");

  private XmlWriter() {}

  public static byte[] write(XmlElement root) {
    XmlWriter writer = new XmlWriter();
    writer.element(root);
    return writer.out.append("\r\n").toString().getBytes(UTF_8);
  }

  private void element(XmlElement element) {
    out.append('<').append(element.name());
    element.attributes().forEach(this::attribute);
    if (element.text().isEmpty() && element.children().isEmpty()) {
      out.append("/>");
      return;
    }
    out.append('>');
    element.text().codePoints().forEach(this::character);
    element.children().forEach(this::element);
    out.append("</").append(element.name()).append('>');
  }

  private void attribute(String name, String value) {
    out.append(' ').append(name).append("=\"");
    for (int c : value.codePoints().toArray()) {
      if (c == '"') {
        out.append("&quot;");
      } else {
        character(c);
      }
    }
    out.append('"');
  }

  private void character(int c) {
    switch (c) {
      case '<' -> out.append("&lt;");
      case '>' -> out.append("&gt;");
      case '&' -> out.append("&amp;");
      case '\t', '\n', '\r' -> out.append("&#").append(c).append(';');
      default -> out.appendCodePoint(isLegal(c) ? c : REPLACEMENT);
    }
  }

  private static boolean isLegal(int c) {
    return (c >= 0x20 && c < 0xD800) || (c >= 0xE000 && c <= 0xFFFD) || c >= 0x10000;
  }
}
