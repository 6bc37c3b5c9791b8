package org.tenfour.affiliation;

import static org.tenfour.affiliation.AffiliationLimit.groupsOf;

import io.micrometer.core.instrument.MeterRegistry;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.tenfour.directory.Directory;
import org.tenfour.directory.DirectoryView;
import org.tenfour.directory.User;
import org.tenfour.publication.Change;
import org.tenfour.publication.EventPackage;
import org.tenfour.publication.Publication;
import org.tenfour.registration.Registrar;
import org.tenfour.wire.id.ClientId;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;

/** Affiliation as the state of the presence event package, and the same seen from each group. */
final class PresencePackage implements EventPackage<List<GroupId>> {
  private final Map<GroupId, Map<McpttId, Set<ClientId>>> byGroup = new ConcurrentHashMap<>();
  private final Directory directory;
  private final Registrar registrar;
  private final MeterRegistry meters;
  private final Consumer<AffiliationChanged> observers;

  PresencePackage(
      Directory directory,
      Registrar registrar,
      MeterRegistry meters,
      Consumer<AffiliationChanged> observers) {
    this.directory = directory;
    this.registrar = registrar;
    this.meters = meters;
    this.observers = observers;
  }

  /** A live view. */
  Map<McpttId, Set<ClientId>> affiliatedTo(GroupId group) {
    return byGroup.getOrDefault(group, Map.of());
  }

  /** A live view of the groups to which anybody is affiliated. */
  Set<GroupId> groups() {
    return byGroup.keySet();
  }

  @Override
  public boolean knows(DirectoryView view, McpttId user) {
    return view.user(user).isPresent() || view.homeOf(user).isPresent();
  }

  @Override
  public String name() {
    return "presence";
  }

  @Override
  public String encode(List<GroupId> groups) {
    return groups.stream().map(GroupId::uri).collect(Collectors.joining("\n"));
  }

  @Override
  public List<GroupId> decode(String stored) {
    return stored.lines().map(GroupId::new).toList();
  }

  @Override
  public boolean isRegistered(McpttId user, ClientId client) {
    return registrar.isRegistered(user, client);
  }

  @Override
  public List<Publication<List<GroupId>>> admit(
      McpttId user,
      List<Publication<List<GroupId>>> others,
      List<Publication<List<GroupId>>> earlier,
      Publication<List<GroupId>> wanted) {
    List<GroupId> eligible = wanted.state().stream().filter(membershipOf(user)).toList();
    List<Publication<List<GroupId>>> next =
        limitOf(user).admit(others, groupsOf(earlier), wanted.with(eligible));
    count("not-a-member", wanted.state().size() - eligible.size());
    count("over-n2", eligible.size() - next.get(next.size() - 1).state().size());
    count("gave-way", others.size() + 1 - next.size());
    return next;
  }

  @Override
  public List<Publication<List<GroupId>>> permitted(
      McpttId user, List<Publication<List<GroupId>>> publications) {
    List<Publication<List<GroupId>>> kept =
        limitOf(user).enforce(AffiliationLimit.only(publications, membershipOf(user)));
    // A partner's client is known only by its groups.
    return directory.view().homeOf(user).isPresent()
        ? kept.stream().filter(one -> !one.state().isEmpty()).toList()
        : kept;
  }

  @Override
  public void index(Change<List<GroupId>> change) {
    Map<GroupId, Set<ClientId>> clients = new HashMap<>();
    for (Publication<List<GroupId>> publication : change.after()) {
      for (GroupId group : publication.state()) {
        clients.computeIfAbsent(group, id -> new HashSet<>()).add(publication.client());
      }
    }
    clients.forEach((group, its) -> enter(group, change.user(), Set.copyOf(its)));
    for (GroupId group : onlyIn(change.before(), change.after())) {
      byGroup.computeIfPresent(
          group,
          (id, users) -> users.remove(change.user()) != null && users.isEmpty() ? null : users);
    }
  }

  @Override
  public void announce(Change<List<GroupId>> change) {
    observers.accept(
        new AffiliationChanged(
            change.user(),
            change.cause(),
            onlyIn(change.after(), change.before()),
            onlyIn(change.before(), change.after())));
  }

  private void enter(GroupId group, McpttId user, Set<ClientId> clients) {
    byGroup.compute(
        group,
        (id, known) -> {
          Map<McpttId, Set<ClientId>> users = known == null ? new ConcurrentHashMap<>() : known;
          users.put(user, clients);
          return users;
        });
  }

  /** Who is a member of a partner's group is for the partner to say, and only to our own users. */
  Predicate<GroupId> membershipOf(McpttId user) {
    DirectoryView view = directory.view();
    return id ->
        view.homeOf(id).isPresent()
            ? view.homeOf(user).isEmpty()
            : view.group(id).flatMap(group -> group.member(user)).isPresent();
  }

  /** N2 of a partner's user is the partner's business. */
  AffiliationLimit limitOf(McpttId user) {
    DirectoryView view = directory.view();
    int n2 =
        view.user(user)
            .filter(own -> view.homeOf(user).isEmpty())
            .map(User::maxAffiliations)
            .orElse(Integer.MAX_VALUE);
    return new AffiliationLimit(n2, client -> isRegistered(user, client));
  }

  private void count(String what, int amount) {
    meters.counter("tenfour.affiliation." + what).increment(amount);
  }

  private static Set<GroupId> onlyIn(
      List<Publication<List<GroupId>>> these, List<Publication<List<GroupId>>> those) {
    Set<GroupId> groups = groupsOf(these);
    groups.removeAll(groupsOf(those));
    return groups;
  }
}
