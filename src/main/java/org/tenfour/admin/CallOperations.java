package org.tenfour.admin;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import jakarta.inject.Inject;
import jakarta.inject.Provider;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.tenfour.call.Calls;
import org.tenfour.call.SessionId;
import org.tenfour.call.privatecall.PrivateCalls;

/** Shows the calls that this server controls, and ends private ones. */
@Singleton
public final class CallOperations {
  private final Provider<Calls> groupCalls;
  private final Provider<PrivateCalls> privateCalls;

  @Inject
  CallOperations(Provider<Calls> groupCalls, Provider<PrivateCalls> privateCalls) {
    this.groupCalls = groupCalls;
    this.privateCalls = privateCalls;
  }

  Answer all() {
    List<JsonNode> calls = new ArrayList<>();
    LiveJson.calls(groupCalls.get().inProgress()).forEach(calls::add);
    privateCalls.get().inProgress().stream().map(LiveJson::privateCall).forEach(calls::add);
    calls.sort(Comparator.comparing(call -> Instant.parse(call.get("started").textValue())));
    return Answer.ok(JsonNodeFactory.instance.arrayNode().addAll(calls));
  }

  Answer end(String id) {
    privateCalls
        .get()
        .end(new SessionId(id))
        .orElseThrow(() -> new Problem(Problem.Kind.NOT_FOUND, "there is no private call " + id))
        .toCompletableFuture()
        .join();
    return Answer.NO_CONTENT;
  }
}
