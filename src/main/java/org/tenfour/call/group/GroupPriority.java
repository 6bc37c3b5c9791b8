package org.tenfour.call.group;

import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.tenfour.call.Alert;
import org.tenfour.call.Notice;
import org.tenfour.call.Party;
import org.tenfour.call.PriorityState;
import org.tenfour.directory.CallPolicy;
import org.tenfour.directory.Group;
import org.tenfour.floor.Urgency;
import org.tenfour.time.Timer;
import org.tenfour.wire.id.ClientId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/** Holds one group's priority state: stores it, times it, and tells members of it by MESSAGE. */
final class GroupPriority {
  private static final Logger LOG = LoggerFactory.getLogger(GroupPriority.class);

  private static final Duration RETRY = Duration.ofSeconds(10);

  /** A client that has yet to hear that this user's alert is over. */
  private record Cancellation(Party party, McpttId owner) {}

  private final Scope scope;
  private final Runnable expired;

  /** The clients that have been sent the outstanding alerts. */
  private final Set<Party> alerted = new HashSet<>();

  private final Set<Party> unreached = new HashSet<>();
  private final Set<Cancellation> uncancelled = new HashSet<>();
  private PriorityState state;
  private CompletableFuture<Void> stored = CompletableFuture.completedFuture(null);
  private Timer tng2 = Timer.STOPPED;

  GroupPriority(Scope scope, PriorityState state, Runnable expired) {
    this.scope = scope;
    this.state = state;
    this.expired = expired;
  }

  PriorityState state() {
    return state;
  }

  /** The state is in force at once, and may be acknowledged when the result completes. */
  CompletableFuture<Void> adopt(PriorityState next) {
    if (!next.equals(state) || stored.isCompletedExceptionally()) {
      state = next;
      stored =
          scope
              .around()
              .store()
              .save(scope.id(), next)
              .toCompletableFuture()
              .whenComplete(
                  (done, failure) -> {
                    if (failure != null) {
                      LOG.error("Could not store the priority state of {}", scope.id(), failure);
                    }
                  });
      scope.around().prioritised().accept(scope.id(), next);
      time();
    }
    return stored;
  }

  /** TNG2 (TS 29.379 6.6.3.1.10) runs from a stored instant, so a restart does not prolong it. */
  void time() {
    tng2.cancel();
    if (state.urgency() != Urgency.NORMAL) {
      Duration length =
          scope.group().map(Group::policy).orElse(CallPolicy.DEFAULT).emergencyTimeout();
      Duration left = Duration.between(scope.timers().now(), state.since().plus(length));
      tng2 = scope.timers().after(left.isNegative() ? Duration.ZERO : left, expired);
    }
  }

  /** Sends the news to each affiliated client that has not had it in another way. */
  void tell(Notice news, Set<Party> told) {
    scope
        .affiliated()
        .forEach(
            (user, clients) -> {
              Set<ClientId> rest = new HashSet<>(clients);
              rest.removeIf(client -> told.contains(new Party(user, client)));
              send(user, rest, news);
              if (state.alerts().size() == 1 && news.info().is(McpttParam.ALERT_IND)) {
                clients.forEach(client -> alerted.add(new Party(user, client)));
              }
            });
    if (state.alerts().isEmpty()) {
      alerted.clear();
    }
  }

  /**
   * Sends the outstanding alerts to those of the user's clients that have missed them.
   *
   * @param anew a client has restarted or come back, so what was sent before may be lost
   */
  void catchUp(McpttId user, boolean anew) {
    if (state.alerts().isEmpty()) {
      return;
    }
    Set<ClientId> clients = new HashSet<>(scope.clientsOf(user));
    alerted.removeIf(
        party -> party.user().equals(user) && (anew || !clients.contains(party.client())));
    clients.removeIf(client -> !alerted.add(new Party(user, client)));
    sendAlerts(user, clients);
  }

  /** An INVITE, which may have carried an alert, has not reached this client. */
  void missed(Party party) {
    if (!state.alerts().isEmpty()) {
      meantBy(party).forEach(this::retry);
    }
  }

  /** A re-INVITE with this notice has not reached this client. */
  void missed(Party party, Notice notice) {
    meantBy(party).forEach(meant -> makeUpFor(meant, notice));
  }

  /** A client that has not named itself is invited under a stand-in ID. */
  private List<Party> meantBy(Party party) {
    Set<ClientId> clients = scope.clientsOf(party.user());
    return clients.contains(party.client())
        ? List.of(party)
        : clients.stream().map(client -> new Party(party.user(), client)).toList();
  }

  private void makeUpFor(Party party, Notice notice) {
    McpttInfo info = notice.info();
    if (info.is(McpttParam.ALERT_IND)) {
      retry(party);
    } else if (info.isFalse(McpttParam.ALERT_IND) && !info.is(McpttParam.EMERGENCY_IND)) {
      // Beside a declared emergency, false only says that there is no alert.
      info.get(McpttParam.ORIGINATED_BY)
          .or(() -> info.get(McpttParam.CALLING_USER_ID))
          .ifPresent(owner -> retry(new Cancellation(party, owner), info));
    }
  }

  /** It leaves out whatever has been raised again meanwhile. */
  private void retry(Cancellation lost, McpttInfo info) {
    if (uncancelled.add(lost)) {
      scope
          .timers()
          .after(
              RETRY,
              () -> {
                uncancelled.remove(lost);
                Party party = lost.party();
                if (state.alertOf(lost.owner()).isEmpty()
                    && scope.clientsOf(party.user()).contains(party.client())) {
                  McpttInfo current =
                      state.urgency() == Urgency.NORMAL
                          ? info
                          : info.without(McpttParam.EMERGENCY_IND)
                              .without(McpttParam.IMMINENT_PERIL_IND);
                  send(party.user(), Set.of(party.client()), new Notice(current));
                }
              });
    }
  }

  private void sendAlerts(McpttId user, Set<ClientId> clients) {
    for (Alert alert : state.alerts()) {
      if (!alert.user().equals(user)) {
        send(
            user,
            clients,
            alert.addTo(Notice.EMPTY.with(McpttParam.CALLING_USER_ID, alert.user())));
      }
    }
  }

  void send(McpttId user, Set<ClientId> clients, Notice notice) {
    if (!clients.isEmpty()) {
      scope
          .around()
          .home()
          .tell(
              user,
              clients,
              notice.with(
                  McpttParam.CALLING_GROUP_ID,
                  notice.info().get(McpttParam.CALLING_GROUP_ID).orElse(scope.id())))
          .thenAcceptAsync(
              answered -> {
                if (!answered) {
                  clients.forEach(client -> makeUpFor(new Party(user, client), notice));
                }
              },
              scope.owner());
    }
  }

  /**
   * A handset that comes back into coverage need not say so, so it is tried while it is registered.
   * Each is tried by itself, or a dead one would have its user's others alerted again and again.
   */
  private void retry(Party party) {
    if (unreached.add(party)) {
      scope
          .timers()
          .after(
              RETRY,
              () -> {
                unreached.remove(party);
                if (scope.clientsOf(party.user()).contains(party.client())) {
                  sendAlerts(party.user(), Set.of(party.client()));
                }
              });
    }
  }
}
