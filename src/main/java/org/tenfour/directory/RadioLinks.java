package org.tenfour.directory;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.id.PublicId;
import org.tenfour.wire.xml.LocationConfiguration;

/** The radio links, and what follows from them: users without an entry, and members of groups. */
final class RadioLinks {
  /** A link stands for a whole fleet, so its users' calls and groups are not limited. */
  private static final int UNLIMITED = 10_000;

  private final String domain;
  private final SortedMap<String, RadioLink> byName;
  private final Map<McpttId, List<RadioLink>> byUser;

  /** The groups that have gained members by {@link #withRadios}. */
  private final Map<GroupId, Group> enlarged = new HashMap<>();

  private RadioLinks(
      String domain, SortedMap<String, RadioLink> byName, Index<GroupId, Group> groups) {
    this.domain = domain;
    this.byName = byName;
    byUser = new HashMap<>();
    for (RadioLink link : byName.values()) {
      link.users()
          .forEach(user -> byUser.computeIfAbsent(user, first -> new ArrayList<>()).add(link));
    }
    byName.values().stream()
        .filter(link -> !link.units().isEmpty())
        .flatMap(link -> link.groups().stream())
        .distinct()
        .flatMap(id -> groups.byId().get(id).stream())
        .forEach(this::enlarge);
  }

  private RadioLinks(RadioLinks copied) {
    domain = copied.domain;
    byName = copied.byName;
    byUser = copied.byUser;
    enlarged.putAll(copied.enlarged);
  }

  static RadioLinks of(String domain, List<RadioLink> links, Index<GroupId, Group> groups) {
    SortedMap<String, RadioLink> byName = new TreeMap<>();
    links.forEach(link -> byName.put(link.name(), link));
    return new RadioLinks(domain, byName, groups);
  }

  RadioLinks replacing(String name, @Nullable RadioLink after, Index<GroupId, Group> groups) {
    SortedMap<String, RadioLink> next = new TreeMap<>(byName);
    next.compute(name, (same, before) -> after);
    return new RadioLinks(domain, next, groups);
  }

  RadioLinks replacingGroup(@Nullable Group before, @Nullable Group after) {
    RadioLinks next = new RadioLinks(this);
    if (before != null) {
      next.enlarged.remove(before.id());
    }
    if (after != null) {
      next.enlarge(after);
    }
    return next;
  }

  List<RadioLink> all() {
    return List.copyOf(byName.values());
  }

  Optional<RadioLink> named(String name) {
    return Optional.ofNullable(byName.get(name));
  }

  List<RadioLink> homing(McpttId user) {
    return Collections.unmodifiableList(byUser.getOrDefault(user, List.of()));
  }

  /** The profile of a radio for which the directory has no entry. It cannot log in. */
  Optional<User> profileOf(McpttId id) {
    if (!byUser.containsKey(id)) {
      return Optional.empty();
    }
    String name = id.uri().replaceAll("^\\w+:|@.*$", "");
    return Optional.of(
        new User(
            name,
            id,
            new PublicId(id.uri()),
            name,
            new Credentials(null, null),
            UNLIMITED,
            UNLIMITED,
            Permissions.DEFAULT,
            domain,
            List.of(),
            0,
            LocationConfiguration.OFF));
  }

  Group withRadios(Group group) {
    return enlarged.getOrDefault(group.id(), group);
  }

  /**
   * Where a link's user is a member, so are its listed radios, unless the group lists them itself.
   */
  private void enlarge(Group group) {
    Map<McpttId, Member> members = new LinkedHashMap<>(group.members());
    for (RadioLink link : byName.values()) {
      Member its = group.members().get(link.user().id());
      if (its != null && link.groups().contains(group.id())) {
        link.users().forEach(radio -> members.putIfAbsent(radio, its.standingFor(radio)));
      }
    }
    if (members.size() > group.members().size()) {
      enlarged.put(group.id(), group.withMembers(members));
    }
  }

  /** Refuses a link that would share its user or its port with another. */
  void check(RadioLink link) {
    for (RadioLink other : byName.values()) {
      if (other.name().equals(link.name())) {
        continue;
      }
      if (other.users().contains(link.user().id())) {
        throw new IdentityTakenException(link.user().id().uri(), "radio link " + other.name());
      }
      if (link.users().contains(other.user().id())) {
        throw new IdentityTakenException(other.user().id().uri(), "radio link " + other.name());
      }
      if (link.gateway().port().isPresent()
          && link.gateway().port().equals(other.gateway().port())) {
        throw new InvalidEntryException(
            "$.listen", "radio link " + other.name() + " listens there");
      }
    }
  }
}
