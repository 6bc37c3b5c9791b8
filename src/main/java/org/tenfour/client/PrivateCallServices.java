package org.tenfour.client;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import org.tenfour.wire.id.AliasId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.xml.CallService;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/**
 * What a user may ask of another's client (TS 24.379 11.1.5.2, 11.1.7.2.1, 11.1.8.2 and
 * 11.1.9.2.1). Any thread may use it. A future completes with that client's response, and fails
 * with a {@link ClientException}.
 */
public final class PrivateCallServices {
  private final Executor loop;
  private final Supplier<Service> service;
  private final CallBacks callBacks;

  PrivateCallServices(Executor loop, Supplier<Service> service, CallBacks callBacks) {
    this.loop = loop;
    this.service = service;
    this.callBacks = callBacks;
  }

  public CompletableFuture<Void> requestCallBack(McpttId user, CallBack.Level urgency) {
    String now = Instant.now().truncatedTo(ChronoUnit.SECONDS).toString().replace("Z", "");
    return ask(
        "call-back request",
        CallService.CALL_BACK,
        user,
        McpttInfo.EMPTY
            .with(McpttParam.CALL_BACK_URGENCY, urgency.toString())
            .with(McpttParam.TIME_OF_REQUEST, now));
  }

  public CompletableFuture<Void> cancelCallBack(McpttId user) {
    return ask("call-back cancel request", CallService.CALL_BACK_CANCEL, user, McpttInfo.EMPTY);
  }

  /**
   * Who waits to be called, oldest first. An established private call to one fulfils the request.
   */
  public List<CallBack> callBacks() {
    return callBacks.all();
  }

  /**
   * Has a user's client make a private call. When it is this user that it calls, success gets no
   * response, and the future completes once that client has the request.
   *
   * @param notify whether the user is to be told who asked
   */
  public CompletableFuture<Void> callRemotely(McpttId user, McpttId called, boolean notify) {
    String what = "remote call by " + user;
    McpttInfo content =
        McpttInfo.EMPTY
            .with(McpttParam.CALLED_PARTY_ID, called)
            .with(McpttParam.NOTIFY_REMOTE_USER, notify);
    return Futures.on(
        loop,
        () -> {
          ServiceRequests requests = service.get().requests;
          return requests.isUser(called)
              ? requests.send(what, user, CallService.REMOTE_CALL.request().and(content))
              : requests.ask(what, CallService.REMOTE_CALL, user, content);
        });
  }

  /** Transfers the other user without announcement. The call ends on success, and else goes on. */
  public CompletableFuture<Void> transfer(PrivateCall call, McpttId target) {
    return transfer(call, target(target, false));
  }

  public CompletableFuture<Void> transfer(PrivateCall call, AliasId target) {
    return transfer(call, target(new McpttId(target.uri()), true));
  }

  /**
   * Begins an announced transfer: holds the call, and gives the established call to the target. The
   * first call stays held, also when this fails.
   */
  public CompletableFuture<PrivateCall> consult(PrivateCall call, PrivateCallOptions target) {
    return call.hold()
        .thenCompose(
            held ->
                service
                    .get()
                    .calls
                    .dial(target.with(McpttParam.TRANSFER_ANNOUNCED_IND, true))
                    .connected());
  }

  /**
   * Completes an announced transfer. The target's call is that of {@link #consult}, or any other
   * established one. Both calls end on success.
   */
  public CompletableFuture<Void> transfer(PrivateCall call, PrivateCall toTarget) {
    DirectCall second = direct(toTarget);
    return Futures.on(
        loop,
        () -> {
          McpttId target = peerOf(second);
          McpttInfo asked =
              second.peer.options().map(PrivateCallOptions::info).orElse(McpttInfo.EMPTY);
          McpttInfo content =
              target(target, false).and(asked.only(List.of(McpttParam.CALLED_FUNCTIONAL_ALIAS)));
          boolean announced = asked.is(McpttParam.TRANSFER_ANNOUNCED_IND);
          return (announced
                  ? Futures.done()
                  : call.hold().thenCompose(held -> second.announceTransfer()))
              .thenCompose(
                  ready -> {
                    Optional<String> replaces = second.peer.replaces();
                    if (replaces.isPresent()) {
                      return transfer(call, content.with(McpttParam.REPLACES, replaces.get()))
                          .thenCompose(done -> second.hangUp());
                    }
                    if (!announced) {
                      throw new ClientException(target + " cannot have its call replaced");
                    }
                    return second.hangUp().thenCompose(left -> transfer(call, content));
                  });
        });
  }

  /** Forwards a call that is ringing. Completes when it rings or is answered at the target. */
  public CompletableFuture<Void> forward(PrivateCall call, McpttId target) {
    return forward(direct(call), target.uri(), false);
  }

  public CompletableFuture<Void> forward(PrivateCall call, AliasId target) {
    return forward(direct(call), target.uri(), true);
  }

  private CompletableFuture<Void> forward(DirectCall call, String target, boolean toAlias) {
    return Futures.on(
        loop,
        () -> {
          if (!call.setup().isRinging() || call.isFirstToAnswer()) {
            throw new ClientException("only a private call that is ringing can be forwarded");
          }
          McpttInfo invitation = call.invitation();
          if (invitation.get(McpttParam.OTHER_FORWARDINGS).isPresent()) {
            throw new ClientException("the call has been forwarded as often as it may be");
          }
          McpttInfo content =
              McpttInfo.EMPTY
                  .with(McpttParam.CALL_TO_FUNCTIONAL_ALIAS, toAlias)
                  .with(McpttParam.FORWARDING_REASON, "manual-input")
                  .with(McpttParam.FORWARDING_TARGET_ORIG, target);
          content = withAny(content, McpttParam.FORWARDED_BY, invitation.requestedUser());
          content =
              withAny(
                  content,
                  McpttParam.FORWARDED_BY_ALIAS,
                  invitation.get(McpttParam.CALLED_FUNCTIONAL_ALIAS));
          return service
              .get()
              .requests
              .ask(
                  "forwarding",
                  CallService.FORWARDING,
                  peerOf(call),
                  content,
                  call.setup()::declineAsForwarded);
        });
  }

  private CompletableFuture<Void> transfer(PrivateCall call, McpttInfo content) {
    return direct(call)
        .established()
        .thenCompose(up -> ask("transfer", CallService.TRANSFER, peerOf(call), content))
        .thenCompose(done -> call.hangUp());
  }

  private CompletableFuture<Void> ask(
      String what, CallService kind, McpttId user, McpttInfo content) {
    return Futures.on(loop, () -> service.get().requests.ask(what, kind, user, content));
  }

  private static McpttInfo target(McpttId target, boolean alias) {
    McpttInfo info =
        McpttInfo.EMPTY
            .with(McpttParam.CALLED_PARTY_ID, target)
            .with(McpttParam.CALL_TO_FUNCTIONAL_ALIAS, alias);
    return alias ? info.with(McpttParam.CALLED_FUNCTIONAL_ALIAS, new AliasId(target.uri())) : info;
  }

  private static <T> McpttInfo withAny(McpttInfo info, McpttParam<T> param, Optional<T> value) {
    return value.map(present -> info.with(param, present)).orElse(info);
  }

  private static DirectCall direct(PrivateCall call) {
    if (call instanceof DirectCall direct) {
      return direct;
    }
    throw new ClientException("an ambient listening call cannot be transferred or forwarded");
  }

  private static McpttId peerOf(PrivateCall call) {
    if (call.ended().isDone()) {
      throw new ClientException("the call is over");
    }
    return call.peer()
        .orElseThrow(() -> new ClientException("the other user of the call is not named"));
  }
}
