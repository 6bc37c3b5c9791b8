package org.tenfour.directory;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.tenfour.wire.id.GroupId;

/** Which temporary group each constituent is in. Immutable. */
record TemporaryGroups(Map<GroupId, Group> byConstituent) {
  static TemporaryGroups of(List<Group> groups) {
    Map<GroupId, Group> index = new HashMap<>();
    groups.forEach(group -> group.constituents().forEach(part -> index.put(part, group)));
    return new TemporaryGroups(index);
  }

  TemporaryGroups replacing(@Nullable Group before, @Nullable Group after) {
    Map<GroupId, Group> index = new HashMap<>(byConstituent);
    if (before != null) {
      before.constituents().forEach(index::remove);
    }
    if (after != null) {
      after.constituents().forEach(part -> index.put(part, after));
    }
    return new TemporaryGroups(index);
  }

  /** Temporary groups neither nest nor overlap. */
  static void check(Group group, DirectoryView view) {
    Predicate<Group> another = other -> !other.name().equals(group.name());
    Optional<Group> above = view.temporaryGroupOf(group.id()).filter(another);
    if (above.isPresent() && !group.constituents().isEmpty()) {
      throw new InvalidEntryException(
          "$.constituents",
          "the group is a constituent of "
              + above.get().name()
              + ", so it cannot be a temporary group");
    }
    for (int i = 0; i < group.constituents().size(); i++) {
      GroupId part = group.constituents().get(i);
      String path = "$.constituents[" + i + "]";
      if (part.equals(group.id())) {
        throw new InvalidEntryException(path, "a group cannot be its own constituent");
      }
      if (view.group(part)
          .filter(another)
          .filter(other -> !other.constituents().isEmpty())
          .isPresent()) {
        throw new InvalidEntryException(path, part + " is itself a temporary group");
      }
      Optional<Group> holder = view.temporaryGroupOf(part).filter(another);
      if (holder.isPresent()) {
        throw new InvalidEntryException(
            path, part + " is already a constituent of " + holder.get().name());
      }
    }
  }
}
