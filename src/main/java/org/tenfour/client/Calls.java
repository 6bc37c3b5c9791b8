package org.tenfour.client;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.tenfour.client.sip.ServerTransaction;
import org.tenfour.floor.Urgency;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.mime.Body;
import org.tenfour.wire.sdp.SessionDescription;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/** The calls that a client has, and which invitations it takes. */
final class Calls {
  private static final int MAX_CALLS = 32;

  private final GroupCall.Context context;
  private final Set<GroupCall> calls = new LinkedHashSet<>();

  Calls(GroupCall.Context context) {
    this.context = context;
  }

  /** Any thread may call this. */
  Call dial(GroupId group, CallOptions options) {
    GroupCall call = new GroupCall(context, group, options);
    context
        .line()
        .loop()
        .execute(
            () -> {
              track(call);
              call.setup().dial(options, context.emergencies().isUserInEmergency());
            });
    return call;
  }

  Optional<GroupCall> on(GroupId group) {
    return calls.stream().filter(call -> call.group().equals(group)).findFirst();
  }

  void invited(ServerTransaction invite) {
    Body body = Line.body(invite.request());
    McpttInfo info = McpttInfo.in(body).orElse(McpttInfo.EMPTY);
    Optional<GroupId> group = info.get(McpttParam.CALLING_GROUP_ID);
    Optional<SessionDescription> offer = SessionDescription.in(body).filter(CallMedia::isUsable);
    if (calls.size() >= MAX_CALLS) {
      invite.respond(486, "Busy Here");
    } else if (group.isEmpty() || offer.isEmpty()) {
      invite.refuse(
          488, "Not Acceptable Here", "only group calls with AMR-WB and floor control are taken");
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

  CompletableFuture<Void> leave() {
    return CompletableFuture.allOf(
        List.copyOf(calls).stream()
            .map(call -> call.setup().leave())
            .toArray(CompletableFuture<?>[]::new));
  }

  void stop(ClientException cause) {
    List.copyOf(calls).forEach(call -> call.setup().end(String.valueOf(cause.getMessage()), cause));
  }

  private static CallOptions kindOf(McpttInfo invitation) {
    if (invitation.get(McpttParam.SESSION_TYPE).filter("chat"::equalsIgnoreCase).isPresent()) {
      return CallOptions.CHAT;
    }
    return invitation.is(McpttParam.BROADCAST_IND)
        ? CallOptions.PREARRANGED.broadcasting()
        : CallOptions.PREARRANGED;
  }

  private void track(GroupCall call) {
    calls.add(call);
    Futures.then(call.ended(), (reason, never) -> calls.remove(call));
  }
}
