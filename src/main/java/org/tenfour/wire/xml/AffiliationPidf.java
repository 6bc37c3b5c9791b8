package org.tenfour.wire.xml;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.tenfour.wire.MalformedException;
import org.tenfour.wire.id.ClientId;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.mime.Body;
import org.tenfour.wire.mime.Part;

/**
 * Per-user affiliation information (TS 24.379 9.3.1.2).
 *
 * @param pId names a PUBLISH, and comes back in the NOTIFY that it causes
 */
public record AffiliationPidf(McpttId user, List<Tuple> tuples, @Nullable String pId) {
  public static final String MEDIA_TYPE = "application/pidf+xml";

  static final String PIDF = "urn:ietf:params:xml:ns:pidf";
  static final String PRES_INFO = "urn:3gpp:ns:mcpttPresInfo:1.0";

  private static final int MAX_P_ID = 255;
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ISO_DATE_TIME.withZone(ZoneOffset.UTC);

  /** How far an affiliation has come. */
  public enum Status {
    AFFILIATING,
    AFFILIATED,
    DEAFFILIATING
  }

  /** One group. A PUBLISH gives neither status nor expiry. */
  public record Affiliation(GroupId group, @Nullable Status status, @Nullable Instant expires) {}

  /** The groups of one client. Its ID is the tuple's, even where that is no valid xs:ID. */
  public record Tuple(ClientId client, List<Affiliation> affiliations) {
    public Tuple {
      affiliations = List.copyOf(affiliations);
    }
  }

  public AffiliationPidf {
    tuples = List.copyOf(tuples);
    if (pId != null && pId.length() > MAX_P_ID) {
      throw new MalformedException("p-id is longer than " + MAX_P_ID + " characters");
    }
  }

  /** The body of a PUBLISH: the whole set of groups that the client wants. */
  public static AffiliationPidf request(
      McpttId user, ClientId client, List<GroupId> groups, String pId) {
    List<Affiliation> wanted =
        groups.stream().map(group -> new Affiliation(group, null, null)).toList();
    return new AffiliationPidf(user, List.of(new Tuple(client, wanted)), pId);
  }

  public static AffiliationPidf read(byte[] bytes) {
    XmlElement root = XmlReader.read(bytes, "presence");
    return new AffiliationPidf(
        new McpttId(required(root, "presence", "entity").replaceFirst("(?i)^pres:", "sip:")),
        root.children("tuple").map(AffiliationPidf::tuple).toList(),
        root.textOf("p-id").orElse(null));
  }

  public static Optional<AffiliationPidf> in(Body body) {
    return body.part(MEDIA_TYPE).map(part -> read(part.bytes()));
  }

  public Part toPart() {
    List<XmlElement> children = new ArrayList<>();
    for (Tuple tuple : tuples) {
      XmlElement status =
          XmlElement.of(
              "status", tuple.affiliations().stream().map(AffiliationPidf::element).toList());
      children.add(XmlElement.of("tuple", status).with("id", tuple.client().text()));
    }
    if (pId != null) {
      children.add(XmlElement.of("mcpttPI10:p-id", pId));
    }
    XmlElement root =
        XmlElement.of("presence", children)
            .with("xmlns", PIDF)
            .with("xmlns:mcpttPI10", PRES_INFO)
            .with("entity", user.uri());
    return new Part(MEDIA_TYPE, XmlWriter.write(root));
  }

  private static XmlElement element(Affiliation affiliation) {
    XmlElement element =
        XmlElement.of("mcpttPI10:affiliation").with("group", affiliation.group().uri());
    Status status = affiliation.status();
    if (status != null) {
      element = element.with("status", status.name().toLowerCase(Locale.ROOT));
    }
    Instant expires = affiliation.expires();
    return expires == null ? element : element.with("expires", expires.toString());
  }

  private static Tuple tuple(XmlElement tuple) {
    return new Tuple(
        new ClientId(required(tuple, "tuple", "id")),
        tuple.descendants("affiliation").map(AffiliationPidf::affiliation).toList());
  }

  private static Affiliation affiliation(XmlElement element) {
    return new Affiliation(
        new GroupId(required(element, "affiliation", "group")),
        element.attribute("status").map(AffiliationPidf::status).orElse(null),
        element.attribute("expires").map(AffiliationPidf::time).orElse(null));
  }

  private static Status status(String text) {
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "affiliating" -> Status.AFFILIATING;
      case "affiliated" -> Status.AFFILIATED;
      case "deaffiliating", "de-affiliating" -> Status.DEAFFILIATING;
      default ->
          throw new MalformedException(
              "an affiliation status is not affiliating, affiliated or deaffiliating");
    };
  }

  private static Instant time(String text) {
    try {
      return TIME.parse(text, Instant::from);
    } catch (DateTimeException e) {
      throw new MalformedException("the expiry of an affiliation is not a date and time", e);
    }
  }

  private static String required(XmlElement element, String name, String attribute) {
    return element
        .attribute(attribute)
        .orElseThrow(() -> new MalformedException("pidf " + name + " has no " + attribute));
  }
}
