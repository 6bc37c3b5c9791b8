package org.tenfour.directory;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.tenfour.wire.id.AliasId;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.id.PublicId;

/** The view that each commit replaces. Its lists are sorted by name on each call. */
public final class Snapshot implements DirectoryView {
  private final Index<McpttId, User> users;
  private final ShardedMap<PublicId, User> usersByPublicId;
  private final Index<GroupId, Group> groups;
  private final Index<AliasId, FunctionalAlias> aliases;
  private final ShardedMap<String, AlertArea> alertAreas;
  private final TemporaryGroups temporary;
  private final SortedMap<String, Partner> partners;
  private final RadioLinks radios;

  static Snapshot of(
      String domain,
      List<User> users,
      List<Group> groups,
      List<FunctionalAlias> aliases,
      List<AlertArea> alertAreas,
      List<Partner> partners,
      List<RadioLink> links) {
    Index<GroupId, Group> indexed = Index.of(Group::name, Group::id, groups);
    return new Snapshot(
        Index.of(User::name, User::id, users),
        ShardedMap.of(User::publicId, users),
        indexed,
        Index.of(FunctionalAlias::name, FunctionalAlias::id, aliases),
        ShardedMap.of(AlertArea::name, alertAreas),
        TemporaryGroups.of(groups),
        new TreeMap<>(partners.stream().collect(Collectors.toMap(Partner::domain, one -> one))),
        RadioLinks.of(domain, links, indexed));
  }

  private Snapshot(
      Index<McpttId, User> users,
      ShardedMap<PublicId, User> usersByPublicId,
      Index<GroupId, Group> groups,
      Index<AliasId, FunctionalAlias> aliases,
      ShardedMap<String, AlertArea> alertAreas,
      TemporaryGroups temporary,
      SortedMap<String, Partner> partners,
      RadioLinks radios) {
    this.users = users;
    this.usersByPublicId = usersByPublicId;
    this.groups = groups;
    this.aliases = aliases;
    this.alertAreas = alertAreas;
    this.temporary = temporary;
    this.partners = partners;
    this.radios = radios;
  }

  @Override
  public Optional<User> user(McpttId id) {
    Optional<User> entry = users.byId().get(id);
    return entry.isPresent() ? entry : radios.profileOf(id);
  }

  @Override
  public Optional<User> user(PublicId publicId) {
    return usersByPublicId.get(publicId);
  }

  @Override
  public Optional<User> userNamed(String name) {
    return users.byName().get(name);
  }

  @Override
  public Optional<Group> group(GroupId id) {
    return groups.byId().get(id).map(radios::withRadios);
  }

  @Override
  public Optional<Group> groupNamed(String name) {
    return groups.byName().get(name);
  }

  @Override
  public Optional<FunctionalAlias> alias(AliasId id) {
    return aliases.byId().get(id);
  }

  @Override
  public Optional<FunctionalAlias> aliasNamed(String name) {
    return aliases.byName().get(name);
  }

  @Override
  public Optional<Partner> partner(String domain) {
    return Optional.ofNullable(partners.get(domain.toLowerCase(Locale.ROOT)));
  }

  @Override
  public List<Partner> partners() {
    return List.copyOf(partners.values());
  }

  @Override
  public Optional<Group> temporaryGroupOf(GroupId constituent) {
    return Optional.ofNullable(temporary.byConstituent().get(constituent));
  }

  @Override
  public List<Group> temporaryGroups() {
    return temporary.byConstituent().values().stream().distinct().toList();
  }

  @Override
  public List<RadioLink> radioLinks() {
    return radios.all();
  }

  @Override
  public List<RadioLink> linksOf(McpttId user) {
    return radios.homing(user);
  }

  public Optional<RadioLink> radioLinkNamed(String name) {
    return radios.named(name);
  }

  public Optional<AlertArea> alertAreaNamed(String name) {
    return alertAreas.get(name);
  }

  public List<User> users() {
    return users.sorted();
  }

  public List<Group> groups() {
    return groups.sorted();
  }

  public List<FunctionalAlias> aliases() {
    return aliases.sorted();
  }

  public List<AlertArea> alertAreas() {
    return alertAreas.values().sorted(Comparator.comparing(AlertArea::name)).toList();
  }

  Snapshot replacingUser(@Nullable User before, @Nullable User after) {
    return new Snapshot(
        users.replacing(before, after),
        usersByPublicId.replacing(before, after),
        groups,
        aliases,
        alertAreas,
        temporary,
        partners,
        radios);
  }

  Snapshot replacingGroup(@Nullable Group before, @Nullable Group after) {
    return new Snapshot(
        users,
        usersByPublicId,
        groups.replacing(before, after),
        aliases,
        alertAreas,
        temporary.replacing(before, after),
        partners,
        radios.replacingGroup(before, after));
  }

  Snapshot replacingAlias(@Nullable FunctionalAlias before, @Nullable FunctionalAlias after) {
    return new Snapshot(
        users,
        usersByPublicId,
        groups,
        aliases.replacing(before, after),
        alertAreas,
        temporary,
        partners,
        radios);
  }

  Snapshot replacingAlertArea(@Nullable AlertArea before, @Nullable AlertArea after) {
    return new Snapshot(
        users,
        usersByPublicId,
        groups,
        aliases,
        alertAreas.replacing(before, after),
        temporary,
        partners,
        radios);
  }

  Snapshot replacingPartner(String domain, @Nullable Partner after) {
    SortedMap<String, Partner> next = new TreeMap<>(partners);
    next.compute(domain, (key, before) -> after);
    return new Snapshot(
        users, usersByPublicId, groups, aliases, alertAreas, temporary, next, radios);
  }

  Snapshot replacingRadioLink(String name, @Nullable RadioLink after) {
    if (after != null) {
      radios.check(after);
    }
    return new Snapshot(
        users,
        usersByPublicId,
        groups,
        aliases,
        alertAreas,
        temporary,
        partners,
        radios.replacing(name, after, groups));
  }

  /** Who has this URI as any of their identities, as in "user alice". */
  Optional<String> holder(String uri) {
    return users
        .byId()
        .get(new McpttId(uri))
        .or(() -> user(new PublicId(uri)))
        .map(user -> "user " + user.name())
        .or(() -> group(new GroupId(uri)).map(group -> "group " + group.name()))
        .or(() -> alias(new AliasId(uri)).map(alias -> "functional alias " + alias.name()));
  }
}
