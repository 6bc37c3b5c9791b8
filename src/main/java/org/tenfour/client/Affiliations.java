package org.tenfour.client;

import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.tenfour.client.sip.Tokens;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.mime.Part;
import org.tenfour.wire.xml.AffiliationPidf;
import org.tenfour.wire.xml.AffiliationPidf.Affiliation;
import org.tenfour.wire.xml.AffiliationPidf.Status;
import org.tenfour.wire.xml.ClientFilter;

/**
 * The client's affiliations (TS 24.379 9.2.1.2, 9.2.1.3). A PUBLISH names the whole set, so changes
 * run one at a time, each starting from what the server last reported. That keeps the affiliations
 * which the server made by itself.
 */
final class Affiliations {
  private final Line line;
  private final ClientOptions options;
  private final Consumer<GroupId> left;
  private final Publication publication;
  private final Subscription<AffiliationPidf> subscription;
  private Set<GroupId> affiliated = Set.of();
  private Set<GroupId> affiliating = Set.of();
  private CompletableFuture<Void> latestChange = Futures.done();

  /** {@code left} is told of each affiliation that ends. */
  Affiliations(Line line, Consumer<GroupId> left) {
    this.line = line;
    this.options = line.options();
    this.left = left;
    this.publication = new Publication(line, "presence", "affiliation");
    var topic =
        new Subscription.Topic(
            "affiliations",
            options.service().uri(),
            "presence",
            AffiliationPidf.MEDIA_TYPE,
            List.of(line.aboutUser().toPart(), new ClientFilter(options.clientId()).toPart()));
    this.subscription = new Subscription<>(line, topic, AffiliationPidf::in, this::adopt);
  }

  Set<GroupId> groups() {
    return affiliated;
  }

  /** Completes when the changes asked for so far are over. */
  CompletableFuture<Void> settled() {
    return Futures.settled(latestChange);
  }

  /** Completes when the server has reported what it holds for this client ID. */
  CompletableFuture<Void> subscribe() {
    return subscription.start();
  }

  CompletableFuture<Void> change(List<GroupId> add, List<GroupId> remove) {
    latestChange =
        Futures.settled(latestChange)
            .thenCompose(ready -> subscribe())
            .thenCompose(subscribed -> publish(add, remove))
            .thenRun(() -> requireAffiliated(add));
    return latestChange;
  }

  /** Gives up every group, and the subscription. */
  CompletableFuture<Void> end() {
    boolean any = publication.exists() || !affiliated.isEmpty() || !latestChange.isDone();
    CompletableFuture<Void> removed = any ? send(Set.of(), Tokens.next()) : Futures.done();
    return Futures.settled(removed).thenCompose(done -> subscription.end());
  }

  void stop(ClientException cause) {
    subscription.stop(cause);
  }

  private CompletableFuture<Void> publish(List<GroupId> add, List<GroupId> remove) {
    Set<GroupId> wanted = new LinkedHashSet<>(affiliated);
    wanted.addAll(affiliating);
    wanted.addAll(add);
    remove.forEach(wanted::remove);
    if (wanted.equals(affiliated) && affiliating.isEmpty()) {
      return Futures.done();
    }
    String id = Tokens.next();
    // The NOTIFY with our p-id may say "affiliating"; then a later one without it gives the result.
    CompletableFuture<Void> seen = new CompletableFuture<>();
    return subscription.after(
        () -> send(wanted, id),
        pidf -> {
          if (id.equals(pidf.pId())) {
            seen.complete(null);
          }
          return seen.isDone() && Collections.disjoint(affiliating, add);
        });
  }

  private CompletableFuture<Void> send(Set<GroupId> groups, String pId) {
    Part user = line.aboutUser().toPart();
    Part pidf =
        AffiliationPidf.request(options.id(), options.clientId(), List.copyOf(groups), pId)
            .toPart();
    return groups.isEmpty() ? publication.remove(user, pidf) : publication.publish(user, pidf);
  }

  private void requireAffiliated(List<GroupId> groups) {
    String missing =
        groups.stream()
            .filter(group -> !affiliated.contains(group))
            .map(GroupId::uri)
            .collect(Collectors.joining(", "));
    if (!missing.isEmpty()) {
      throw new ClientException(
          "affiliation to %s was not granted: no such group, not a member, or too many groups"
              .formatted(missing));
    }
  }

  private void adopt(AffiliationPidf pidf) {
    affiliating = ours(pidf, Status.AFFILIATING);
    Set<GroupId> before = affiliated;
    Set<GroupId> now = new LinkedHashSet<>(ours(pidf, Status.AFFILIATED));
    // A server that has restarted asks its partners again, and has ended nothing.
    before.stream().filter(affiliating::contains).forEach(now::add);
    affiliated = Collections.unmodifiableSet(now);
    if (!before.equals(affiliated)) {
      before.stream().filter(group -> !affiliated.contains(group)).forEach(left);
      line.events().accept(new ClientEvent.AffiliationChanged(affiliated));
    }
  }

  private Set<GroupId> ours(AffiliationPidf pidf, Status status) {
    Set<GroupId> groups =
        pidf.tuples().stream()
            .filter(tuple -> tuple.client().equals(options.clientId()))
            .flatMap(tuple -> tuple.affiliations().stream())
            .filter(each -> each.status() == status)
            .map(Affiliation::group)
            .collect(Collectors.toCollection(LinkedHashSet::new));
    return Collections.unmodifiableSet(groups);
  }
}
