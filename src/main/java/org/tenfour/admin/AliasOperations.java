package org.tenfour.admin;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import org.tenfour.admin.Problem.Kind;
import org.tenfour.alias.FunctionalAliases;
import org.tenfour.wire.id.AliasId;
import org.tenfour.wire.id.McpttId;

/** Shows and ends the activations of functional aliases. */
@Singleton
public final class AliasOperations {
  private final FunctionalAliases aliases;

  @Inject
  AliasOperations(FunctionalAliases aliases) {
    this.aliases = aliases;
  }

  Answer holders(AliasId alias) {
    return Answer.list(aliases.holders(alias), user -> LiveJson.activation(alias, user));
  }

  Answer activeFor(McpttId user) {
    return Answer.list(aliases.activeFor(user), alias -> LiveJson.activation(alias, user));
  }

  Answer deactivate(AliasId alias, McpttId user) {
    if (!aliases.activeFor(user).contains(alias)) {
      throw new Problem(Kind.NOT_FOUND, user + " does not hold " + alias);
    }
    aliases.deactivate(alias, user).toCompletableFuture().join();
    return Answer.NO_CONTENT;
  }
}
