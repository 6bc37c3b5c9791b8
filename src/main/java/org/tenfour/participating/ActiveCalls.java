package org.tenfour.participating;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.tenfour.call.Participant;
import org.tenfour.call.PrivateServices;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;

/** The group calls that each user is in, for the limit N6. */
@Singleton
public final class ActiveCalls {
  private record Entry(GroupId group, Participant leg) {}

  private final Map<McpttId, List<Entry>> byUser = new ConcurrentHashMap<>();

  private final PrivateServices services;

  @Inject
  ActiveCalls(PrivateServices services) {
    this.services = services;
  }

  /** Keeps the leg until it ends. */
  void track(GroupId group, Participant leg) {
    services.callRequested(leg);
    McpttId user = leg.party().user();
    Entry entry = new Entry(group, leg);
    byUser.merge(
        user, List.of(entry), (old, added) -> Stream.concat(old.stream(), added.stream()).toList());
    leg.ended()
        .thenRun(
            () ->
                byUser.computeIfPresent(
                    user,
                    (same, entries) -> {
                      List<Entry> rest =
                          entries.stream().filter(other -> !other.equals(entry)).toList();
                      return rest.isEmpty() ? null : rest;
                    }));
  }

  /** A second client in one call, or a client that calls in again, is not a second call. */
  long besides(McpttId user, GroupId group) {
    return byUser.getOrDefault(user, List.of()).stream()
        .filter(entry -> entry.leg().engaged())
        .map(Entry::group)
        .filter(other -> !other.equals(group))
        .distinct()
        .count();
  }
}
