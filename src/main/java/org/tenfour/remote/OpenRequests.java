package org.tenfour.remote;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.tenfour.time.Scheduler;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;

/** The requests that have been passed on and not yet answered. */
final class OpenRequests {
  static final Duration LIFETIME = Duration.ofMinutes(5);
  static final int MAX_PER_USER = 256;

  private record Request(McpttId target, GroupId group, Instant expires) {
    boolean concerns(McpttId user, GroupId called) {
      return target.equals(user) && group.equals(called);
    }
  }

  private final Map<McpttId, List<Request>> byRequester = new HashMap<>();
  private final Scheduler clock;

  OpenRequests(Scheduler clock) {
    this.clock = clock;
  }

  /** The requester's oldest gives way. */
  synchronized void open(McpttId requester, McpttId target, GroupId group) {
    List<Request> requests = unexpired(requester);
    if (requests.size() == MAX_PER_USER) {
      requests.remove(0);
    }
    requests.add(new Request(target, group, clock.now().plus(LIFETIME)));
    byRequester.put(requester, requests);
  }

  synchronized boolean isOpen(McpttId requester, McpttId target, GroupId group) {
    return unexpired(requester).stream().anyMatch(one -> one.concerns(target, group));
  }

  /** False when there is no such request. Each is closed once. */
  synchronized boolean close(McpttId requester, McpttId target, GroupId group) {
    List<Request> requests = unexpired(requester);
    boolean found =
        requests.stream()
            .filter(one -> one.concerns(target, group))
            .findFirst()
            .map(requests::remove)
            .isPresent();
    byRequester.compute(requester, (id, before) -> requests.isEmpty() ? null : requests);
    return found;
  }

  private List<Request> unexpired(McpttId requester) {
    List<Request> requests = new ArrayList<>(byRequester.getOrDefault(requester, List.of()));
    requests.removeIf(one -> !one.expires().isAfter(clock.now()));
    return requests;
  }
}
