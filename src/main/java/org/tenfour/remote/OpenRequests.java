package org.tenfour.remote;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.tenfour.time.Scheduler;
import org.tenfour.wire.id.McpttId;

/**
 * The requests that have been passed on and not yet answered.
 *
 * @param <T> what a request is about
 */
final class OpenRequests<T> {
  static final Duration LIFETIME = Duration.ofMinutes(5);
  static final int MAX_PER_USER = 256;

  private record Request<T>(McpttId target, T subject, Instant expires) {
    boolean concerns(McpttId user, T about) {
      return target.equals(user) && subject.equals(about);
    }
  }

  private final Map<McpttId, List<Request<T>>> byRequester = new HashMap<>();
  private final Scheduler clock;

  OpenRequests(Scheduler clock) {
    this.clock = clock;
  }

  /** The requester's oldest gives way. */
  synchronized void open(McpttId requester, McpttId target, T subject) {
    List<Request<T>> requests = unexpired(requester);
    if (requests.size() == MAX_PER_USER) {
      requests.remove(0);
    }
    requests.add(new Request<>(target, subject, clock.now().plus(LIFETIME)));
    byRequester.put(requester, requests);
  }

  synchronized boolean isOpen(McpttId requester, McpttId target, T subject) {
    return unexpired(requester).stream().anyMatch(one -> one.concerns(target, subject));
  }

  /** False when there is no such request. Each is closed once. */
  synchronized boolean close(McpttId requester, McpttId target, T subject) {
    List<Request<T>> requests = unexpired(requester);
    boolean found =
        requests.stream()
            .filter(one -> one.concerns(target, subject))
            .findFirst()
            .map(requests::remove)
            .isPresent();
    byRequester.compute(requester, (id, before) -> requests.isEmpty() ? null : requests);
    return found;
  }

  private List<Request<T>> unexpired(McpttId requester) {
    List<Request<T>> requests = new ArrayList<>(byRequester.getOrDefault(requester, List.of()));
    requests.removeIf(one -> !one.expires().isAfter(clock.now()));
    return requests;
  }
}
