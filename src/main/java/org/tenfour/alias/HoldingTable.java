package org.tenfour.alias;

import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.tenfour.alias.Holding.Activation;
import org.tenfour.directory.Directory;
import org.tenfour.directory.DirectoryView;
import org.tenfour.directory.FunctionalAlias;
import org.tenfour.directory.User;
import org.tenfour.wire.id.AliasId;
import org.tenfour.wire.id.McpttId;

/** The activations in force, by user and by alias. Reads take no lock. */
final class HoldingTable {
  private final Map<McpttId, Holding> byUser = new ConcurrentHashMap<>();
  private final Map<AliasId, Map<McpttId, Long>> byAlias = new ConcurrentHashMap<>();
  private final AtomicLong serial = new AtomicLong();
  private final Directory directory;

  HoldingTable(Directory directory) {
    this.directory = directory;
  }

  Holding of(McpttId user) {
    return byUser.getOrDefault(user, Holding.NONE);
  }

  /** The one who has held it longest comes first. */
  List<McpttId> holders(AliasId alias) {
    return byAlias.getOrDefault(alias, Map.of()).entrySet().stream()
        .sorted(Map.Entry.comparingByValue(Comparator.naturalOrder()))
        .map(Map.Entry::getKey)
        .toList();
  }

  long nextSerial() {
    return serial.incrementAndGet();
  }

  /**
   * Puts holdings in force in the order given, less what the directory has forbidden meanwhile.
   *
   * @return the users who lost something by that
   */
  synchronized Set<McpttId> put(Map<McpttId, Holding> holdings) {
    holdings.forEach(this::replace);
    return review(holdings.keySet());
  }

  /** Ends what the directory no longer permits to these users, and says who lost something. */
  synchronized Set<McpttId> review(Collection<McpttId> users) {
    DirectoryView view = directory.view();
    Set<McpttId> losers = new HashSet<>();
    Set<AliasId> held = new HashSet<>();
    for (McpttId id : users) {
      Holding kept = view.user(id).map(user -> permitted(view, user)).orElse(Holding.NONE);
      if (!kept.equals(of(id))) {
        replace(id, kept);
        losers.add(id);
      }
      held.addAll(kept.aliases());
    }
    for (AliasId alias : held) {
      int most = view.alias(alias).map(FunctionalAlias::maxActivations).orElse(0);
      for (McpttId latecomer : holders(alias).stream().skip(most).toList()) {
        replace(latecomer, of(latecomer).without(alias));
        losers.add(latecomer);
      }
    }
    return losers;
  }

  private Holding permitted(DirectoryView view, User user) {
    Holding holding = of(user.id());
    List<AliasId> kept =
        holding.aliases().stream()
            .filter(id -> view.alias(id).filter(one -> one.users().contains(user.id())).isPresent())
            .limit(user.maxFunctionalAliases())
            .toList();
    return holding.only(kept::contains);
  }

  private void replace(McpttId user, Holding next) {
    Holding before = next.equals(Holding.NONE) ? byUser.remove(user) : byUser.put(user, next);
    if (before != null) {
      for (AliasId lost : before.only(id -> !next.aliases().contains(id)).aliases()) {
        byAlias.computeIfPresent(
            lost, (id, users) -> users.remove(user) != null && users.isEmpty() ? null : users);
      }
    }
    for (Activation one : next.activations()) {
      byAlias.computeIfAbsent(one.alias(), id -> new ConcurrentHashMap<>()).put(user, one.serial());
      serial.accumulateAndGet(one.serial(), Math::max);
    }
  }
}
