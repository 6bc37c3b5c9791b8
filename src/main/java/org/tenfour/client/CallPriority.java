package org.tenfour.client;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.tenfour.floor.Urgency;
import org.tenfour.refusal.Warning;
import org.tenfour.wire.mime.Part;
import org.tenfour.wire.sdp.SessionDescription;
import org.tenfour.wire.sip.SipMessage;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/** The emergency and imminent peril side of one call (TS 29.379 6.4, 10.1.2.3 to 10.1.2.6). */
final class CallPriority implements CallSession.Listener {
  private final Line line;
  private final Call call;
  private final Speaker speaker;
  private final Counterpart counterpart;

  /** The INFO that may follow the latest INVITE's 200, or beat it. */
  private CompletableFuture<McpttInfo> verdict = CompletableFuture.completedFuture(McpttInfo.EMPTY);

  CallPriority(Line line, Call call, Speaker speaker, Counterpart counterpart) {
    this.line = line;
    this.call = call;
    this.speaker = speaker;
    this.counterpart = counterpart;
  }

  /** Whether a warning is the promise of an INFO, which is no news for the user. */
  static boolean promisesInfo(String warning) {
    return warning.startsWith(Warning.INFO_PENDING.text().substring(0, 3));
  }

  boolean isUrgent() {
    return call.urgency() != Urgency.NORMAL;
  }

  void foundCalm() {
    counterpart.learn(Urgency.NORMAL);
  }

  /** Gives an INVITE its body. */
  SipMessage describe(SipMessage invite, SessionDescription offer, McpttInfo indications) {
    verdict = new CompletableFuture<>();

    List<Part> parts = new ArrayList<>(List.of(offer.toPart()));
    boolean first = invite.tag("To").isEmpty();
    McpttInfo info = counterpart.addressing(indications);
    parts.addAll(speaker.documents(first ? counterpart.opening(info) : info));
    return first ? counterpart.opening(invite, parts) : Line.with(invite, parts);
  }

  /** Gives an INVITE its body, and the Resource-Priority of the state that it asks for. */
  SipMessage complete(SipMessage invite, SessionDescription offer, McpttInfo indications) {
    // An imminent peril does not displace an emergency.
    Urgency wanted =
        call.urgency() == Urgency.EMERGENCY && indications.is(McpttParam.IMMINENT_PERIL_IND)
            ? Urgency.EMERGENCY
            : Emergencies.after(call.urgency(), indications);
    boolean ordinary = wanted == Urgency.NORMAL && invite.tag("To").isEmpty();
    return describe(
        ordinary
            ? invite
            : invite.with(ResourcePriorities.HEADER, line.options().priorities().of(wanted)),
        offer,
        indications);
  }

  /** Follows a 2xx (6.4.1.4). Completes with the parts that the server refused after all. */
  CompletableFuture<List<String>> accepted(McpttInfo indications, List<String> warnings) {
    McpttInfo asked = counterpart.addressing(indications);
    if (warnings.stream().anyMatch(CallPriority::promisesInfo)) {
      // The INFO is about the alert or the imminent peril: the emergency is settled already.
      settle(
          asked.without(McpttParam.ALERT_IND).without(McpttParam.IMMINENT_PERIL_IND),
          McpttInfo.EMPTY);
      Futures.limit(
          verdict, line.clock(), Line.PATIENCE, "the server's promised INFO did not come");
    } else {
      verdict.complete(McpttInfo.EMPTY);
    }
    return verdict.thenApply(info -> settle(asked, info));
  }

  /** Tells the user what the server left out of a priority call that it did accept. */
  void report(CompletableFuture<List<String>> refused) {
    Futures.then(
        refused,
        (parts, failure) -> {
          if (failure == null) {
            parts.forEach(part -> line.events().accept(new ClientEvent.Failed(part)));
          } else if (!call.ended().isDone()) {
            line.events().accept(Futures.failed(failure));
          }
        });
  }

  CompletableFuture<Void> upgrade(CallSession session, CallMedia media, McpttInfo indications) {
    Optional<FloorParticipant> floor = media.floor();
    floor.ifPresent(FloorParticipant::expectImplicitRequest);
    return session
        .reinvite(
            invite -> complete(invite, media.offer(true), indications),
            outcome -> {
              CompletableFuture<List<String>> refused = follow("upgrade", indications, outcome);
              floor.ifPresent(button -> button.requestedImplicitly(outcome.floor()));
              report(refused);
              return Futures.settled(refused);
            })
        .whenComplete((done, failure) -> floor.ifPresent(FloorParticipant::abandonImplicitRequest));
  }

  CompletableFuture<Void> cancel(CallSession session, CallMedia media, Cancellation what) {
    McpttInfo indications = what.indications(line.options().id());
    return session.reinvite(
        invite -> complete(invite, media.offer(false), indications),
        outcome ->
            follow("cancellation", indications, outcome).thenAccept(Alerts::requireNoneRefused));
  }

  @Override
  public void modified(SipMessage request, McpttInfo info) {
    counterpart.notified(info, LocationReporter.pointIn(Line.body(request)));
    if (request.method().equals("UPDATE")) {
      request
          .header(ResourcePriorities.HEADER)
          .flatMap(line.options().priorities()::meaning)
          .ifPresent(urgency -> counterpart.learn(urgency));
    }
  }

  @Override
  public void informed(McpttInfo info) {
    if (!verdict.complete(info)) {
      counterpart.notified(info, Optional.empty());
    }
  }

  @Override
  public String released(Optional<String> reason) {
    return counterpart.farewell() + reason.map(text -> " (" + text + ")").orElse("");
  }

  void stop(ClientException cause) {
    verdict.completeExceptionally(cause);
  }

  private CompletableFuture<List<String>> follow(
      String what, McpttInfo indications, Offer.Outcome outcome) {
    if (!outcome.response().isSuccess()) {
      verdict.complete(McpttInfo.EMPTY);
      throw new RequestRefusedException(what + " in " + counterpart.name(), outcome.response());
    }
    return accepted(indications, Line.warnings(outcome.response()));
  }

  private List<String> settle(McpttInfo asked, McpttInfo said) {
    return counterpart.accepted(asked, said, speaker.position().get());
  }
}
