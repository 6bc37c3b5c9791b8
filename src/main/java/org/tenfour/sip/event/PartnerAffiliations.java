package org.tenfour.sip.event;

import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.stream.Stream;
import org.tenfour.affiliation.AffiliationChanged;
import org.tenfour.affiliation.Affiliations;
import org.tenfour.affiliation.PartnerAffiliationStore;
import org.tenfour.affiliation.PartnerAffiliationStore.UserInGroup;
import org.tenfour.container.spi.Started;
import org.tenfour.directory.Directory;
import org.tenfour.directory.DirectoryChanged.PartnerChanged;
import org.tenfour.sip.support.PartnerRequests;
import org.tenfour.sip.support.PartnerStates;
import org.tenfour.sip.support.PartnerUp;
import org.tenfour.sip.support.ServiceIdentities;
import org.tenfour.time.Scheduler;
import org.tenfour.time.Workers;
import org.tenfour.wire.id.GroupId;

/**
 * Keeps a {@link PartnerAffiliation} for each of our users in each partner's group. One executor
 * owns them all, and nothing waits for it.
 */
@Singleton
public final class PartnerAffiliations {
  /** PUBLISH requests under way to one partner, so that a restart sends no flood. */
  static final int WINDOW = 16;

  private static final class Window {
    final Deque<Runnable> waiting = new ArrayDeque<>();
    int taken;
  }

  final Affiliations affiliations;
  final PartnerAffiliationStore store;
  final Directory directory;
  final PartnerRequests requests;
  final PartnerSubscriptions subscriptions;
  final PartnerStates states;
  final String identity;
  final Executor executor;
  final Scheduler timers;
  private final Map<UserInGroup, PartnerAffiliation> all = new HashMap<>();
  private final Map<String, Window> windows = new HashMap<>();

  @Inject
  PartnerAffiliations(
      Affiliations affiliations,
      PartnerAffiliationStore store,
      Directory directory,
      PartnerRequests requests,
      PartnerSubscriptions subscriptions,
      PartnerStates states,
      ServiceIdentities identities,
      Workers workers,
      Scheduler clock) {
    this.affiliations = affiliations;
    this.store = store;
    this.directory = directory;
    this.requests = requests;
    this.subscriptions = subscriptions;
    this.states = states;
    identity = identities.terminating();
    executor = workers.serial();
    timers = clock.on(executor);
  }

  void onStarted(@Observes Started started) {
    List<UserInGroup> stored = store.load();
    executor.execute(
        () -> {
          stored.forEach(key -> of(key).restore());
          reviewAll();
        });
  }

  void onAffiliationChanged(@Observes AffiliationChanged change) {
    Stream.concat(change.lost().stream(), affiliations.groupsOf(change.user()).keySet().stream())
        .filter(this::isAtPartner)
        .forEach(
            group -> executor.execute(() -> of(new UserInGroup(change.user(), group)).review()));
  }

  void onPartnerUp(@Observes PartnerUp up) {
    executor.execute(() -> List.copyOf(all.values()).forEach(one -> one.onPartnerUp(up)));
  }

  void onPartnerChanged(@Observes PartnerChanged change) {
    executor.execute(this::reviewAll);
  }

  /** Runs the job when the partner has room for it. The job must see to {@link #leave}. */
  void enter(String domain, Runnable job) {
    Window window = windows.computeIfAbsent(domain, key -> new Window());
    if (window.taken < WINDOW) {
      window.taken++;
      job.run();
    } else {
      window.waiting.add(job);
    }
  }

  void leave(String domain) {
    windows.computeIfPresent(
        domain,
        (key, window) -> {
          if (window.waiting.isEmpty()) {
            return --window.taken == 0 ? null : window;
          }
          executor.execute(window.waiting.remove());
          return window;
        });
  }

  void forget(UserInGroup key) {
    all.remove(key);
  }

  private void reviewAll() {
    affiliations.groups().stream()
        .filter(this::isAtPartner)
        .forEach(
            group ->
                affiliations
                    .affiliatedTo(group)
                    .keySet()
                    .forEach(user -> of(new UserInGroup(user, group))));
    List.copyOf(all.values()).forEach(PartnerAffiliation::review);
  }

  private PartnerAffiliation of(UserInGroup key) {
    return all.computeIfAbsent(key, same -> new PartnerAffiliation(this, key));
  }

  private boolean isAtPartner(GroupId group) {
    return directory.view().homeOf(group).isPresent();
  }
}
