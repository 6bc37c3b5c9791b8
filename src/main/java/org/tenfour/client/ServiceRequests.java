package org.tenfour.client;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.xml.CallService;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;
import org.tenfour.wire.xml.ResourceLists;

/** Sends the MESSAGE of a service on private calls, and pairs a request with its response. */
final class ServiceRequests {
  /** The other client may have to wait for somebody to answer. */
  private static final Duration PATIENCE = Duration.ofMinutes(2);

  private final Line line;
  private final Replies responses;

  ServiceRequests(Line line) {
    this.line = line;
    responses = new Replies(line.clock(), PATIENCE);
  }

  /** Completes with the response, and fails unless that tells of success. */
  CompletableFuture<Void> ask(String what, CallService service, McpttId user, McpttInfo content) {
    return ask(what, service, user, content, () -> {});
  }

  /** {@code taken} runs when the other client has the request. */
  CompletableFuture<Void> ask(
      String what, CallService service, McpttId user, McpttInfo content, Runnable taken) {
    return responses
        .to(
            () -> send(what, user, service.request().and(content)).thenRun(taken),
            reply ->
                CallService.answeredBy(reply).equals(Optional.of(service))
                    && reply.get(McpttParam.CALLING_USER_ID).stream().allMatch(user::equals),
            "no response to the " + what)
        .thenAccept(
            reply -> {
              if (!service.outcome().stream()
                  .allMatch(outcome -> reply.get(outcome).orElse("").equals("success"))) {
                throw new ClientException(
                    "the " + what + " has failed: " + user + " could not make the call");
              }
            });
  }

  CompletableFuture<Void> send(String what, McpttId to, McpttInfo info) {
    return line.message(what, List.of(info.toPart(), ResourceLists.of(to).toPart()))
        .thenAccept(ok -> {});
  }

  boolean isUser(McpttId id) {
    return id.equals(line.options().id());
  }

  void answered(McpttInfo response) {
    responses.received(response);
  }

  void stop(ClientException cause) {
    responses.stop(cause);
  }
}
