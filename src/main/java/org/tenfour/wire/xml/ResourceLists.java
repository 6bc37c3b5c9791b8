package org.tenfour.wire.xml;

import java.util.List;
import java.util.Optional;
import org.tenfour.wire.MalformedException;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.mime.Body;
import org.tenfour.wire.mime.Part;

/** The users at whom a request is aimed (RFC 4826, RFC 5366). */
public record ResourceLists(List<McpttId> users) {
  public static final String MEDIA_TYPE = "application/resource-lists+xml";

  public ResourceLists {
    users = List.copyOf(users);
  }

  public static ResourceLists of(McpttId user) {
    return new ResourceLists(List.of(user));
  }

  /**
   * Takes the entries of every list, each user once. References to other lists are not followed.
   */
  public static ResourceLists read(byte[] bytes) {
    return new ResourceLists(uris(bytes).stream().map(McpttId::new).distinct().toList());
  }

  /** The entries as they are written, with their parameters and headers. */
  public static List<String> uris(byte[] bytes) {
    return XmlReader.read(bytes, "resource-lists")
        .descendants("entry")
        .map(ResourceLists::uri)
        .toList();
  }

  public static Optional<ResourceLists> in(Body body) {
    return body.part(MEDIA_TYPE).map(part -> read(part.bytes()));
  }

  public Part toPart() {
    return ofUris(users.stream().map(McpttId::uri).toList());
  }

  public static Part ofUris(List<String> uris) {
    List<XmlElement> entries =
        uris.stream().map(uri -> XmlElement.of("entry").with("uri", uri)).toList();
    XmlElement root =
        XmlElement.of("resource-lists", XmlElement.of("list", entries))
            .with("xmlns", "urn:ietf:params:xml:ns:resource-lists");
    return new Part(MEDIA_TYPE, XmlWriter.write(root));
  }

  private static String uri(XmlElement entry) {
    return entry
        .attribute("uri")
        .orElseThrow(() -> new MalformedException("a resource list entry has no uri"));
  }
}
