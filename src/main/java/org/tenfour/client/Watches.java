package org.tenfour.client;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.mime.Part;
import org.tenfour.wire.xml.AffiliationPidf;
import org.tenfour.wire.xml.ConferenceInfo;
import org.tenfour.wire.xml.GroupFilter;
import org.tenfour.wire.xml.GroupPidf;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/** Subscriptions to who is in a call (TS 29.379 10.3.2) and to a group's dynamic data (9.2.1.3). */
final class Watches {
  private final Line line;
  private final Map<Call, Roster> calls = new HashMap<>();
  private final Map<GroupId, Subscription<GroupPidf>> groups = new HashMap<>();
  private final Map<Subscription<?>, CompletableFuture<Void>> ending = new HashMap<>();

  Watches(Line line) {
    this.line = line;
  }

  /** Lasts as long as the call. */
  CompletableFuture<Void> participants(Call call) {
    Roster roster = calls.get(call);
    if (roster == null) {
      roster = new Roster(call);
      calls.put(call, roster);
      Subscription<?> subscription = roster.subscription;
      Futures.then(
          call.ended(),
          (reason, never) -> {
            calls.remove(call);
            line.unattended(finish(subscription));
          });
    }
    return roster.subscription.start();
  }

  CompletableFuture<Void> watch(GroupId group) {
    return groups.computeIfAbsent(group, this::subscription).start();
  }

  CompletableFuture<Void> unwatch(GroupId group) {
    Subscription<GroupPidf> subscription = groups.remove(group);
    return subscription == null ? Futures.done() : finish(subscription);
  }

  /** Comes after the calls have ended. Never fails. */
  CompletableFuture<Void> end() {
    List.copyOf(groups.keySet()).forEach(group -> line.unattended(unwatch(group)));
    return CompletableFuture.allOf(ending.values().toArray(CompletableFuture<?>[]::new));
  }

  /** Comes after the calls have ended. */
  void stop(ClientException cause) {
    List.copyOf(groups.values()).forEach(subscription -> subscription.stop(cause));
    List.copyOf(ending.keySet()).forEach(subscription -> subscription.stop(cause));
  }

  private CompletableFuture<Void> finish(Subscription<?> subscription) {
    CompletableFuture<Void> ended = subscription.end();
    ending.put(subscription, ended);
    return ended.thenRun(() -> ending.remove(subscription));
  }

  private Subscription<GroupPidf> subscription(GroupId group) {
    var topic =
        new Subscription.Topic(
            "data of " + group,
            line.options().service().uri(),
            "presence",
            AffiliationPidf.MEDIA_TYPE,
            List.of(about(group), GroupFilter.everything(group).toPart()));
    return new Subscription<>(line, topic, GroupPidf::in, data -> tell(group, data));
  }

  private void tell(GroupId group, GroupPidf data) {
    List<GroupPidf.Tuple> affiliated =
        data.tuples().stream().filter(tuple -> !tuple.affiliations().isEmpty()).toList();

    boolean inCall = Objects.requireNonNullElse(data.callOngoing(), false);
    line.events().accept(new ClientEvent.GroupChanged(group, affiliated, inCall));
  }

  private static Part about(GroupId group) {
    return McpttInfo.EMPTY.with(McpttParam.REQUEST_URI, group.uri()).toPart();
  }

  /** Puts partial documents together (RFC 4575 4.6). */
  private final class Roster {
    final Subscription<ConferenceInfo> subscription;
    private final Call call;
    private List<ConferenceInfo.User> users = List.of();
    private long version = -1;

    Roster(Call call) {
      this.call = call;
      String session =
          call.session().orElseThrow(() -> new ClientException("the call has no session identity"));
      var topic =
          new Subscription.Topic(
              "participants",
              session,
              "conference",
              ConferenceInfo.MEDIA_TYPE,
              List.of(about(call.group())));
      subscription = new Subscription<>(line, topic, ConferenceInfo::in, this::adopt);
    }

    private void adopt(ConferenceInfo document) {
      if (call.ended().isDone()) {
        return;
      }
      if (!document.partial() || document.version() == version + 1) {
        version = document.version();
        users = document.applyTo(users);
        line.events()
            .accept(new ClientEvent.ParticipantsChanged(call, users, document.userCount()));
      } else if (document.version() > version) {
        subscription.refresh();
      }
    }
  }
}
