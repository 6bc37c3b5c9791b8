package org.tenfour.wire.xml;

import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.tenfour.wire.MalformedException;
import org.tenfour.wire.id.ClientId;
import org.tenfour.wire.mime.Body;
import org.tenfour.wire.mime.Part;

/** Restricts affiliation notifications to one client (TS 24.379 9.3.2.2, RFC 4661). */
public record ClientFilter(ClientId client) {
  public static final String MEDIA_TYPE = "application/simple-filter+xml";

  /** The one expression that the clause allows. No XPath is ever evaluated. */
  private static final Pattern TUPLE =
      Pattern.compile("tuple\\s*+\\[\\s*+@id\\s*+=\\s*+(?:\"([^\"]++)\"|'([^']++)')\\s*+]");

  /** Empty when the document selects no client, so that nothing is filtered out. */
  public static Optional<ClientFilter> read(byte[] bytes) {
    return includes(bytes)
        .map(TUPLE::matcher)
        .filter(Matcher::find)
        .map(id -> new ClientFilter(new ClientId(id.group(id.group(1) == null ? 2 : 1))))
        .findFirst();
  }

  public static Optional<ClientFilter> in(Body body) {
    return body.part(MEDIA_TYPE).flatMap(part -> read(part.bytes()));
  }

  public Part toPart() {
    String quote = client.text().contains("\"") ? "'" : "\"";
    if (client.text().contains(quote)) {
      throw new MalformedException("a filter cannot name a client ID with both kinds of quote");
    }
    return document(
        "client", List.of("//pidf:presence/pidf:tuple[@id=" + quote + client + quote + "]"));
  }

  static Part document(String id, List<String> paths) {
    List<XmlElement> includes = paths.stream().map(path -> XmlElement.of("include", path)).toList();
    XmlElement root =
        XmlElement.of(
                "filter-set",
                XmlElement.of(
                    "ns-bindings",
                    binding("pidf", Pidf.NAMESPACE),
                    binding("mcpttPI10", Pidf.PRES_INFO)),
                XmlElement.of("filter", XmlElement.of("what", includes)).with("id", id))
            .with("xmlns", "urn:ietf:params:xml:ns:simple-filter");
    return new Part(MEDIA_TYPE, XmlWriter.write(root));
  }

  /** The expressions of the filters that are in force. */
  static Stream<String> includes(byte[] bytes) {
    return XmlReader.read(bytes, "filter-set")
        .children("filter")
        .filter(filter -> !filter.attribute("enabled").orElse("true").matches("false|0"))
        .filter(filter -> !filter.attribute("remove").orElse("false").matches("true|1"))
        .flatMap(filter -> filter.descendants("include"))
        .map(XmlElement::text);
  }

  private static XmlElement binding(String prefix, String urn) {
    return XmlElement.of("ns-binding").with("prefix", prefix).with("urn", urn);
  }
}
