package org.tenfour.wire.xml;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.mime.Body;
import org.tenfour.wire.mime.Part;

/**
 * Which dynamic data of a group a subscriber wants (TS 24.379 9.3.2.2, RFC 4661).
 *
 * @param affiliations whether it wants the affiliated users
 * @param call whether it wants to know if a call is ongoing
 * @param status whether it wants to know of an emergency or an imminent peril
 * @param broadcast whether it wants to know of a group broadcast that this group is part of
 * @param regroup whether it wants to know of a temporary group that this group is part of
 */
public record GroupFilter(
    GroupId group,
    boolean affiliations,
    boolean call,
    boolean status,
    boolean broadcast,
    boolean regroup) {
  /** No XPath is ever evaluated. */
  private static final Pattern ENTITY =
      Pattern.compile("presence\\s*+\\[\\s*+@entity\\s*+=\\s*+(?:\"([^\"]++)\"|'([^']++)')\\s*+]");

  public GroupFilter(GroupId group, boolean affiliations, boolean call, boolean status) {
    this(group, affiliations, call, status, false, false);
  }

  public static GroupFilter everything(GroupId group) {
    return new GroupFilter(group, true, true, true, true, true);
  }

  /** Empty when the body has no filter that names a group. One that names no item wants all. */
  public static Optional<GroupFilter> in(Body body) {
    List<String> paths =
        body.part(ClientFilter.MEDIA_TYPE)
            .map(part -> ClientFilter.includes(part.bytes()).toList())
            .orElse(List.of());
    List<String> items =
        paths.stream()
            .map(path -> ENTITY.matcher(path).replaceAll(""))
            .filter(rest -> rest.matches("(?s).*(?:tuple|additionalData|groupStatus).*"))
            .toList();
    return paths.stream()
        .map(ENTITY::matcher)
        .filter(Matcher::find)
        .findFirst()
        .map(id -> new GroupId(id.group(id.group(1) == null ? 2 : 1)))
        .map(
            id ->
                new GroupFilter(
                    id,
                    wants(items, "tuple"),
                    wants(items, "groupCallOngoing"),
                    wants(items, "groupStatus"),
                    wants(items, "groupBroadcastAlias"),
                    wants(items, "groupRegroupAlias")));
  }

  public Part toPart() {
    String presence = "//pidf:presence[@entity=\"" + group + "\"]/";
    List<String> paths = new ArrayList<>();
    if (affiliations) {
      paths.add(presence + "pidf:tuple");
    }
    if (status) {
      paths.add(presence + "mcpttPI10:groupStatus");
    }
    if (call) {
      paths.add(presence + "mcpttPI10:additionalData/@groupCallOngoing");
    }
    if (broadcast) {
      paths.add(presence + "mcpttPI10:additionalData/@groupBroadcastAlias");
    }
    if (regroup) {
      paths.add(presence + "mcpttPI10:additionalData/@groupRegroupAlias");
    }
    return ClientFilter.document("group", paths);
  }

  private static boolean wants(List<String> items, String name) {
    return items.isEmpty() || items.stream().anyMatch(path -> path.contains(name));
  }
}
