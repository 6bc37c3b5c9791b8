package org.tenfour.wire.xml;

import java.time.Instant;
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
    Pidf.checkName("p-id", pId);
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
        new McpttId(Pidf.entity(root)),
        root.children("tuple").map(AffiliationPidf::tuple).toList(),
        root.textOf("p-id").orElse(null));
  }

  public static Optional<AffiliationPidf> in(Body body) {
    return body.part(MEDIA_TYPE).map(part -> read(part.bytes()));
  }

  public Part toPart() {
    List<XmlElement> children = new ArrayList<>();
    for (Tuple tuple : tuples) {
      children.add(
          Pidf.tuple(
              tuple.client().text(),
              tuple.affiliations().stream().map(AffiliationPidf::element).toList()));
    }
    if (pId != null) {
      children.add(XmlElement.of("mcpttPI10:p-id", pId));
    }
    return Pidf.document(user.uri(), "mcpttPI10", Pidf.PRES_INFO, children);
  }

  private static XmlElement element(Affiliation affiliation) {
    Status status = affiliation.status();
    return XmlElement.of("mcpttPI10:affiliation")
        .with("group", affiliation.group().uri())
        .withAny("status", status == null ? null : status.name().toLowerCase(Locale.ROOT))
        .withAny("expires", affiliation.expires());
  }

  private static Tuple tuple(XmlElement tuple) {
    return new Tuple(
        new ClientId(Pidf.required(tuple, "tuple", "id")),
        tuple.descendants("affiliation").map(AffiliationPidf::affiliation).toList());
  }

  private static Affiliation affiliation(XmlElement element) {
    return new Affiliation(
        new GroupId(Pidf.required(element, "affiliation", "group")),
        element.attribute("status").map(AffiliationPidf::status).orElse(null),
        element.attribute("expires").map(text -> Pidf.expiry("an affiliation", text)).orElse(null));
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
}
