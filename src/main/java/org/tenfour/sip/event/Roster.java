package org.tenfour.sip.event;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.xml.ConferenceInfo;
import org.tenfour.wire.xml.ConferenceInfo.User;

/**
 * Brings one subscriber's list of a call's participants up to date (RFC 4575 4.4 to 4.6). A list
 * that fits one document is always sent whole, since that is all that some clients can read.
 */
final class Roster {
  private final McpttId subscriber;

  /** What the subscriber will know once nothing is untold. All subscribers share these objects. */
  private @Nullable Attendance told;

  private Deque<User> untold = new ArrayDeque<>();
  private long version;

  Roster(McpttId subscriber) {
    this.subscriber = subscriber;
  }

  /**
   * The next document, if there is news or the subscriber has asked.
   *
   * @param room for the user elements, in bytes
   */
  Optional<ConferenceInfo> next(Attendance call, boolean asked, int room) {
    Attendance before = told;
    boolean full = asked || before == null;
    if (full || !hasMore()) {
      Map<McpttId, User> now = visible(call);
      List<User> changes = before == null ? List.of() : changes(visible(before), now);
      told = call;
      if (!full && changes.isEmpty() && before != null && before.count() == call.count()) {
        return Optional.empty();
      }
      full = full || fitting(now.values(), room).size() == now.size();
      untold = new ArrayDeque<>(full ? now.values() : changes);
    }
    List<User> users = fitting(untold, room);
    users.forEach(user -> untold.remove());
    return Optional.of(new ConferenceInfo(call.group(), ++version, !full, call.count(), users));
  }

  /** Whether the last document had no room for all that there was to tell. */
  boolean hasMore() {
    return !untold.isEmpty();
  }

  private Map<McpttId, User> visible(Attendance call) {
    Set<McpttId> anonymous = Set.copyOf(call.anonymous());
    Map<McpttId, User> users = new LinkedHashMap<>();
    for (McpttId id : call.participants()) {
      if (id.equals(subscriber) || !anonymous.contains(id)) {
        users.put(id, new User(id, true, call.aliases().get(id)));
      }
    }
    return users;
  }

  private static List<User> changes(Map<McpttId, User> before, Map<McpttId, User> now) {
    List<User> changes = new ArrayList<>();
    before.keySet().stream()
        .filter(id -> !now.containsKey(id))
        .forEach(id -> changes.add(new User(id, false, null)));
    now.values().stream().filter(user -> !user.equals(before.get(user.id()))).forEach(changes::add);
    return changes;
  }

  /** At least the first, so that there is always progress. */
  private static List<User> fitting(Iterable<User> users, int room) {
    List<User> taken = new ArrayList<>();
    int left = room;
    for (User user : users) {
      left -= user.size();
      if (left < 0 && !taken.isEmpty()) {
        break;
      }
      taken.add(user);
    }
    return taken;
  }
}
