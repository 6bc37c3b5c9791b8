package org.tenfour.directory;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Optional;
import java.util.Set;
import org.tenfour.wire.id.AliasId;
import org.tenfour.wire.id.McpttId;

/** A functional alias as JSON, for the REST API and for the database. */
public final class AliasJson {
  private static final int MAX_USERS = 20_000;

  private AliasJson() {}

  public static ObjectNode write(FunctionalAlias alias) {
    ObjectNode json =
        JsonNodeFactory.instance
            .objectNode()
            .put("name", alias.name())
            .put("id", alias.id().uri())
            .put("displayName", alias.displayName())
            .put("maxActivations", alias.maxActivations())
            .put("allowTakeover", alias.allowTakeover());
    ArrayNode users = json.putArray("users");
    alias.users().forEach(user -> users.add(user.uri()));
    ArrayNode callable = json.putArray("mayCall");
    alias.mayCall().forEach(other -> callable.add(other.uri()));
    ArrayNode callers = json.putArray("mayBeCalledFrom");
    alias.mayBeCalledFrom().forEach(other -> callers.add(other.uri()));
    return json;
  }

  static FunctionalAlias read(String name, JsonNode json, String domain) {
    Fields fields = new Fields(json, "$");
    fields.requireName(name);
    Optional<Set<McpttId>> users = fields.identities("users", MAX_USERS, McpttId::new);
    FunctionalAlias alias =
        new FunctionalAlias(
            name,
            fields
                .identity("id", AliasId::new)
                .orElseGet(() -> new AliasId("sip:" + name + "@" + domain)),
            fields.displayName().orElse(name),
            users.orElse(Set.of()),
            fields.number("maxActivations", 1, MAX_USERS).orElse(1),
            fields.flag("allowTakeover").orElse(true),
            fields.identities("mayCall", MAX_USERS, AliasId::new).orElse(Set.of()),
            fields.identities("mayBeCalledFrom", MAX_USERS, AliasId::new).orElse(Set.of()));
    fields.refuseOthers("field");
    if (users.isEmpty()) {
      throw fields.invalid("users", "is required, and may be an empty array");
    }
    return alias;
  }
}
