package org.tenfour.client;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.sip.SipMessage;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;
import org.tenfour.wire.xml.ResourceLists;

/** Asks another user's client to call a group, and does so when asked (TS 24.379 10.1.5.2). */
final class RemoteCalls {
  static final String REQUEST = "remotely-initiated-group-call-request";
  static final String RESPONSE = "remotely-initiated-group-call-response";

  /** The other client may have to affiliate, and then wait for somebody to answer. */
  private static final Duration PATIENCE = Duration.ofMinutes(2);

  private final Line line;
  private final Calls calls;
  private final Affiliations affiliations;
  private final Replies outcomes;

  RemoteCalls(Line line, Calls calls, Affiliations affiliations) {
    this.line = line;
    this.calls = calls;
    this.affiliations = affiliations;
    this.outcomes = new Replies(line.clock(), PATIENCE);
  }

  CompletableFuture<Void> ask(McpttId user, GroupId group, boolean notify) {
    McpttInfo request =
        McpttInfo.EMPTY
            .with(McpttParam.REQUEST_TYPE, REQUEST)
            .with(McpttParam.NOTIFY_REMOTE_USER, notify);
    return outcomes
        .to(
            () -> send("remote call by " + user, user, group, request),
            reply ->
                reply.get(McpttParam.CALLING_USER_ID).stream().allMatch(user::equals)
                    && reply.get(McpttParam.CALLING_GROUP_ID).stream().allMatch(group::equals),
            user + " did not report on the call")
        .thenAccept(
            reply -> {
              if (!reply.get(McpttParam.REMOTE_CALL_OUTCOME).orElse("").equals("success")) {
                throw new ClientException(user + " could not call " + group);
              }
            });
  }

  void answered(McpttInfo response) {
    outcomes.received(response);
  }

  void asked(McpttId by, GroupId group, McpttInfo request) {
    if (!request.isFalse(McpttParam.NOTIFY_REMOTE_USER)) {
      line.events().accept(new ClientEvent.RemoteCallRequested(group, by));
    }
    CompletableFuture<Void> affiliated =
        request.is(McpttParam.AFFILIATION_REQUIRED)
            ? affiliations.change(List.of(group), List.of())
            : Futures.done();
    line.unattended(
        affiliated
            .thenCompose(ready -> call(group))
            .handle((established, failure) -> failure == null ? "success" : "fail")
            .thenCompose(
                outcome ->
                    send(
                        "report of a remote call",
                        by,
                        group,
                        McpttInfo.EMPTY
                            .with(McpttParam.RESPONSE_TYPE, RESPONSE)
                            .with(McpttParam.REMOTE_CALL_OUTCOME, outcome))));
  }

  void stop(ClientException cause) {
    outcomes.stop(cause);
  }

  /** The request does not say what type the group is, but a refusal does. */
  private CompletableFuture<Void> call(GroupId group) {
    Optional<GroupCall> present = calls.on(group);
    if (present.isPresent()) {
      return present.get().answer();
    }
    return calls
        .dial(group, CallOptions.PREARRANGED)
        .established()
        .exceptionallyCompose(
            failure ->
                Futures.cause(failure) instanceof RequestRefusedException refused
                        && refused.warning().filter(text -> text.startsWith("118 ")).isPresent()
                    ? calls.dial(group, CallOptions.CHAT).established()
                    : CompletableFuture.failedFuture(failure));
  }

  private CompletableFuture<SipMessage> send(
      String what, McpttId to, GroupId group, McpttInfo info) {
    return line.message(
        what,
        List.of(
            info.with(McpttParam.REQUEST_URI, group.uri()).toPart(),
            ResourceLists.of(to).toPart()));
  }
}
