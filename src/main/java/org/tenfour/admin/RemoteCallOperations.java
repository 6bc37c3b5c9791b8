package org.tenfour.admin;

import com.fasterxml.jackson.databind.JsonNode;
import jakarta.inject.Inject;
import jakarta.inject.Provider;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionException;
import javax.servlet.http.HttpServletResponse;
import org.tenfour.admin.Problem.Kind;
import org.tenfour.directory.Fields;
import org.tenfour.directory.StoredDirectory;
import org.tenfour.directory.User;
import org.tenfour.refusal.Refusal;
import org.tenfour.refusal.RefusedException;
import org.tenfour.remote.CallServices;
import org.tenfour.remote.RemoteGroupCalls;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.xml.CallService;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/** Asks for a remotely initiated call in a user's name, with that user's permissions. */
@Singleton
public final class RemoteCallOperations {
  private final Entries entries;
  private final Provider<RemoteGroupCalls> calls;
  private final Provider<CallServices> services;

  @Inject
  RemoteCallOperations(
      StoredDirectory directory,
      Provider<RemoteGroupCalls> calls,
      Provider<CallServices> services) {
    this.services = services;
    entries = new Entries(directory);
    this.calls = calls;
  }

  Answer request(GroupId group, JsonNode body) {
    Fields fields = new Fields(body, "$");
    Optional<String> requester = fields.text("requester");
    Optional<String> user = fields.text("user");
    McpttInfo info =
        McpttInfo.EMPTY
            .with(McpttParam.REQUEST_URI, group.uri())
            .with(McpttParam.NOTIFY_REMOTE_USER, fields.flag("notify").orElse(true));
    fields.refuseOthers("field");
    User from =
        entries.user(requester.orElseThrow(() -> fields.invalid("requester", "is required")));
    User target = entries.user(user.orElseThrow(() -> fields.invalid("user", "is required")));
    return passedOn(
        () ->
            calls
                .get()
                .request(from, info, List.of(target.id()))
                .toCompletableFuture()
                .join()
                .run());
  }

  Answer request(McpttId user, JsonNode body) {
    Fields fields = new Fields(body, "$");
    Optional<String> requester = fields.text("requester");
    Optional<String> called = fields.text("called");
    boolean notify = fields.flag("notify").orElse(true);
    fields.refuseOthers("field");
    User from =
        entries.user(requester.orElseThrow(() -> fields.invalid("requester", "is required")));
    McpttInfo info =
        CallService.REMOTE_CALL
            .request()
            .with(McpttParam.CALLED_PARTY_ID, called.map(entries::userId).orElse(from.id()))
            .with(McpttParam.NOTIFY_REMOTE_USER, notify);
    return passedOn(
        () -> services.get().fromClient(from, info, List.of(user)).toCompletableFuture().join());
  }

  private static Answer passedOn(Runnable request) {
    try {
      request.run();
    } catch (CompletionException e) {
      throw new Problem(Kind.CONFLICT, Refusal.of(e).warning());
    } catch (RefusedException e) {
      throw new Problem(Kind.CONFLICT, e.refusal().warning());
    }
    return response -> response.setStatus(HttpServletResponse.SC_ACCEPTED);
  }
}
