package org.tenfour.location;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.tenfour.directory.AlertArea;
import org.tenfour.directory.Area;
import org.tenfour.directory.Group;
import org.tenfour.directory.Snapshot;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.xml.LocationPoint;

/** The areas in force, kept apart so that a report need not visit every group. Has one owner. */
final class Fences {
  /** The areas that hold a point: those of a user's groups, and alert areas by name. */
  record Inside(Set<GroupId> groups, Set<String> alertAreas) {
    static final Inside NONE = new Inside(Set.of(), Set.of());
  }

  private final Map<GroupId, Group> groups = new HashMap<>();
  private final Map<String, Area> alertAreas = new HashMap<>();

  Fences(Snapshot directory) {
    directory.groups().forEach(group -> replaceGroup(null, group));
    directory.alertAreas().forEach(area -> replaceAlertArea(null, area));
  }

  /** Whether the change concerns an area. */
  boolean replaceGroup(@Nullable Group before, @Nullable Group after) {
    boolean had = before != null && groups.remove(before.id()) != null;
    if (after == null || after.area().isEmpty()) {
      return had;
    }
    groups.put(after.id(), after);
    return true;
  }

  void replaceAlertArea(@Nullable AlertArea before, @Nullable AlertArea after) {
    if (before != null) {
      alertAreas.remove(before.name());
    }
    if (after != null) {
      alertAreas.put(after.name(), after.area());
    }
  }

  Inside around(McpttId user, LocationPoint point) {
    return new Inside(
        groups.values().stream()
            .filter(group -> group.member(user).isPresent())
            .filter(group -> holds(group.area().orElseThrow(), point))
            .map(Group::id)
            .collect(Collectors.toUnmodifiableSet()),
        alertAreas.entrySet().stream()
            .filter(area -> holds(area.getValue(), point))
            .map(Map.Entry::getKey)
            .collect(Collectors.toUnmodifiableSet()));
  }

  private static boolean holds(Area area, LocationPoint point) {
    return area.contains(point.latitude(), point.longitude());
  }
}
