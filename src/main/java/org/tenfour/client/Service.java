package org.tenfour.client;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.tenfour.client.sip.ServerTransaction;
import org.tenfour.client.sip.UserAgent;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.radio.InterSdMessage;
import org.tenfour.wire.xml.LocationPoint;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/** One spell of service, from connecting to closing: a registration and all that rests on it. */
final class Service implements UserAgent.Owner {
  final Affiliations affiliations;
  final Aliases aliases;
  final Alerts alerts;
  final Watches watches;
  final Calls calls;
  final RemoteCalls remoteCalls;
  final ServiceRequests requests;
  final LocationReporter location;
  private final Line line;
  private final Registration registration;
  private final Notices notices;
  private boolean registered;
  private boolean closing;
  private volatile @Nullable ClientException stopped;

  Service(
      Line line,
      Supplier<Optional<LocationPoint>> position,
      Supplier<Optional<Microphone>> microphone) {
    this.line = line;
    registration = new Registration(line, this::disconnect);
    aliases = new Aliases(line);
    Speaker speaker = new Speaker(line.options().clientId(), aliases::inUse, position);
    var emergencies = new Emergencies(line.options().id(), line.events(), this::emergencyChanged);
    location = new LocationReporter(line, speaker, emergencies::isUserInEmergency);
    affiliations = new Affiliations(line, emergencies::forget);
    alerts = new Alerts(line, speaker, emergencies);
    watches = new Watches(line);
    calls = new Calls(new SipCall.Context(line, speaker, emergencies, alerts, watches), microphone);
    remoteCalls = new RemoteCalls(line, calls, affiliations);
    requests = new ServiceRequests(line);
    notices =
        new Notices(
            line,
            emergencies,
            alerts,
            affiliations,
            remoteCalls,
            location,
            requests,
            new RequestedCalls(line, calls, requests));
  }

  CompletableFuture<Void> start() {
    line.agent().start(this);
    return registration
        .start()
        .thenCompose(
            done -> {
              registered = true;
              line.events().accept(new ClientEvent.Registered(line.options().publicId()));
              return affiliations.subscribe();
            })
        .thenCompose(subscribed -> calls.preEstablished.start());
  }

  boolean isStopped() {
    return stopped != null;
  }

  CompletableFuture<Void> sendSecurityData(McpttId to, InterSdMessage message) {
    McpttInfo info = McpttInfo.EMPTY.with(McpttParam.REQUEST_URI, to.uri());
    return line.message("security data for " + to, List.of(info.toPart(), message.toPart()))
        .thenAccept(ok -> {});
  }

  /** Within the group's call when the client is in it, else by MESSAGE. */
  CompletableFuture<Void> cancel(GroupId group, Cancellation what) {
    Optional<GroupCall> call = calls.on(group).filter(one -> one.established().isDone());

    return call.isPresent() ? call.get().cancel(what) : alerts.cancel(group, what);
  }

  @Override
  public void invited(ServerTransaction invite) {
    unlessClosing(invite, calls::invited);
  }

  @Override
  public void messaged(ServerTransaction message) {
    unlessClosing(message, notices::receive);
  }

  @Override
  public void lost(IOException cause) {
    disconnect(Futures.cause(cause));
  }

  /** Undoes at the server all that the client has done, but for emergencies. Never fails. */
  CompletableFuture<Void> end() {
    closing = true;
    location.stop();
    return calls
        .leave()
        .thenCompose(left -> calls.preEstablished.end())
        .thenCompose(left -> CompletableFuture.allOf(watches.end(), signOff()));
  }

  /** Frees everything, and sends nothing. */
  void stop(ClientException cause) {
    if (stopped == null) {
      stopped = cause;
      registration.stop();
      location.stop();

      calls.stop(cause);
      calls.preEstablished.stop(cause);
      line.agent().close(new IOException(cause.getMessage(), cause));
      affiliations.stop(cause);
      aliases.stop(cause);
      watches.stop(cause);
      alerts.stop(cause);
      remoteCalls.stop(cause);
      requests.stop(cause);
    }
  }

  private CompletableFuture<Void> signOff() {
    return CompletableFuture.allOf(aliases.end(), affiliations.end())
        .thenCompose(left -> registration.end());
  }

  private void unlessClosing(ServerTransaction request, Consumer<ServerTransaction> procedure) {
    if (closing) {
      request.respond(480, "Temporarily Unavailable");
    } else {
      procedure.accept(request);
    }
  }

  private void emergencyChanged() {
    location.emergencyChanged();
  }

  private void disconnect(ClientException cause) {
    if (registered && !closing && stopped == null) {
      line.events().accept(new ClientEvent.Disconnected(String.valueOf(cause.getMessage())));
    }
    stop(cause);
  }
}
