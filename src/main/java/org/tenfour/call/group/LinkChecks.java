package org.tenfour.call.group;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.tenfour.directory.Group;
import org.tenfour.refusal.Refusal;
import org.tenfour.refusal.Warning;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.mime.Body;
import org.tenfour.wire.xml.ResourceLists;

/** The checks on a request that comes from another group (TS 29.379 6.6.4.1.2). */
final class LinkChecks {
  private LinkChecks() {}

  static Role check(Scope scope, Patch patch, Group group, GroupId other) {
    if (!group.constituents().isEmpty()) {
      if (!group.constituents().contains(other)) {
        throw Warning.NOT_A_MEMBER.refusal().exception();
      }
      return Role.TRUNK;
    }
    if (group.policy().preconfiguredOnly()) {
      throw Warning.NO_CALL_ON_PRECONFIGURED.refusal().exception();
    }
    if (patch.joins(other)) {
      return Role.UPLINK;
    }
    if (patch.temporaryGroup().isPresent()) {
      throw Warning.GROUP_IS_REGROUPED.refusal().exception();
    }
    boolean ofPartner = scope.around().directory().view().homeOf(other).isPresent();
    return switch (ofPartner ? group.regroup() : Group.Regroup.REFUSE) {
      case ALLOW -> Role.UPLINK;
      case REFUSE -> throw Refusal.notAllowed("local policy").exception();
      case LIST_MEMBERS -> throw membersOf(scope).exception();
    };
  }

  /** RFC 5318. The body is the message's only one, so its headers are the message's. */
  private static Refusal membersOf(Scope scope) {
    String content = "members@" + UUID.randomUUID() + ".invalid";
    List<McpttId> users =
        scope.affiliated().keySet().stream().sorted(Comparator.comparing(McpttId::uri)).toList();
    return new Refusal(
        403,
        Warning.FOCUS_ALREADY_ASSIGNED.text(),
        Map.of(
            "P-Refused-URI-List", "<" + scope.id() + ">;members=<cid:" + content + ">",
            "Content-ID", "<" + content + ">",
            "Content-Disposition", "recipient-list"),
        Body.of(new ResourceLists(users).toPart()));
  }
}
