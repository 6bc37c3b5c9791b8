package org.tenfour.wire.xml;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tenfour.wire.MalformedException;
import org.tenfour.wire.mime.Part;

/** What the documents that extend RFC 3863 have in common. */
final class Pidf {
  static final String NAMESPACE = "urn:ietf:params:xml:ns:pidf";
  static final String PRES_INFO = "urn:3gpp:ns:mcpttPresInfo:1.0";

  private static final int MAX_NAME = 255;
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ISO_DATE_TIME.withZone(ZoneOffset.UTC);

  private Pidf() {}

  static Part document(String entity, String prefix, String extension, List<XmlElement> children) {
    XmlElement root =
        XmlElement.of("presence", children)
            .with("xmlns", NAMESPACE)
            .with("xmlns:" + prefix, extension)
            .with("entity", entity);
    return new Part(AffiliationPidf.MEDIA_TYPE, XmlWriter.write(root));
  }

  static XmlElement tuple(String id, List<XmlElement> status) {
    return XmlElement.of("tuple", XmlElement.of("status", status)).with("id", id);
  }

  static String entity(XmlElement root) {
    return required(root, "presence", "entity").replaceFirst("(?i)^pres:", "sip:");
  }

  static String required(XmlElement element, String name, String attribute) {
    return element
        .attribute(attribute)
        .orElseThrow(() -> new MalformedException("pidf " + name + " has no " + attribute));
  }

  static Instant expiry(String ofWhat, String text) {
    try {
      return TIME.parse(text, Instant::from);
    } catch (DateTimeException e) {
      throw new MalformedException("the expiry of " + ofWhat + " is not a date and time", e);
    }
  }

  static boolean isTrue(String text) {
    return text.equalsIgnoreCase("true") || text.equals("1");
  }

  /** The name that a client gives its PUBLISH is held until the NOTIFY, so it has a limit. */
  static void checkName(String element, @Nullable String name) {
    if (name != null && name.length() > MAX_NAME) {
      throw new MalformedException(element + " is longer than " + MAX_NAME + " characters");
    }
  }
}
