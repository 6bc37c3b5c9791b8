package org.tenfour.wire.xml;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.tenfour.wire.MalformedException;
import org.tenfour.wire.id.AliasId;
import org.tenfour.wire.id.ClientId;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.mime.Body;
import org.tenfour.wire.mime.Part;

/**
 * Per-group dynamic data (TS 24.379 9.3.1.2).
 *
 * @param callOngoing null when the subscriber has not asked
 * @param status null also when the group has none
 * @param pId names a server's PUBLISH, and comes back in the NOTIFY that it causes
 */
public record GroupPidf(
    GroupId group,
    List<Tuple> tuples,
    @Nullable Boolean callOngoing,
    @Nullable Status status,
    @Nullable String pId,
    Aliases aliases) {
  /** The group broadcast and the temporary group that the group is part of. */
  public record Aliases(@Nullable GroupId broadcast, @Nullable GroupId regroup) {
    static final Aliases NONE = new Aliases(null, null);
  }

  /** An emergency, or else an imminent peril, and the user who declared it last. */
  public record Status(boolean emergency, McpttId modifiedBy) {}

  /** One client's affiliation to the group. */
  public record Affiliation(ClientId client, Instant expires) {}

  /** An affiliated user, whose ID is the tuple's although it is no valid xs:ID. */
  public record Tuple(McpttId user, List<Affiliation> affiliations, List<AliasId> aliases) {
    public Tuple {
      affiliations = List.copyOf(affiliations);
      aliases = List.copyOf(aliases);
    }

    public Tuple(McpttId user, List<Affiliation> affiliations) {
      this(user, affiliations, List.of());
    }

    public Tuple holding(List<AliasId> held) {
      return new Tuple(user, affiliations, held);
    }
  }

  public GroupPidf {
    tuples = List.copyOf(tuples);
    Pidf.checkName("p-id", pId);
  }

  public GroupPidf(
      GroupId group, List<Tuple> tuples, @Nullable Boolean callOngoing, @Nullable Status status) {
    this(group, tuples, callOngoing, status, null, Aliases.NONE);
  }

  /** What one server tells another about one user. */
  public static GroupPidf about(GroupId group, Tuple user, @Nullable String pId) {
    return new GroupPidf(group, List.of(user), null, null, pId, Aliases.NONE);
  }

  /** The user's affiliations. */
  public List<Affiliation> of(McpttId user) {
    return tuples.stream()
        .filter(tuple -> tuple.user().equals(user))
        .flatMap(tuple -> tuple.affiliations().stream())
        .toList();
  }

  public GroupPidf(GroupId group, List<Tuple> tuples, @Nullable Boolean callOngoing) {
    this(group, tuples, callOngoing, null);
  }

  /** An affiliation without an expiry is taken to last. */
  public static Optional<GroupPidf> in(Body body) {
    return body.part(AffiliationPidf.MEDIA_TYPE)
        .map(part -> XmlReader.read(part.bytes(), "presence"))
        .map(
            root ->
                new GroupPidf(
                    new GroupId(Pidf.entity(root)),
                    root.children("tuple").map(GroupPidf::tuple).toList(),
                    root.descendants("additionalData")
                        .flatMap(data -> data.attribute("groupCallOngoing").stream())
                        .map(Pidf::isTrue)
                        .findFirst()
                        .orElse(null),
                    status(root).orElse(null),
                    root.textOf("p-id").orElse(null),
                    new Aliases(
                        alias(root, "groupBroadcastAlias"), alias(root, "groupRegroupAlias"))));
  }

  public Part toPart() {
    List<XmlElement> children = new ArrayList<>();
    for (Tuple tuple : tuples) {
      List<XmlElement> held = new ArrayList<>();
      tuple.affiliations().forEach(one -> held.add(element(one)));
      tuple.aliases().forEach(one -> held.add(element(one)));
      children.add(Pidf.tuple(tuple.user().uri(), held));
    }
    if (pId != null) {
      children.add(XmlElement.of("mcpttPI10:p-id", pId));
    }
    if (status != null) {
      children.add(
          XmlElement.of("mcpttPI10:groupStatus", status.emergency() ? "emergency" : "in-peril")
              .with("ModifiedBy", status.modifiedBy().uri()));
    }
    if (callOngoing != null || !aliases.equals(Aliases.NONE)) {
      children.add(
          XmlElement.of("mcpttPI10:additionalData")
              .withAny("groupBroadcastAlias", aliases.broadcast())
              .withAny("groupRegroupAlias", aliases.regroup())
              .withAny("groupCallOngoing", callOngoing));
    }
    return Pidf.document(group.uri(), "mcpttPI10", Pidf.PRES_INFO, children);
  }

  private static XmlElement element(AliasId alias) {
    return XmlElement.of("mcpttPI10:functionalAlias").with("functionalAliasID", alias.uri());
  }

  /** An alias that is no group ID counts as none. */
  private static @Nullable GroupId alias(XmlElement root, String name) {
    try {
      return root.descendants("additionalData")
          .flatMap(data -> data.attribute(name).stream())
          .findFirst()
          .map(GroupId::new)
          .orElse(null);
    } catch (MalformedException e) {
      return null;
    }
  }

  private static Optional<Status> status(XmlElement root) {
    return root.children("groupStatus")
        .filter(element -> element.text().strip().matches("emergency|in-peril"))
        .findFirst()
        .flatMap(
            element ->
                element
                    .attribute("ModifiedBy")
                    .map(
                        user ->
                            new Status(element.text().contains("emergency"), new McpttId(user))));
  }

  private static Tuple tuple(XmlElement tuple) {
    return new Tuple(
        new McpttId(Pidf.required(tuple, "tuple", "id")),
        tuple.descendants("affiliation").map(GroupPidf::affiliation).toList(),
        tuple
            .descendants("functionalAlias")
            .map(alias -> new AliasId(Pidf.required(alias, "functionalAlias", "functionalAliasID")))
            .toList());
  }

  private static Affiliation affiliation(XmlElement element) {
    return new Affiliation(
        new ClientId(Pidf.required(element, "affiliation", "client")),
        element
            .attribute("expires")
            .map(text -> Pidf.expiry("an affiliation", text))
            .orElse(Instant.MAX));
  }

  private static XmlElement element(Affiliation affiliation) {
    return XmlElement.of("mcpttPI10:affiliation")
        .with("client", affiliation.client().text())
        .withAny(
            "expires", affiliation.expires().equals(Instant.MAX) ? null : affiliation.expires());
  }
}
