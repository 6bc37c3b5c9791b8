package org.tenfour.admin;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import org.tenfour.ambient.Listening;
import org.tenfour.ambient.Use;
import org.tenfour.ambient.Uses;
import org.tenfour.call.SessionId;

/** Shows and releases ambient listening calls, whichever system controls them. */
@Singleton
public final class AmbientOperations {
  private final Uses uses;

  @Inject
  AmbientOperations(Uses uses) {
    this.uses = uses;
  }

  Answer all() {
    return Answer.list(uses.inProgress(), AmbientOperations::write);
  }

  Answer release(String id) {
    uses.release(new SessionId(id))
        .orElseThrow(
            () -> new Problem(Problem.Kind.NOT_FOUND, "there is no ambient listening call " + id))
        .join();
    return Answer.NO_CONTENT;
  }

  private static JsonNode write(Use use) {
    Listening listening = use.listening();
    return JsonNodeFactory.instance
        .objectNode()
        .put("id", use.id().token())
        .put("type", listening.type().text())
        .put("listener", listening.listener().uri())
        .put("listenedTo", listening.listenedTo().uri())
        .put("started", use.started().toString())
        .put("answered", use.isAnswered());
  }
}
