package org.tenfour.call;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.tenfour.floor.Urgency;
import org.tenfour.wire.id.McpttId;

/**
 * A group's in-progress emergency or imminent peril, and its alerts. They outlast any call.
 *
 * @param users those who have declared the emergency or the imminent peril, earliest first
 * @param since when the group came to this urgency, which is when TNG2 started
 */
public record PriorityState(
    Urgency urgency, List<McpttId> users, Instant since, List<Alert> alerts) {
  public static final PriorityState CALM =
      new PriorityState(Urgency.NORMAL, List.of(), Instant.EPOCH, List.of());

  public PriorityState {
    users = List.copyOf(users);
    alerts = List.copyOf(alerts);
  }

  public Urgency urgencyOf(McpttId user) {
    return users.contains(user) ? urgency : Urgency.NORMAL;
  }

  public boolean concerns(McpttId user) {
    return users.contains(user) || alertOf(user).isPresent();
  }

  public Optional<Alert> alertOf(McpttId user) {
    return alerts.stream().filter(alert -> alert.user().equals(user)).findFirst();
  }

  /** An emergency replaces an imminent peril, and is not touched by one. */
  public PriorityState declaredBy(McpttId user, Urgency declared, Instant now) {
    if (declared.compareTo(urgency) > 0) {
      return new PriorityState(declared, List.of(user), now, alerts);
    }
    if (declared != urgency || declared == Urgency.NORMAL || users.contains(user)) {
      return this;
    }
    return new PriorityState(
        urgency, Stream.concat(users.stream(), Stream.of(user)).toList(), since, alerts);
  }

  /** The group stays as it is for as long as another user has declared the same. */
  public PriorityState withdrawnBy(McpttId user) {
    List<McpttId> others = users.stream().filter(other -> !other.equals(user)).toList();
    return others.isEmpty() ? cancelled() : new PriorityState(urgency, others, since, alerts);
  }

  public PriorityState cancelled() {
    return new PriorityState(Urgency.NORMAL, List.of(), Instant.EPOCH, alerts);
  }

  /** A user has one alert, so a new one replaces the last. */
  public PriorityState with(Alert alert) {
    return new PriorityState(
        urgency,
        users,
        since,
        Stream.concat(withoutAlertOf(alert.user()).alerts.stream(), Stream.of(alert)).toList());
  }

  /** As if those users had never declared anything or raised an alert. */
  public PriorityState without(Predicate<McpttId> gone) {
    PriorityState rest = this;
    for (McpttId user : users) {
      rest = gone.test(user) ? rest.withdrawnBy(user) : rest;
    }
    for (Alert alert : alerts) {
      rest = gone.test(alert.user()) ? rest.withoutAlertOf(alert.user()) : rest;
    }
    return rest;
  }

  public PriorityState withoutAlertOf(McpttId user) {
    return new PriorityState(
        urgency, users, since, alerts.stream().filter(one -> !one.user().equals(user)).toList());
  }
}
