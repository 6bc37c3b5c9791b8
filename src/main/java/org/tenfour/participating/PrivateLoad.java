package org.tenfour.participating;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.tenfour.call.Participant;
import org.tenfour.call.PrivateServices;
import org.tenfour.call.SessionType;
import org.tenfour.directory.User;
import org.tenfour.floor.Urgency;
import org.tenfour.wire.id.McpttId;

/**
 * The private calls that each user is in. Ambient listening is not counted, so that it never shows.
 */
@Singleton
final class PrivateLoad {
  private final Map<McpttId, Set<Participant>> byUser = new ConcurrentHashMap<>();

  private final PrivateServices services;

  @Inject
  PrivateLoad(PrivateServices services) {
    this.services = services;
  }

  /** Keeps the leg until it ends. */
  void track(SessionType type, Participant leg) {
    if (type == SessionType.AMBIENT_LISTENING) {
      return;
    }
    services.callRequested(leg);
    McpttId user = leg.party().user();
    byUser.compute(
        user,
        (same, legs) -> {
          Set<Participant> more = legs == null ? ConcurrentHashMap.newKeySet() : legs;
          more.add(leg);
          return more;
        });
    leg.ended()
        .thenRun(
            () ->
                byUser.computeIfPresent(
                    user, (same, legs) -> legs.remove(leg) && legs.isEmpty() ? null : legs));
  }

  /** Whether the user has no room for such a call. There is always room for an emergency. */
  boolean isFull(User user, SessionType type, Urgency urgency) {
    return type != SessionType.AMBIENT_LISTENING
        && urgency != Urgency.EMERGENCY
        && byUser.getOrDefault(user.id(), Set.of()).stream().filter(Participant::engaged).count()
            >= user.privateCalls().maxCalls();
  }
}
