package org.tenfour.affiliation;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.tenfour.publication.Publication;
import org.tenfour.wire.id.ClientId;
import org.tenfour.wire.id.GroupId;

/**
 * N2: how many different groups a user's clients may have between them (TS 29.379 9.2.1.2.3 step
 * 7). A client's groups are listed in the order in which it got them.
 */
record AffiliationLimit(int n2, Predicate<ClientId> registered) {
  /** Makes room at the cost of absent clients, then takes as many of the groups as fit. */
  List<Publication<List<GroupId>>> admit(
      List<Publication<List<GroupId>>> others,
      Set<GroupId> held,
      Publication<List<GroupId>> wanted) {
    Set<GroupId> needed = groupsOf(present(others));
    needed.addAll(wanted.state());
    List<Publication<List<GroupId>>> next = new ArrayList<>(others);
    for (Publication<List<GroupId>> oldest : others) {
      Set<GroupId> all = groupsOf(next);
      all.addAll(wanted.state());
      if (all.size() > n2 && !needed.containsAll(oldest.state())) {
        next.remove(oldest);
      }
    }
    Set<GroupId> asked = new LinkedHashSet<>(held);
    asked.retainAll(Set.copyOf(wanted.state()));
    asked.addAll(wanted.state());
    Set<GroupId> granted = fill(groupsOf(next), asked);
    next.add(wanted.with(asked.stream().filter(granted::contains).toList()));
    return next;
  }

  /** Whether one more group fits, once the clients that are absent have given way. */
  boolean hasRoom(List<Publication<List<GroupId>>> publications, GroupId group) {
    Set<GroupId> needed = groupsOf(present(publications));
    needed.add(group);
    return needed.size() <= n2;
  }

  /** Cuts down to a lowered N2. Registered clients keep their groups first, then recent ones. */
  List<Publication<List<GroupId>>> enforce(List<Publication<List<GroupId>>> publications) {
    if (groupsOf(publications).size() <= n2) {
      return publications;
    }
    Set<GroupId> kept = fill(Set.of(), groupsOf(present(publications)));
    for (int i = publications.size() - 1; i >= 0; i--) {
      kept = fill(kept, publications.get(i).state());
    }
    return only(publications, kept::contains);
  }

  static List<Publication<List<GroupId>>> only(
      List<Publication<List<GroupId>>> publications, Predicate<GroupId> keep) {
    return publications.stream()
        .map(one -> one.with(one.state().stream().filter(keep).toList()))
        .toList();
  }

  static Set<GroupId> groupsOf(List<Publication<List<GroupId>>> publications) {
    Set<GroupId> groups = new LinkedHashSet<>();
    publications.forEach(one -> groups.addAll(one.state()));
    return groups;
  }

  private List<Publication<List<GroupId>>> present(List<Publication<List<GroupId>>> publications) {
    return publications.stream().filter(one -> registered.test(one.client())).toList();
  }

  private Set<GroupId> fill(Set<GroupId> taken, Collection<GroupId> candidates) {
    return new LinkedHashSet<>(
        Stream.concat(taken.stream(), candidates.stream()).distinct().limit(n2).toList());
  }
}
