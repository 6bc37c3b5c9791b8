package org.tenfour.radio;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.tenfour.affiliation.Affiliations;
import org.tenfour.publication.Publish;
import org.tenfour.refusal.Warning;
import org.tenfour.wire.id.ClientId;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.xml.AffiliationPidf;

/** Affiliates a link once for all its radios, and a radio by name (TS 29.379 9.1 and 9.2.1.2.3). */
final class RadioAffiliations {
  private final Post post;
  private final Affiliations affiliations;

  /** Each change states a client's whole set of groups, so they go one at a time. */
  private CompletableFuture<Void> last = CompletableFuture.completedFuture(null);

  RadioAffiliations(Post post) {
    this.post = post;
    affiliations = post.roles().affiliations;
  }

  /** Asks for the groups that the link lacks. One that refuses it is asked again next time. */
  CompletableFuture<Void> review() {
    return post.config().perRadio()
        ? CompletableFuture.completedFuture(null)
        : amend(post.linkUser(), groups -> groups.addAll(post.config().groups()));
  }

  /** Gives up what these users hold of groups that the link no longer has for them. */
  @SuppressWarnings("FutureReturnValueIgnored") // the last one stands for all
  CompletableFuture<Void> withdraw(
      Set<McpttId> users, Predicate<McpttId> stays, List<GroupId> kept) {
    for (McpttId user : users) {
      if (!held(user).isEmpty()) {
        amend(user, groups -> groups.retainAll(stays.test(user) ? kept : List.of()));
      }
    }
    return last;
  }

  CompletableFuture<Void> change(McpttId user, GroupId group, boolean joins) {
    if (user.equals(post.linkUser()) && !post.config().perRadio() && !joins) {
      // It stands for the other radios too.
      return CompletableFuture.completedFuture(null);
    }
    return amend(user, joins ? groups -> groups.add(group) : groups -> groups.remove(group))
        .thenRun(
            () -> {
              if (joins && !held(user).contains(group)) {
                boolean room = affiliations.hasRoomFor(post.roles().profileOf(user), group);
                throw (room ? Warning.NOT_A_MEMBER : Warning.TOO_MANY_AFFILIATIONS)
                    .refusal()
                    .exception();
              }
            });
  }

  private CompletableFuture<Void> amend(McpttId user, Consumer<Set<GroupId>> change) {
    CompletableFuture<Void> result =
        last.thenCompose(
            before -> {
              Set<GroupId> groups = held(user);
              change.accept(groups);
              return groups.equals(held(user))
                  ? CompletableFuture.completedFuture(null)
                  : publish(user, List.copyOf(groups));
            });
    last = result.exceptionally(failure -> null);
    return result;
  }

  private CompletableFuture<Void> publish(McpttId user, List<GroupId> groups) {
    ClientId client = post.config().clientOf(user);
    Publish request =
        new Publish(client, null, OptionalLong.of(groups.isEmpty() ? 0 : Publish.MAX_EXPIRES));
    AffiliationPidf wanted =
        AffiliationPidf.request(user, client, groups, UUID.randomUUID().toString());
    return post.await(
            () -> affiliations.publish(post.roles().profileOf(user), user, request, wanted))
        .thenAccept(published -> {});
  }

  /** With those that a partner has yet to confirm. */
  private Set<GroupId> held(McpttId user) {
    return affiliations.document(user, post.config().clientOf(user), null).tuples().stream()
        .flatMap(tuple -> tuple.affiliations().stream())
        .filter(one -> one.status() != AffiliationPidf.Status.DEAFFILIATING)
        .map(AffiliationPidf.Affiliation::group)
        .collect(Collectors.toCollection(LinkedHashSet::new));
  }
}
