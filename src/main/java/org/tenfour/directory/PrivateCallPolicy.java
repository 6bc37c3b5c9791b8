package org.tenfour.directory;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.Set;
import org.tenfour.wire.id.McpttId;

/**
 * A user's limits in private calls.
 *
 * @param maxCalls how many at once
 * @param hangTime how long a call lasts while nobody talks
 * @param priority the highest floor priority
 * @param mayCall the users and functional aliases that count without allow-private-call-to-any-user
 * @param mayBeCalledBy the users who count without allow-to-receive-private-call-from-any-user
 */
public record PrivateCallPolicy(
    int maxCalls,
    Duration maxDuration,
    Duration hangTime,
    int priority,
    Set<McpttId> mayCall,
    Set<McpttId> mayBeCalledBy,
    Onward onward) {
  public static final PrivateCallPolicy DEFAULT =
      new PrivateCallPolicy(
          4, Duration.ofHours(1), Duration.ofSeconds(30), 5, Set.of(), Set.of(), Onward.NONE);

  private static final int HIGHEST_LIMIT = 10_000;
  private static final int HIGHEST_PRIORITY = 255;
  private static final Duration LONGEST = Duration.ofDays(1);

  public PrivateCallPolicy {
    mayCall = Collections.unmodifiableSet(new LinkedHashSet<>(mayCall));
    mayBeCalledBy = Collections.unmodifiableSet(new LinkedHashSet<>(mayBeCalledBy));
  }

  static PrivateCallPolicy read(Fields fields) {
    PrivateCallPolicy policy =
        new PrivateCallPolicy(
            fields.number("maxCalls", 0, HIGHEST_LIMIT).orElse(DEFAULT.maxCalls),
            fields.seconds("maxDuration", LONGEST).orElse(DEFAULT.maxDuration),
            fields.seconds("hangTime", LONGEST).orElse(DEFAULT.hangTime),
            fields.number("priority", 0, HIGHEST_PRIORITY).orElse(DEFAULT.priority),
            fields.identities("mayCall", HIGHEST_LIMIT, McpttId::new).orElse(Set.of()),
            fields.identities("mayBeCalledBy", HIGHEST_LIMIT, McpttId::new).orElse(Set.of()),
            Onward.read(fields));
    fields.refuseOthers("field");
    return policy;
  }

  void write(ObjectNode json) {
    json.put("maxCalls", maxCalls);
    json.set("maxDuration", Fields.inSeconds(maxDuration));
    json.set("hangTime", Fields.inSeconds(hangTime));
    json.put("priority", priority);
    ArrayNode callable = json.putArray("mayCall");
    mayCall.forEach(user -> callable.add(user.uri()));
    ArrayNode callers = json.putArray("mayBeCalledBy");
    mayBeCalledBy.forEach(user -> callers.add(user.uri()));
    onward.write(json);
  }
}
