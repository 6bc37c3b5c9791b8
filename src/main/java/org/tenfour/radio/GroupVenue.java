package org.tenfour.radio;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.tenfour.directory.Member;
import org.tenfour.floor.Urgency;
import org.tenfour.radio.link.Origin;
import org.tenfour.radio.link.Signal;
import org.tenfour.radio.voice.Burst;
import org.tenfour.refusal.Refusal;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/** Chooses the leg on which a radio talks to a group. */
record GroupVenue(
    Post post, GroupId group, PriorityStates states, GroupLegs legs, PriorityRequests priority)
    implements Spokesman.Venue {
  /**
   * An ordinary burst goes on the link's leg, unless the radio takes part by name (TS 29.379 9.1).
   */
  @Override
  public CompletableFuture<RadioLeg> legFor(McpttId radio, Burst burst) {
    if (post.roles()
        .directory
        .view()
        .group(group)
        .flatMap(one -> one.member(radio))
        .filter(Member::receiveOnly)
        .isPresent()) {
      return CompletableFuture.failedFuture(
          new Refusal(403, "this member may only listen").exception());
    }
    McpttId acting = priority.actingFor(radio);
    Optional<RadioLeg> own = legs.of(acting);
    if (burst.urgency() != Urgency.NORMAL
        && !(own.isPresent() && states.hasDeclared(acting, burst.urgency()))) {
      return priority.declare(radio, burst.urgency(), false);
    }
    if (own.isEmpty() && states.of(acting).emergencyState) {
      return priority.declare(radio, Urgency.EMERGENCY, false);
    }
    McpttId user =
        own.isPresent() || post.isAffiliated(acting, group) || post.config().perRadio()
            ? acting
            : post.linkUser();
    McpttInfo info = McpttInfo.EMPTY.with(McpttParam.CALLING_USER_ID, radio);
    return legs.of(user)
        .map(leg -> leg.established.thenApply(in -> leg))
        .orElseGet(
            () ->
                legs.dial(
                    user, burst.broadcast() ? info.with(McpttParam.BROADCAST_IND, true) : info));
  }

  @Override
  public Urgency urgency() {
    return states.group();
  }

  @Override
  public void granted(Origin origin) {
    post.gateway().accept(new Signal.Granted(origin));
  }

  @Override
  public void denied(Origin origin, String cause) {
    post.gateway().accept(new Signal.Denied(origin, cause));
  }

  @Override
  public String name() {
    return group.uri();
  }
}
