package org.tenfour.wire.xml;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.StringReader;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.stream.Location;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.tenfour.wire.MalformedException;

/** Reads a document from a stranger: no DTD, so no entities, and bounded in every direction. */
public final class XmlReader {
  public static final int MAX_BYTES = 1 << 20;
  public static final int MAX_DEPTH = 32;
  public static final int MAX_ELEMENTS = 20_000;
  public static final int MAX_ATTRIBUTES = 64;

  private static final int BYTE_ORDER_MARK = 0xFEFF;
  private static final Pattern ENCODING =
      Pattern.compile("\\s*<\\?xml[^>]*encoding\\s*=\\s*[\"']([A-Za-z][\\w.-]*)");
  private static final XMLInputFactory FACTORY = factory();

  private final XMLStreamReader stream;
  private int elements;

  private XmlReader(XMLStreamReader stream) {
    this.stream = stream;
  }

  /** The root element, which must have this local name. */
  public static XmlElement read(byte[] bytes, String root) {
    if (bytes.length > MAX_BYTES) {
      throw new MalformedException(root + " XML is larger than " + MAX_BYTES + " bytes");
    }
    String text = decode(bytes);
    if (text.contains("<!DOCTYPE")) {
      throw new MalformedException(root + " XML has a DOCTYPE, which is not allowed");
    }
    checkDeclarations(text);
    try {
      XMLStreamReader stream = FACTORY.createXMLStreamReader(new StringReader(text));
      while (!stream.isStartElement()) {
        stream.next();
      }
      XmlElement element = new XmlReader(stream).element(1);
      while (stream.hasNext()) {
        stream.next();
      }
      if (!element.is(root)) {
        throw new MalformedException("the root element of the XML is not " + root);
      }
      return element;
    } catch (XMLStreamException e) {
      Location at = e.getLocation();
      String where =
          at == null ? "" : " at line " + at.getLineNumber() + ", column " + at.getColumnNumber();
      throw new MalformedException(root + " XML is not well-formed" + where, e);
    }
  }

  private XmlElement element(int depth) throws XMLStreamException {
    if (depth > MAX_DEPTH) {
      throw new MalformedException("XML is nested deeper than " + MAX_DEPTH);
    }
    if (++elements > MAX_ELEMENTS) {
      throw new MalformedException("XML has more than " + MAX_ELEMENTS + " elements");
    }
    if (stream.getAttributeCount() > MAX_ATTRIBUTES) {
      throw new MalformedException("an XML element has over " + MAX_ATTRIBUTES + " attributes");
    }
    String name = stream.getLocalName();
    Map<String, String> attributes = new LinkedHashMap<>();
    for (int i = 0; i < stream.getAttributeCount(); i++) {
      attributes.putIfAbsent(stream.getAttributeLocalName(i), stream.getAttributeValue(i));
    }
    StringBuilder text = new StringBuilder();
    List<XmlElement> children = new ArrayList<>();
    while (stream.next() != XMLStreamConstants.END_ELEMENT) {
      if (stream.isStartElement()) {
        children.add(element(depth + 1));
      } else if (stream.isCharacters()) {
        text.append(stream.getText());
      }
    }
    return new XmlElement(name, attributes, text.toString().strip(), children);
  }

  /** Before parsing, since the parser's work grows with the square of their number. */
  private static void checkDeclarations(String text) {
    int inThisTag = 0;
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) == '<') {
        inThisTag = 0;
      } else if (text.startsWith("xmlns", i) && ++inThisTag > MAX_ATTRIBUTES) {
        throw new MalformedException("an XML element has over " + MAX_ATTRIBUTES + " namespaces");
      }
    }
  }

  /** Done here because the JDK's parser prints coding errors, and refuses leading blanks. */
  private static String decode(byte[] bytes) {
    try {
      String text = charset(bytes).newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
      return text.substring(text.indexOf(BYTE_ORDER_MARK) == 0 ? 1 : 0).trim();
    } catch (CharacterCodingException e) {
      throw new MalformedException("XML holds bytes that its encoding does not allow", e);
    }
  }

  private static Charset charset(byte[] bytes) {
    if (bytes.length > 0 && (bytes[0] == (byte) 0xFE || bytes[0] == (byte) 0xFF)) {
      return UTF_16;
    }
    Matcher declared =
        ENCODING.matcher(new String(bytes, 0, Math.min(bytes.length, 200), ISO_8859_1));
    if (!declared.lookingAt()) {
      return UTF_8;
    }
    if (!Charset.isSupported(declared.group(1))) {
      throw new MalformedException("XML is in the unknown encoding " + declared.group(1));
    }
    return Charset.forName(declared.group(1));
  }

  private static XMLInputFactory factory() {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    factory.setProperty(XMLInputFactory.IS_COALESCING, true);
    return factory;
  }
}
