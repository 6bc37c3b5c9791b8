package org.tenfour.radio;

import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.tenfour.call.Notice;
import org.tenfour.call.Sequel;
import org.tenfour.floor.Urgency;
import org.tenfour.radio.link.Request;
import org.tenfour.refusal.Refusal;
import org.tenfour.refusal.Warning;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/** Declares and cancels a radio's emergencies, imminent perils and alerts in one group. */
final class PriorityRequests {
  private final Post post;
  private final GroupId group;
  private final PriorityStates states;
  private final GroupNews news;
  private final GroupLegs legs;

  /** Radios that a partner's group does not list, and that have therefore acted as the link. */
  private final Set<McpttId> unlisted = new HashSet<>();

  PriorityRequests(
      Post post, GroupId group, PriorityStates states, GroupNews news, GroupLegs legs) {
    this.post = post;
    this.group = group;
    this.states = states;
    this.news = news;
    this.legs = legs;
  }

  /** The user in whose name this radio's emergency stands, or would. */
  McpttId actingFor(McpttId radio) {
    return unlisted.contains(radio) ? post.linkUser() : radio;
  }

  /** TS 29.379 10.1.2.1, 10.1.2.3 and 10.2.1.1.4. Gives the leg on which the radio is to talk. */
  CompletableFuture<RadioLeg> declare(McpttId radio, Urgency urgency, boolean alert) {
    return byNameOrAsLink(radio, user -> declareAs(user, urgency, alert));
  }

  /** TS 29.379 12.1.1. */
  CompletableFuture<Void> alert(McpttId radio) {
    return byNameOrAsLink(
        radio,
        user ->
            notify(user, states.alert(user))
                .thenRun(() -> news.alertIs(user, true, post.positionOf(user))));
  }

  /** TS 29.379 10.1.2.4, 10.1.2.5, 10.2.1.1.3 and 10.2.1.1.5 in a call, and 12.1.1 outside one. */
  CompletableFuture<Void> cancel(McpttId radio, Request.Cancel what) {
    McpttId user = actingFor(radio);
    Optional<McpttId> of = what.of().filter(other -> !other.equals(user));
    McpttInfo info = states.cancel(user, what.urgency(), what.alert(), of);
    // A re-INVITE cancels an alert only along with an emergency.
    Optional<RadioLeg> leg =
        legs.of(user)
            .filter(RadioLeg::isIn)
            .filter(
                one ->
                    what.urgency()
                        && states.group() != Urgency.NORMAL
                        && (!what.alert() || states.group() == Urgency.EMERGENCY));
    CompletableFuture<Sequel> answer =
        leg.map(one -> one.change(legs.indications(user, info)))
            .orElseGet(() -> notify(user, info).thenApply(done -> Sequel.NONE));
    return answer
        .whenComplete((sequel, failure) -> states.cancelled(user, info, failure == null))
        .thenAccept(
            sequel -> {
              Notice rest = sequel.info();
              if (leg.isPresent()) {
                news.urgencyIs(sequel.urgency(), Optional.of(user));
              }
              if (what.alert() && (rest == null || !rest.info().is(McpttParam.ALERT_IND))) {
                news.alertIs(of.orElse(user), false, Optional.empty());
              } else if (what.alert() && of.isEmpty()) {
                states.alertStands(user, true);
              }
            });
  }

  private CompletableFuture<RadioLeg> declareAs(McpttId user, Urgency urgency, boolean alert) {
    McpttInfo info = states.declare(user, urgency, alert);
    CompletableFuture<Sequel> answer =
        legs.of(user)
            .map(leg -> leg.established.thenCompose(in -> leg.change(legs.indications(user, info))))
            .orElseGet(() -> legs.dial(user, info).thenCompose(leg -> leg.established));
    return answer
        .whenComplete(
            (sequel, failure) -> {
              if (failure != null) {
                states.refused(user, info, Refusal.of(failure).status() == 403);
              }
            })
        .thenApply(
            sequel -> {
              Notice rest = sequel.info();
              news.urgencyIs(sequel.urgency(), Optional.of(user));
              states.granted(user, urgency, rest != null);
              if (rest != null) {
                news.answered(user, rest.info());
              } else if (info.is(McpttParam.ALERT_IND)) {
                news.alertIs(user, true, post.positionOf(user));
              }
              return legs.of(user).orElseThrow(RadioLeg.ENDED::exception);
            });
  }

  private CompletableFuture<Void> notify(McpttId user, McpttInfo info) {
    Roles roles = post.roles();
    return post.await(
            () ->
                roles.originating.notification(
                    roles.profileOf(user), post.partyOf(user), group, legs.indications(user, info)))
        .thenAccept(Runnable::run);
  }

  /** A call for help goes out in the link's name sooner than not at all. */
  private <T> CompletableFuture<T> byNameOrAsLink(
      McpttId radio, Function<McpttId, CompletableFuture<T>> request) {
    if (unlisted.contains(radio) && states.of(post.linkUser()).emergencyState) {
      return request.apply(post.linkUser());
    }
    unlisted.remove(radio);
    return request
        .apply(radio)
        .exceptionallyCompose(
            failure -> {
              Refusal refusal = Refusal.of(failure);
              if (radio.equals(post.linkUser())
                  || !(refusal.is(Warning.NOT_A_MEMBER) || refusal.is(Warning.NOT_AFFILIATED))) {
                return CompletableFuture.failedFuture(failure);
              }
              unlisted.add(radio);
              return request.apply(post.linkUser());
            });
  }
}
