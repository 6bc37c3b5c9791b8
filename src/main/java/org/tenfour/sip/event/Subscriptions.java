package org.tenfour.sip.event;

import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tenfour.directory.DirectoryChanged.PartnerChanged;
import org.tenfour.directory.DirectoryChanged.UserChanged;
import org.tenfour.directory.Partner;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.id.PublicId;

/** The subscriptions that are active, by what they watch and by whose they are. */
@Singleton
public final class Subscriptions {
  /** A client that restarts leaves its subscriptions behind, so the oldest gives way. */
  static final int MAX_PER_USER = 256;

  private final Map<Watch.Topic, List<Subscription>> byTopic = new ConcurrentHashMap<>();
  private final Map<McpttId, List<Subscription>> bySubscriber = new ConcurrentHashMap<>();

  /** Those inside the server, which look for themselves whenever they are run. */
  private final Map<Watch.Topic, List<Runnable>> followers = new ConcurrentHashMap<>();

  void follow(Watch.Topic topic, Runnable follower) {
    followers.merge(topic, List.of(follower), Subscriptions::both);
  }

  void unfollow(Watch.Topic topic, Runnable follower) {
    followers.computeIfPresent(topic, (same, all) -> without(all, follower));
  }

  void add(Subscription subscription) {
    byTopic.merge(subscription.topic(), List.of(subscription), Subscriptions::both);
    List<Subscription> own =
        bySubscriber.merge(subscription.subscriber(), List.of(subscription), Subscriptions::both);
    if (own.size() > MAX_PER_USER) {
      remove(own.get(0));
      own.get(0).terminate(Subscription.NO_RESOURCE);
    }
  }

  void remove(Subscription subscription) {
    byTopic.computeIfPresent(subscription.topic(), (topic, all) -> without(all, subscription));
    bySubscriber.computeIfPresent(
        subscription.subscriber(), (user, all) -> without(all, subscription));
  }

  void changed(Watch.Topic topic, @Nullable String cause) {
    byTopic.getOrDefault(topic, List.of()).forEach(subscription -> subscription.changed(cause));
    followers.getOrDefault(topic, List.of()).forEach(Runnable::run);
  }

  void ended(Watch.Topic topic) {
    byTopic.getOrDefault(topic, List.of()).forEach(one -> one.terminate(Subscription.NO_RESOURCE));
    followers.getOrDefault(topic, List.of()).forEach(Runnable::run);
  }

  int count(Watch.Topic topic) {
    return byTopic.getOrDefault(topic, List.of()).size();
  }

  void onUserChanged(@Observes UserChanged change) {
    if (change.before() != null
        && (change.after() == null || !change.after().logsInLike(change.before()))) {
      bySubscriber
          .getOrDefault(change.before().id(), List.of())
          .forEach(one -> one.terminate(Subscription.REJECTED));
    }
  }

  void onPartnerChanged(@Observes PartnerChanged change) {
    Partner before = change.before();
    if (before != null && change.after() == null) {
      bySubscriber.forEach(
          (subscriber, own) -> {
            if (before.owns(new PublicId(subscriber.uri()))) {
              own.forEach(Subscription::dismiss);
            }
          });
    }
  }

  private static <T> List<T> both(List<T> first, List<T> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }

  private static <T> @Nullable List<T> without(List<T> all, T one) {
    List<T> rest = all.stream().filter(other -> !other.equals(one)).toList();
    return rest.isEmpty() ? null : rest;
  }
}
