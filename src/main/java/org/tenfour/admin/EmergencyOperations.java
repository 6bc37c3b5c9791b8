package org.tenfour.admin;

import jakarta.inject.Inject;
import jakarta.inject.Provider;
import jakarta.inject.Singleton;
import java.util.Comparator;
import java.util.Map;
import java.util.concurrent.CompletionStage;
import org.tenfour.admin.Problem.Kind;
import org.tenfour.call.Emergencies;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;

/** Shows and ends the emergencies and alerts of groups. */
@Singleton
public final class EmergencyOperations {
  private final Provider<Emergencies> emergencies;

  @Inject
  EmergencyOperations(Provider<Emergencies> emergencies) {
    this.emergencies = emergencies;
  }

  Answer all() {
    return Answer.list(
        emergencies.get().all().entrySet().stream()
            .sorted(Map.Entry.comparingByKey(Comparator.comparing(GroupId::uri)))
            .toList(),
        entry -> LiveJson.emergency(entry.getKey(), entry.getValue()));
  }

  Answer of(GroupId group) {
    return Answer.ok(LiveJson.emergency(group, emergencies.get().stateOf(group)));
  }

  Answer cancel(GroupId group) {
    return ended(
        emergencies.get().cancelEmergency(group), group + " has no emergency or imminent peril");
  }

  Answer cancelAlert(GroupId group, McpttId user) {
    return ended(emergencies.get().cancelAlert(group, user), user + " has no alert in " + group);
  }

  private static Answer ended(CompletionStage<Boolean> cancellation, String otherwise) {
    if (!cancellation.toCompletableFuture().join()) {
      throw new Problem(Kind.NOT_FOUND, otherwise);
    }
    return Answer.NO_CONTENT;
  }
}
