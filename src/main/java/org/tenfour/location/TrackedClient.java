package org.tenfour.location;

import static org.tenfour.wire.xml.McpttParam.ASSOCIATED_GROUP_ID;
import static org.tenfour.wire.xml.McpttParam.EMERGENCY_ALERT_AREA_IND;
import static org.tenfour.wire.xml.McpttParam.GROUP_GEO_AREA_IND;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tenfour.directory.DirectoryView;
import org.tenfour.location.Fences.Inside;
import org.tenfour.registration.Binding;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.xml.LocationConfiguration;
import org.tenfour.wire.xml.LocationPoint;
import org.tenfour.wire.xml.McpttInfo;

/** Where one client is, and what it has been told. Two handsets of a user may be far apart. */
final class TrackedClient {
  private Binding binding;
  private LocationConfiguration configuration = LocationConfiguration.OFF;
  private boolean mayHaveForgotten;
  private @Nullable LocationPoint point;
  private Inside told = Inside.NONE;

  TrackedClient(Binding binding) {
    this.binding = binding;
  }

  Binding binding() {
    return binding;
  }

  /** Takes a later binding of the same client. */
  void rebind(Binding later) {
    mayHaveForgotten |= !later.refreshes(binding);
    binding = later;
  }

  /** Notes the configuration, and says whether it has to be sent. */
  boolean configure(LocationConfiguration wanted) {
    boolean due =
        !wanted.equals(configuration)
            || (mayHaveForgotten && !wanted.equals(LocationConfiguration.OFF));
    configuration = wanted;
    mayHaveForgotten = false;
    return due;
  }

  void moveTo(LocationPoint reported) {
    point = reported;
  }

  /** The notices of TS 24.379 12.1.1.4 and 12.1.1.6 that are due, which then count as told. */
  List<McpttInfo> crossings(Fences fences, DirectoryView directory) {
    Inside now = point == null ? Inside.NONE : fences.around(binding.user(), point);
    List<McpttInfo> notices = new ArrayList<>();
    // Exits come first, to make room among the user's affiliations.
    told.groups().stream()
        .filter(group -> !now.groups().contains(group))
        .filter(
            group -> directory.group(group).flatMap(one -> one.member(binding.user())).isPresent())
        .forEach(group -> notices.add(groupNotice(group, false)));
    now.groups().stream()
        .filter(group -> !told.groups().contains(group))
        .forEach(group -> notices.add(groupNotice(group, true)));
    // This notice names no area, so "left" would mislead a user who is still in another.
    boolean entered = !told.alertAreas().containsAll(now.alertAreas());
    if (entered || (now.alertAreas().isEmpty() && !told.alertAreas().isEmpty())) {
      notices.add(McpttInfo.EMPTY.with(EMERGENCY_ALERT_AREA_IND, entered));
    }
    told = now;
    return notices;
  }

  private static McpttInfo groupNotice(GroupId group, boolean entered) {
    return McpttInfo.EMPTY.with(ASSOCIATED_GROUP_ID, group).with(GROUP_GEO_AREA_IND, entered);
  }
}
