package org.tenfour.call.group;

import jakarta.enterprise.event.Observes;
import jakarta.enterprise.event.Startup;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.tenfour.call.Indications;
import org.tenfour.call.Partners;
import org.tenfour.call.Regrouping;
import org.tenfour.call.SessionType;
import org.tenfour.directory.Directory;
import org.tenfour.directory.DirectoryChanged;
import org.tenfour.directory.DirectoryView;
import org.tenfour.directory.Group;
import org.tenfour.directory.Partner;
import org.tenfour.refusal.Refusal;
import org.tenfour.refusal.Warning;
import org.tenfour.time.Scheduler;
import org.tenfour.time.Timer;
import org.tenfour.time.Workers;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;

/** Both ends of a patch between this server and a partner. */
@Singleton
public final class PartnerPatches implements Regrouping {
  private static final Logger LOG = LoggerFactory.getLogger(PartnerPatches.class);

  /** A patch outlives its server by this long at most. */
  static final Duration LEASE = Duration.ofSeconds(90);

  private static final Duration RENEWAL = LEASE.dividedBy(3);

  private record Lease(GroupId constituent, GroupId temporary) {}

  private final Directory directory;
  private final GroupCalls calls;
  private final Partners partners;
  private final Executor owner;
  private final Scheduler timers;
  private final Map<Lease, Timer> leases = new HashMap<>();
  private final Set<Lease> agreed = new HashSet<>();

  @Inject
  public PartnerPatches(
      Directory directory, GroupCalls calls, Partners partners, Workers workers, Scheduler clock) {
    this.directory = directory;
    this.calls = calls;
    this.partners = partners;
    owner = workers.serial();
    timers = clock.on(owner);
  }

  @Override
  public SessionType authorise(GroupId constituent, McpttId user) {
    Group group =
        directory
            .view()
            .group(constituent)
            .orElseThrow(Warning.NO_GROUP_DOCUMENT.refusal()::exception);
    checkConsent(group);
    boolean chat = group.type() == Group.Type.CHAT;
    if (group
        .member(user)
        .filter(member -> chat ? member.mayJoin() : member.mayInitiate())
        .isEmpty()) {
      throw (chat ? Warning.MAY_NOT_JOIN_CHAT : Warning.PREARRANGED_NOT_AUTHORISED)
          .refusal()
          .exception();
    }
    return SessionType.of(group);
  }

  @Override
  public CompletionStage<Void> regroup(GroupId constituent, GroupId temporary, Duration lease) {
    GroupController controller = calls.existing(constituent);
    if (!lease.isZero()) {
      directory.view().group(constituent).ifPresent(PartnerPatches::checkConsent);
    }
    return controller.lease(temporary, lease.compareTo(LEASE) > 0 ? LEASE : lease);
  }

  private static void checkConsent(Group group) {
    if (group.regroup() != Group.Regroup.ALLOW || !group.constituents().isEmpty()) {
      throw Refusal.notAllowed("local policy").exception();
    }
  }

  @Override
  public CompletionStage<Void> relayed(GroupId from, GroupId to, Indications change) {
    return calls.existing(to).relayed(from, change);
  }

  void onStartup(@Observes Startup startup) {
    directory.view().temporaryGroups().forEach(group -> owner.execute(() -> follow(group.id())));
  }

  void onGroupChanged(@Observes DirectoryChanged.GroupChanged change) {
    Stream.of(change.before(), change.after())
        .filter(group -> group != null && !group.constituents().isEmpty())
        .forEach(group -> owner.execute(() -> follow(group.id())));
  }

  /** A partner that has come back has forgotten its leases, or has missed one. */
  public void onPartnerUp(String domain) {
    owner.execute(
        () ->
            List.copyOf(leases.keySet()).stream()
                .filter(
                    lease -> homeOf(lease).filter(home -> home.domain().equals(domain)).isPresent())
                .forEach(
                    lease -> {
                      agreed.remove(lease);
                      renew(lease);
                    }));
  }

  private void follow(GroupId temporary) {
    DirectoryView view = directory.view();
    List<GroupId> constituents =
        view.group(temporary)
            .filter(group -> view.homeOf(temporary).isEmpty() && !group.disabled())
            .map(Group::constituents)
            .orElse(List.of());
    for (Lease lease : List.copyOf(leases.keySet())) {
      if (lease.temporary().equals(temporary) && !constituents.contains(lease.constituent())) {
        Objects.requireNonNull(leases.remove(lease)).cancel();
        agreed.remove(lease);
        homeOf(lease)
            .ifPresent(
                home -> partners.regroup(home, lease.constituent(), temporary, Duration.ZERO));
      }
    }
    constituents.stream()
        .filter(id -> view.group(id).isEmpty() || view.homeOf(id).isPresent())
        .map(id -> new Lease(id, temporary))
        .filter(lease -> !leases.containsKey(lease))
        .forEach(this::renew);
  }

  private void renew(Lease lease) {
    boolean late = leases.containsKey(lease);
    Optional.ofNullable(leases.put(lease, timers.after(RENEWAL, () -> renew(lease))))
        .ifPresent(Timer::cancel);
    homeOf(lease)
        .ifPresent(
            home ->
                partners
                    .regroup(home, lease.constituent(), lease.temporary(), LEASE)
                    .thenAcceptAsync(yes -> answered(lease, yes, late), owner));
  }

  private void answered(Lease lease, boolean yes, boolean late) {
    if (!yes) {
      if (agreed.remove(lease) || !late) {
        LOG.warn(
            "{} is not patched into {}: its partner refuses or does not answer",
            lease.constituent(),
            lease.temporary());
      }
    } else if (leases.containsKey(lease) && agreed.add(lease)) {
      calls.greet(lease.temporary(), lease.constituent(), late);
    }
  }

  private Optional<Partner> homeOf(Lease lease) {
    return directory.view().homeOf(lease.constituent());
  }
}
