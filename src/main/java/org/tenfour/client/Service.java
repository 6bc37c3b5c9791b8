package org.tenfour.client;

import java.io.IOException;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.tenfour.client.sip.ServerTransaction;
import org.tenfour.client.sip.UserAgent;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.mime.Body;
import org.tenfour.wire.sdp.SessionDescription;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/** One spell of service, from connecting to closing: a registration, its groups and its calls. */
final class Service implements UserAgent.Owner {
  private static final int MAX_CALLS = 32;

  private final Line line;
  private final Registration registration;
  private final Affiliations affiliations;
  private final Set<GroupCall> calls = new LinkedHashSet<>();
  private boolean registered;
  private boolean closing;
  private volatile @Nullable ClientException stopped;

  Service(Line line) {
    this.line = line;
    this.registration = new Registration(line, this::disconnect);
    this.affiliations = new Affiliations(line);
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
            });
  }

  boolean isStopped() {
    return stopped != null;
  }

  Affiliations affiliations() {
    return affiliations;
  }

  /** Any thread may call this. */
  Call call(GroupId group, boolean implicitRequest) {
    GroupCall call = new GroupCall(line, group);
    line.loop()
        .execute(
            () -> {
              track(call);
              call.dial(implicitRequest);
            });
    return call;
  }

  @Override
  public void invited(ServerTransaction invite) {
    Body body = Line.body(invite.request());
    McpttInfo info = McpttInfo.in(body).orElse(McpttInfo.EMPTY);
    Optional<GroupId> group = info.get(McpttParam.CALLING_GROUP_ID);
    Optional<SessionDescription> offer = SessionDescription.in(body).filter(CallMedia::isUsable);
    if (closing) {
      invite.respond(480, "Temporarily Unavailable");
    } else if (calls.size() >= MAX_CALLS) {
      invite.respond(486, "Busy Here");
    } else if (group.isEmpty() || offer.isEmpty()) {
      invite.refuse(
          488, "Not Acceptable Here", "only group calls with AMR-WB and floor control are taken");
    } else {
      GroupCall call = new GroupCall(line, group.get());
      track(call);
      call.invited(invite, offer.get(), info);
    }
  }

  @Override
  public void lost(IOException cause) {
    disconnect(Futures.cause(cause));
  }

  /** Undoes at the server all that the client has done. Never fails. */
  CompletableFuture<Void> end() {
    closing = true;
    return CompletableFuture.allOf(
            List.copyOf(calls).stream().map(GroupCall::leave).toArray(CompletableFuture<?>[]::new))
        .thenCompose(left -> affiliations.end())
        .thenCompose(left -> registration.end());
  }

  /** Frees everything, and sends nothing. */
  void stop(ClientException cause) {
    if (stopped == null) {
      stopped = cause;
      registration.stop();
      List.copyOf(calls).forEach(call -> call.end(String.valueOf(cause.getMessage()), cause));
      line.agent().close(new IOException(cause.getMessage(), cause));
      affiliations.stop(cause);
    }
  }

  private void disconnect(ClientException cause) {
    if (registered && !closing && stopped == null) {
      line.events().accept(new ClientEvent.Disconnected(String.valueOf(cause.getMessage())));
    }
    stop(cause);
  }

  private void track(GroupCall call) {
    calls.add(call);
    Futures.then(call.ended(), (reason, never) -> calls.remove(call));
  }
}
