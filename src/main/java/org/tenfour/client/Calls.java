package org.tenfour.client;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.tenfour.client.sip.ServerTransaction;
import org.tenfour.floor.Urgency;
import org.tenfour.wire.floor.CallControl;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.mime.Body;
import org.tenfour.wire.sdp.SessionDescription;
import org.tenfour.wire.sip.HeaderValue;
import org.tenfour.wire.xml.AmbientListening;
import org.tenfour.wire.xml.LocationPoint;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/** The calls that a client has, and which invitations it takes. */
final class Calls {
  private static final int MAX_CALLS = 32;

  final SessionKeeper preEstablished;

  private final SipCall.Context context;
  private final Supplier<Optional<Microphone>> microphone;
  private final Set<SipCall> calls = new LinkedHashSet<>();

  /** The latest private calls that the user made, ended or not, newest first. */
  private final Deque<DirectCall> dialled = new ArrayDeque<>();

  Calls(SipCall.Context context, Supplier<Optional<Microphone>> microphone) {
    this.microphone = microphone;
    this.context = context;
    preEstablished = new SessionKeeper(context.line(), this::connected);
  }

  /** Any thread may call this. */
  Call dial(GroupId group, CallOptions options) {
    return dial(new GroupCall(context, group, options), options);
  }

  /** Any thread may call this. */
  DirectCall dial(PrivateCallOptions options) {
    return dial(new DirectCall(context, Peer.called(context, options)), options.kind());
  }

  /** The latest unanswered call that may have reached the user, and has not been forwarded yet. */
  Optional<DirectCall> attemptAt(McpttId user) {
    return dialled.stream()
        .filter(call -> !call.isFirstToAnswer() && call.peer().stream().allMatch(user::equals))
        .findFirst()
        .filter(call -> !call.forwarded.isDone() && !call.setup().wasEstablished());
  }

  /** Any thread may call this. */
  PrivateCall dial(McpttId user, AmbientListening type) {
    Optional<Microphone> source = microphone.get().filter(any -> !type.callerListens());
    if (!type.callerListens() && source.isEmpty()) {
      throw new ClientException("the client has no microphone");
    }
    Ambience ambience = new Ambience(context.speaker(), Optional.of(user), type, true);
    AmbientCall call =
        dial(
            new AmbientCall(context, ambience, McpttInfo.EMPTY),
            CallOptions.PREARRANGED.pressing());
    source.ifPresent(call::transmit);
    return call;
  }

  List<DirectCall> privateCalls() {
    return of(DirectCall.class).toList();
  }

  private <T extends SipCall> Stream<T> of(Class<T> kind) {
    return calls.stream().filter(kind::isInstance).map(kind::cast);
  }

  private <T extends SipCall> T dial(T call, CallOptions options) {
    context
        .line()
        .loop()
        .execute(
            () -> {
              track(call);
              call.setup()
                  .dial(
                      options,
                      context.emergencies().isUserInEmergency() && !(call instanceof AmbientCall),
                      preEstablished.session());
            });
    return call;
  }

  Optional<GroupCall> on(GroupId group) {
    return of(GroupCall.class).filter(call -> call.group().equals(group)).findFirst();
  }

  void invited(ServerTransaction invite) {
    Body body = Line.body(invite.request());
    McpttInfo info = McpttInfo.in(body).orElse(McpttInfo.EMPTY);
    Optional<GroupId> group = info.get(McpttParam.CALLING_GROUP_ID);
    Optional<SessionDescription> offer = SessionDescription.in(body).filter(CallMedia::isUsable);
    if (calls.size() >= MAX_CALLS) {
      invite.respond(486, "Busy Here");
    } else if (AmbientListening.isAskedBy(info)) {
      invitedToAmbience(invite, offer, info);
    } else if (Peer.isPrivate(info)) {
      invitedPrivately(invite, body, info);
    } else if (group.isEmpty() || offer.isEmpty()) {
      invite.refuse(
          488, "Not Acceptable Here", "a group call needs its group, AMR-WB and floor control");
    } else {
      if (!info.is(McpttParam.EMERGENCY_IND) && !info.is(McpttParam.IMMINENT_PERIL_IND)) {
        // An invitation always names the state that its group is in.
        context.emergencies().learn(group.get(), Urgency.NORMAL);
      }
      context.emergencies().notified(group.get(), info, LocationReporter.pointIn(body));
      GroupCall call = new GroupCall(context, group.get(), kindOf(info));
      track(call);
      call.setup().invited(invite, offer.get(), info);
    }
  }

  /** TS 24.380 9.2.2.3.2. Returns whether the call is taken. */
  private boolean connected(CallControl.Connect connect) {
    CallControl.Kind kind = connect.session().kind();
    if (calls.size() >= MAX_CALLS
        || (kind != CallControl.Kind.PRIVATE && connect.group().isEmpty())) {
      return false;
    }
    McpttInfo info =
        connect.inviting().equals(CallControl.Connect.ANONYMOUS)
            ? McpttInfo.EMPTY
            : McpttInfo.EMPTY.with(McpttParam.CALLING_USER_ID, new McpttId(connect.inviting()));
    SipCall call =
        kind == CallControl.Kind.PRIVATE
            ? new DirectCall(
                context, Peer.calling(context, info.with(McpttParam.SESSION_TYPE, "private"), true))
            : new GroupCall(
                context,
                new GroupId(connect.group()),
                kind == CallControl.Kind.CHAT ? CallOptions.CHAT : CallOptions.PREARRANGED);
    track(call);
    call.setup().invited(preEstablished.session().orElseThrow(), connect, info);
    return true;
  }

  CompletableFuture<Void> leave() {
    return CompletableFuture.allOf(
        List.copyOf(calls).stream()
            .map(call -> call.setup().leave())
            .toArray(CompletableFuture<?>[]::new));
  }

  void stop(ClientException cause) {
    List.copyOf(calls).forEach(call -> call.setup().end(String.valueOf(cause.getMessage()), cause));
  }

  /** TS 29.379 11.1.1.1.2. */
  private void invitedPrivately(ServerTransaction invite, Body body, McpttInfo info) {
    Optional<SessionDescription> offer =
        SessionDescription.in(body).filter(sdp -> sdp.speech().isPresent());
    if (offer.isEmpty()) {
      invite.refuse(488, "Not Acceptable Here", "a private call needs AMR-WB");
      return;
    }
    Optional<HeaderValue> replaces = invite.request().value("Replaces");
    Optional<DirectCall> replaced =
        replaces.flatMap(
            named ->
                of(DirectCall.class).filter(one -> one.setup().isReplacedBy(named)).findFirst());
    if (replaces.isPresent() && replaced.isEmpty()) {
      invite.refuse(481, "Call/Transaction Does Not Exist", "there is no such call to replace");
      return;
    }
    Optional<LocationPoint> location = LocationReporter.pointIn(body);
    Peer peer = Peer.calling(context, info, offer.get().floor().isPresent());
    DirectCall call = new DirectCall(context, peer);
    track(call);
    peer.notified(info, location);
    replaced.ifPresent(peer::takeOverFrom);
    call.setup().invited(invite, offer.get(), info);
    replaced.ifPresent(old -> replaceOnceAnswered(old, call));
  }

  private void replaceOnceAnswered(DirectCall old, DirectCall call) {
    Futures.then(
        call.setup().established,
        (done, failure) -> {
          if (failure == null) {
            context.line().events().accept(new ClientEvent.CallReplaced(old, call));
            context.line().unattended(old.setup().leave());
          }
        });
  }

  /** TS 24.379 11.1.6.2.1.2. */
  private void invitedToAmbience(
      ServerTransaction invite, Optional<SessionDescription> offer, McpttInfo info) {
    Optional<AmbientListening> type = AmbientListening.in(info);
    Optional<Microphone> source = microphone.get();
    if (type.isEmpty() || offer.isEmpty()) {
      invite.refuse(
          488, "Not Acceptable Here", "ambient listening needs its type, AMR-WB and floor control");
    } else if (type.get().callerListens() && source.isEmpty()) {
      invite.respond(480, "Temporarily Unavailable");
    } else {
      var ambience =
          new Ambience(context.speaker(), info.get(McpttParam.CALLING_USER_ID), type.get(), false);
      ambience.answered(invite.request());
      AmbientCall call = new AmbientCall(context, ambience, info);
      track(call);
      call.setup().invited(invite, offer.get(), info);
      source.filter(any -> !ambience.isListening()).ifPresent(call::transmit);
    }
  }

  private static CallOptions kindOf(McpttInfo invitation) {
    if (invitation.get(McpttParam.SESSION_TYPE).filter("chat"::equalsIgnoreCase).isPresent()) {
      return CallOptions.CHAT;
    }
    return invitation.is(McpttParam.BROADCAST_IND)
        ? CallOptions.PREARRANGED.broadcasting()
        : CallOptions.PREARRANGED;
  }

  private void track(SipCall call) {
    if (call instanceof DirectCall direct && direct.peer.options().isPresent()) {
      dialled.addFirst(direct);
      if (dialled.size() > MAX_CALLS) {
        dialled.removeLast();
      }
    }
    calls.add(call);
    Futures.then(call.ended(), (reason, never) -> calls.remove(call));
  }
}
