package org.tenfour.wire.xml;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tenfour.wire.MalformedException;
import org.tenfour.wire.id.AliasId;
import org.tenfour.wire.id.ClientId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.mime.Body;
import org.tenfour.wire.mime.Part;

/**
 * Per-user functional alias information (TS 24.379 9A.3.1.2).
 *
 * @param client the ID of the one tuple; where there is none, the user's stands in
 * @param takeOver whether a PUBLISH asks to displace the holders of aliases that are full
 * @param pId the p-id-fa, which names a PUBLISH and comes back in the NOTIFY that it causes
 */
public record AliasPidf(
    McpttId user,
    @Nullable ClientId client,
    List<Alias> aliases,
    boolean takeOver,
    @Nullable String pId) {
  public static final String MEDIA_TYPE = AffiliationPidf.MEDIA_TYPE;

  /** The request-type of a SUBSCRIBE to a user's aliases. */
  public static final String REQUEST_TYPE = "functional-alias-status-determination";

  private static final String NAMESPACE = "urn:3gpp:ns:mcpttPresInfoFA:1.0";

  /** How an alias stands for the user. */
  public enum Status {
    ACTIVATING,
    ACTIVATED,
    DEACTIVATING,
    TAKE_OVER_POSSIBLE;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  /** One alias. A PUBLISH gives neither status nor expiry. */
  public record Alias(AliasId id, @Nullable Status status, @Nullable Instant expires) {}

  public AliasPidf {
    aliases = List.copyOf(aliases);
    Pidf.checkName("p-id-fa", pId);
  }

  /** The body of a PUBLISH: the whole set of aliases that the user wants. */
  public static AliasPidf request(
      McpttId user, ClientId client, List<AliasId> aliases, boolean takeOver, String pId) {
    List<Alias> wanted = aliases.stream().map(id -> new Alias(id, null, null)).toList();
    return new AliasPidf(user, client, wanted, takeOver, pId);
  }

  public static AliasPidf read(byte[] bytes) {
    return of(XmlReader.read(bytes, "presence"));
  }

  /** Empty when the body has no pidf, or one about affiliation, which may name aliases too. */
  public static Optional<AliasPidf> in(Body body) {
    return body.part(MEDIA_TYPE)
        .flatMap(
            part ->
                Optional.of(XmlReader.read(part.bytes(), "presence"))
                    .filter(root -> isAboutAliases(root, part.text())))
        .map(AliasPidf::of);
  }

  public Part toPart() {
    List<XmlElement> status = new ArrayList<>(aliases.stream().map(AliasPidf::element).toList());
    if (takeOver) {
      status.add(XmlElement.of("mcpttPIFA10:take-over", "true"));
    }
    List<XmlElement> children = new ArrayList<>();
    children.add(Pidf.tuple(client == null ? user.uri() : client.text(), status));
    if (pId != null) {
      children.add(XmlElement.of("mcpttPIFA10:p-id-fa", pId));
    }
    return Pidf.document(user.uri(), "mcpttPIFA10", NAMESPACE, children);
  }

  private static boolean isAboutAliases(XmlElement root, String text) {
    if (has(root, "affiliation") || has(root, "p-id")) {
      return false;
    }
    return has(root, "functionalAlias")
        || has(root, "p-id-fa")
        || (text.contains(NAMESPACE) && !text.contains(Pidf.PRES_INFO));
  }

  private static boolean has(XmlElement root, String name) {
    return root.descendants(name).findAny().isPresent();
  }

  private static AliasPidf of(XmlElement root) {
    McpttId user = new McpttId(Pidf.entity(root));
    return new AliasPidf(
        user,
        root.children("tuple")
            .findFirst()
            .flatMap(tuple -> tuple.attribute("id"))
            .filter(id -> !id.equals(user.uri()))
            .map(ClientId::new)
            .orElse(null),
        root.descendants("functionalAlias").map(AliasPidf::alias).toList(),
        root.textOf("take-over").filter(Pidf::isTrue).isPresent(),
        root.textOf("p-id-fa").orElse(null));
  }

  private static Alias alias(XmlElement element) {
    return new Alias(
        new AliasId(Pidf.required(element, "functionalAlias", "functionalAliasID")),
        element.attribute("status").map(AliasPidf::status).orElse(null),
        element.attribute("expires").map(text -> Pidf.expiry("an alias", text)).orElse(null));
  }

  private static Status status(String text) {
    return Stream.of(Status.values())
        .filter(status -> status.toString().equalsIgnoreCase(text))
        .findFirst()
        .orElseThrow(
            () -> new MalformedException("an alias status is none of " + List.of(Status.values())));
  }

  private static XmlElement element(Alias alias) {
    return XmlElement.of("mcpttPIFA10:functionalAlias")
        .with("functionalAliasID", alias.id().uri())
        .withAny("status", alias.status())
        .withAny("expires", alias.expires());
  }
}
