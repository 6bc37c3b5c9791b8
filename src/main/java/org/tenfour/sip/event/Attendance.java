package org.tenfour.sip.event;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tenfour.call.CallSummary;
import org.tenfour.refusal.Refusal;
import org.tenfour.wire.id.AliasId;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.xml.ConferenceInfo;
import org.tenfour.wire.xml.ConferenceInfo.User;

/**
 * Who is in a call, whether it is held here, at a partner or in both places.
 *
 * @param unnamed how many more a partner has counted
 */
record Attendance(
    GroupId group,
    List<McpttId> participants,
    List<McpttId> anonymous,
    Map<McpttId, AliasId> aliases,
    int unnamed) {
  /** Of one call at a partner, whose partial documents could add users without end. */
  static final int MAX_USERS = 10_000;

  static Attendance of(CallSummary call) {
    return new Attendance(call.group(), call.participants(), call.anonymous(), call.aliases(), 0);
  }

  /** What a partner's document makes of what was known. */
  static Attendance after(GroupId group, @Nullable Attendance before, ConferenceInfo document) {
    List<User> users =
        document.applyTo(
            before == null
                ? List.of()
                : before.participants.stream()
                    .map(id -> new User(id, true, before.aliases.get(id)))
                    .toList());
    if (users.size() > MAX_USERS) {
      throw new Refusal(413, "a call has at most " + MAX_USERS + " participants").exception();
    }
    Map<McpttId, AliasId> aliases = new HashMap<>();
    users.forEach(user -> aliases.computeIfAbsent(user.id(), id -> user.alias()));
    // Without a user-count the document's own length is given, which may be more than are
    // connected.
    int counted =
        document.userCount() == document.users().size() && !document.partial()
            ? 0
            : Math.min(document.userCount(), MAX_USERS);
    return new Attendance(
        group,
        users.stream().map(User::id).toList(),
        List.of(),
        aliases,
        Math.max(0, counted - users.size()));
  }

  int count() {
    return Set.copyOf(participants).size() + unnamed;
  }

  /** With the users of a linked group's call. */
  Attendance with(Attendance linked) {
    Map<McpttId, AliasId> all = new HashMap<>(linked.aliases);
    all.putAll(aliases);
    return new Attendance(
        group,
        Stream.concat(participants.stream(), linked.participants.stream()).distinct().toList(),
        Stream.concat(anonymous.stream(), linked.anonymous.stream()).toList(),
        all,
        unnamed + linked.unnamed);
  }

  Attendance without(GroupId linked) {
    List<McpttId> rest = new ArrayList<>(participants);
    return rest.remove(new McpttId(linked.uri()))
        ? new Attendance(group, rest, anonymous, aliases, unnamed)
        : this;
  }
}
