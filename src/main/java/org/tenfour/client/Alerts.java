package org.tenfour.client;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.xml.LocationPoint;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/** Raises and cancels by MESSAGE (TS 24.379 12.1.1.1, 12.1.1.2 and 12.1.1.5). */
final class Alerts {
  private final Line line;
  private final Speaker speaker;
  private final Emergencies emergencies;
  private final Replies confirmations;

  /** For each alert on its way, what records it as accepted. */
  private final Map<GroupId, Runnable> pending = new HashMap<>();

  Alerts(Line line, Speaker speaker, Emergencies emergencies) {
    this.line = line;
    this.speaker = speaker;
    this.emergencies = emergencies;
    this.confirmations = new Replies(line.clock(), Line.PATIENCE);
  }

  static boolean isConfirmation(McpttInfo info) {
    return info.is(McpttParam.ALERT_IND_RCVD) || info.is(McpttParam.EMERGENCY_IND_RCVD);
  }

  static void requireNoneRefused(List<String> refused) {
    if (!refused.isEmpty()) {
      throw new ClientException(String.join(", and ", refused));
    }
  }

  /** The alert stands from the 2xx on, even if its confirmation is lost. */
  CompletableFuture<Void> raise(GroupId group) {
    McpttInfo asked = speaker.addressing(group, McpttInfo.EMPTY.with(McpttParam.ALERT_IND, true));
    Optional<LocationPoint> location = speaker.position().get();
    CompletableFuture<McpttInfo> first = new CompletableFuture<>();
    CompletableFuture<List<String>> refused =
        first.thenApply(verdict -> emergencies.accepted(group, asked, verdict, location));
    Runnable accepted = () -> first.complete(McpttInfo.EMPTY);
    pending.put(group, accepted);
    return send("alert to " + group, group, asked, accepted)
        .whenComplete((verdict, failure) -> pending.remove(group, accepted))
        .thenCompose(
            verdict -> {
              first.complete(verdict);
              return refused;
            })
        .thenAccept(Alerts::requireNoneRefused);
  }

  CompletableFuture<Void> cancel(GroupId group, Cancellation what) {
    McpttInfo asked = speaker.addressing(group, what.indications(line.options().id()));
    return send("cancellation in " + group, group, asked, () -> {})
        .thenApply(verdict -> emergencies.accepted(group, asked, verdict, Optional.empty()))
        .thenAccept(Alerts::requireNoneRefused);
  }

  /**
   * Members hear of an alert before its sender gets the 2xx, so their cancellation may come first.
   * It proves that the alert was accepted, and the late 2xx must not raise it again.
   */
  void notified(GroupId group, McpttInfo info, Optional<LocationPoint> location) {
    if (info.isFalse(McpttParam.ALERT_IND)
        && info.get(McpttParam.ORIGINATED_BY).equals(Optional.of(line.options().id()))
        && !emergencies.hasOwnAlert(group)) {
      pending.getOrDefault(group, () -> {}).run();
    }
    emergencies.notified(group, info, location);
  }

  void confirmed(McpttInfo confirmation) {
    if (confirmation.get(McpttParam.CLIENT_ID).stream().allMatch(speaker.client()::equals)) {
      confirmations.received(confirmation);
    }
  }

  void stop(ClientException cause) {
    confirmations.stop(cause);
  }

  /** Completes with the confirmation. */
  private CompletableFuture<McpttInfo> send(
      String what, GroupId group, McpttInfo asked, Runnable accepted) {
    return confirmations.to(
        () -> line.message(what, speaker.documents(asked)).thenRun(accepted),
        reply -> reply.get(McpttParam.CALLING_GROUP_ID).stream().allMatch(group::equals),
        "the server did not confirm the " + what);
  }
}
