package org.tenfour.directory;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.id.PublicId;

/** The view that each commit replaces. */
public final class Snapshot implements DirectoryView {
  private final ShardedMap<String, User> usersByName;
  private final ShardedMap<McpttId, User> usersById;
  private final ShardedMap<PublicId, User> usersByPublicId;
  private final ShardedMap<String, Group> groupsByName;
  private final ShardedMap<GroupId, Group> groupsById;

  Snapshot(List<User> users, List<Group> groups) {
    this(
        ShardedMap.of(User::name, users),
        ShardedMap.of(User::id, users),
        ShardedMap.of(User::publicId, users),
        ShardedMap.of(Group::name, groups),
        ShardedMap.of(Group::id, groups));
  }

  private Snapshot(
      ShardedMap<String, User> usersByName,
      ShardedMap<McpttId, User> usersById,
      ShardedMap<PublicId, User> usersByPublicId,
      ShardedMap<String, Group> groupsByName,
      ShardedMap<GroupId, Group> groupsById) {
    this.usersByName = usersByName;
    this.usersById = usersById;
    this.usersByPublicId = usersByPublicId;
    this.groupsByName = groupsByName;
    this.groupsById = groupsById;
  }

  @Override
  public Optional<User> user(McpttId id) {
    return usersById.get(id);
  }

  @Override
  public Optional<User> user(PublicId publicId) {
    return usersByPublicId.get(publicId);
  }

  @Override
  public Optional<User> userNamed(String name) {
    return usersByName.get(name);
  }

  @Override
  public Optional<Group> group(GroupId id) {
    return groupsById.get(id);
  }

  @Override
  public Optional<Group> groupNamed(String name) {
    return groupsByName.get(name);
  }

  /** Sorts them by name on each call. */
  public List<User> users() {
    return usersByName.values().sorted(Comparator.comparing(User::name)).toList();
  }

  /** Sorts them by name on each call. */
  public List<Group> groups() {
    return groupsByName.values().sorted(Comparator.comparing(Group::name)).toList();
  }

  Snapshot replacingUser(@Nullable User before, @Nullable User after) {
    return new Snapshot(
        usersByName.replacing(before, after),
        usersById.replacing(before, after),
        usersByPublicId.replacing(before, after),
        groupsByName,
        groupsById);
  }

  Snapshot replacingGroup(@Nullable Group before, @Nullable Group after) {
    return new Snapshot(
        usersByName,
        usersById,
        usersByPublicId,
        groupsByName.replacing(before, after),
        groupsById.replacing(before, after));
  }

  /** Who has this URI as any of their identities, as in "user alice". */
  Optional<String> holder(String uri) {
    return user(new McpttId(uri))
        .or(() -> user(new PublicId(uri)))
        .map(user -> "user " + user.name())
        .or(() -> group(new GroupId(uri)).map(group -> "group " + group.name()));
  }
}
