package org.tenfour.client;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.tenfour.wire.id.AliasId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.xml.CallService;
import org.tenfour.wire.xml.ForwardingList;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/**
 * What the client does when it is asked for a call-back or for a call (TS 24.379 11.1.5.2.2,
 * 11.1.7.2.2, 11.1.8.2.2 and 11.1.9.2.2).
 */
record RequestedCalls(Line line, Calls calls, ServiceRequests requests) {

  /** Empty for a request that lacks its sender or its target. */
  Optional<Runnable> procedure(McpttInfo request) {
    CallService service = CallService.requestedBy(request).orElseThrow();
    Optional<McpttId> called = request.get(McpttParam.CALLED_PARTY_ID);
    return request
        .get(McpttParam.FORWARDED_BY)
        .or(() -> request.get(McpttParam.CALLING_USER_ID))
        .flatMap(
            by ->
                switch (service) {
                  case CALL_BACK ->
                      Optional.of(
                          () ->
                              noted(
                                  service,
                                  by,
                                  new ClientEvent.CallBackRequested(callBack(by, request))));
                  case CALL_BACK_CANCEL ->
                      Optional.of(() -> noted(service, by, new ClientEvent.CallBackCancelled(by)));
                  case REMOTE_CALL -> called.map(target -> () -> call(by, target, request));
                  case TRANSFER -> called.map(target -> () -> transfer(by, target, request));
                  case FORWARDING ->
                      request
                          .get(McpttParam.FORWARDING_TARGET)
                          .or(() -> called)
                          .map(target -> () -> forward(by, target, request));
                });
  }

  private static CallBack callBack(McpttId by, McpttInfo request) {
    return new CallBack(
        by,
        request
            .get(McpttParam.CALL_BACK_URGENCY)
            .flatMap(CallBack.Level::named)
            .orElse(CallBack.Level.NORMAL),
        request.get(McpttParam.TIME_OF_REQUEST));
  }

  private void noted(CallService service, McpttId by, ClientEvent event) {
    line.events().accept(event);
    respond(by, service.response());
  }

  private void call(McpttId by, McpttId target, McpttInfo request) {
    Commencement commencement =
        switch (request.get(McpttParam.RIC_COMMENCEMENT).orElse("")) {
          case "force-auto-mode" -> Commencement.FORCED;
          case "auto-mode" -> Commencement.AUTOMATIC;
          case "manual-mode" -> Commencement.MANUAL;
          default -> Commencement.DEFAULT;
        };
    DirectCall call =
        calls.dial(
            PrivateCallOptions.to(target)
                .commencing(commencement)
                .with(McpttParam.REMOTELY_INITIATED_IND, true));
    if (request.isFalse(McpttParam.NOTIFY_REMOTE_USER)) {
      call.setup().keepQuiet();
    } else {
      line.events()
          .accept(new ClientEvent.CallRequested(CallService.REMOTE_CALL, by, target, call));
    }
    Futures.then(
        call.connected(),
        (reached, failure) -> {
          // One who has been called knows the outcome.
          if (failure != null || !reached.peer().equals(Optional.of(by))) {
            report(CallService.REMOTE_CALL, by, target, failure == null);
          }
        });
  }

  /** The old call stays, since it is the requester who ends it, and only after success. */
  private void transfer(McpttId by, McpttId target, McpttInfo request) {
    Optional<DirectCall> old =
        calls.privateCalls().stream()
            .filter(
                call -> call.setup().wasEstablished() && call.peer().stream().allMatch(by::equals))
            .reduce((older, newer) -> newer);
    if (old.isEmpty()) {
      report(CallService.TRANSFER, by, target, false);
      return;
    }
    PrivateCallOptions plain =
        toAlias(PrivateCallOptions.to(target), request.get(McpttParam.CALLED_FUNCTIONAL_ALIAS))
            .with(McpttParam.CALL_TRANSFER_IND, true);
    PrivateCallOptions options =
        request
            .get(McpttParam.REPLACES)
            .filter(value -> value.matches("\\p{Print}+"))
            .map(value -> plain.withHeader("Replaces", value))
            .orElse(plain);
    DirectCall call = calls.dial(old.get().hasFloorControl() ? options : options.fullDuplex());
    line.events().accept(new ClientEvent.CallRequested(CallService.TRANSFER, by, target, call));
    Futures.then(
        call.connected(),
        (reached, failure) -> {
          if (failure == null) {
            line.events().accept(new ClientEvent.CallReplaced(old.get(), reached));
          }
          report(CallService.TRANSFER, by, target, failure == null);
        });
  }

  private void forward(McpttId by, McpttId target, McpttInfo request) {
    DirectCall first = calls.attemptAt(by).orElse(null);
    if (first == null) {
      report(CallService.FORWARDING, by, target, false);
      return;
    }
    PrivateCallOptions before = first.peer.options().orElseThrow();
    PrivateCallOptions again =
        new PrivateCallOptions(
            List.of(target),
            false,
            false,
            before.floorControl(),
            before.commencement(),
            before.kind(),
            ForwardingList.after(before.info(), line.options().id(), request)
                .and(before.info().only(List.of(McpttParam.TRANSFER_ANNOUNCED_IND))),
            Map.of());
    DirectCall call =
        calls.dial(
            toAlias(
                again,
                request
                    .get(McpttParam.FORWARDING_TARGET_ORIG)
                    .filter(id -> request.is(McpttParam.FORWARDING_TARGET_IS_ALIAS))
                    .map(AliasId::new)));
    if (first.setup().isQuiet()) {
      call.setup().keepQuiet();
    } else {
      line.events().accept(new ClientEvent.CallRequested(CallService.FORWARDING, by, target, call));
    }
    first.forwarded.complete(call);
    line.unattended(first.setup().leave());
    Futures.then(
        CompletableFuture.anyOf(call.setup().rang, call.connected()),
        (reached, failure) -> report(CallService.FORWARDING, by, target, failure == null));
  }

  private static PrivateCallOptions toAlias(PrivateCallOptions options, Optional<AliasId> alias) {
    return alias.map(id -> options.with(McpttParam.CALLED_FUNCTIONAL_ALIAS, id)).orElse(options);
  }

  private void report(CallService service, McpttId by, McpttId target, boolean success) {
    respond(
        by,
        service
            .response()
            .with(McpttParam.CALLED_PARTY_ID, target)
            .with(service.outcome().orElseThrow(), success ? "success" : "fail"));
  }

  /** A refusal is no news: the requester may be away, or have had another client's response. */
  private void respond(McpttId to, McpttInfo response) {
    Futures.then(requests.send("response to " + to, to, response), (done, failure) -> {});
  }
}
