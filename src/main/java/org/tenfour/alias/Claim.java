package org.tenfour.alias;

import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.tenfour.alias.Holding.Activation;
import org.tenfour.directory.FunctionalAlias;
import org.tenfour.directory.Permission;
import org.tenfour.directory.User;
import org.tenfour.wire.id.AliasId;
import org.tenfour.wire.id.McpttId;

/**
 * The set of aliases that a user wants, and how much of it can be had (TS 24.379 9A.2.2.3.3).
 *
 * @param takeOver whether the user asks to displace others
 */
record Claim(User user, List<FunctionalAlias> wanted, boolean takeOver) {
  static boolean mayTakeOver(User user, FunctionalAlias alias) {
    return alias.allowTakeover()
        && alias.users().contains(user.id())
        && user.permissions().allows(Permission.TAKEOVER_FUNCTIONAL_ALIAS_OTHER_USER);
  }

  /**
   * The user keeps what is already held, and gets the rest in the order listed, as far as it fits.
   *
   * @param count takes the name of each outcome other than a plain activation
   * @return the new holdings of those displaced, and then that of the user
   */
  Map<McpttId, Holding> decide(
      HoldingTable table, String tag, Instant expires, Consumer<String> count) {
    List<AliasId> ids = wanted.stream().map(FunctionalAlias::id).toList();
    Holding kept = table.of(user.id()).only(ids::contains);
    List<Activation> activations = new ArrayList<>(kept.activations());
    List<AliasId> contested = new ArrayList<>();
    Map<McpttId, Holding> next = new LinkedHashMap<>();
    for (FunctionalAlias alias : wanted) {
      if (kept.aliases().contains(alias.id())) {
        continue;
      }
      List<McpttId> holders = table.holders(alias.id());
      if (activations.size() >= user.maxFunctionalAliases()) {
        count.accept("too-many");
      } else if (holders.size() < alias.maxActivations()) {
        activations.add(new Activation(alias.id(), table.nextSerial()));
      } else if (takeOver && mayTakeOver(user, alias) && !holders.isEmpty()) {
        McpttId loser = holders.get(0);
        next.put(loser, next.getOrDefault(loser, table.of(loser)).without(alias.id()));
        activations.add(new Activation(alias.id(), table.nextSerial()));
        count.accept("taken-over");
      } else {
        contested.add(alias.id());
        count.accept("full");
      }
    }
    next.put(
        user.id(), new Holding(tag, expires, List.copyOf(activations), List.copyOf(contested)));
    return next;
  }
}
