package org.tenfour.call.group;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.stream.Stream;
import org.tenfour.call.Indications;
import org.tenfour.call.Partners;
import org.tenfour.directory.Directory;
import org.tenfour.directory.DirectoryView;
import org.tenfour.directory.Group;
import org.tenfour.refusal.Refusal;
import org.tenfour.refusal.Warning;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.xml.McpttParam;

/** Finds the constituent through which a user takes part in a temporary group. */
final class Constituents {
  private final Directory directory;
  private final Membership membership;
  private final Partners partners;

  Constituents(Directory directory, Membership membership, Partners partners) {
    this.directory = directory;
    this.membership = membership;
    this.partners = partners;
  }

  /** One of this server's, and of those one that the user is affiliated to. */
  Optional<Group> local(Group temporary, McpttId user, Indications indications) {
    DirectoryView view = directory.view();
    return candidates(temporary, indications)
        .filter(id -> view.homeOf(id).isEmpty())
        .flatMap(id -> view.group(id).stream())
        .filter(group -> group.member(user).isPresent())
        .min(Comparator.comparing(group -> membership.clientsOf(user, group.id()).isEmpty()));
  }

  /** Asks the partners' at once (TS 29.379 6.6.3.1.8.7). The first yes is the answer. */
  CompletionStage<Refusal> remote(Group temporary, McpttId user, Indications indications) {
    DirectoryView view = directory.view();
    List<CompletableFuture<Refusal>> answers =
        candidates(temporary, indications)
            .flatMap(
                id ->
                    view
                        .homeOf(id)
                        .map(
                            home ->
                                partners
                                    .authorise(home, id, temporary.id(), user)
                                    .exceptionally(Refusal::of)
                                    .toCompletableFuture())
                        .stream())
            .toList();
    CompletableFuture<Refusal> outcome = new CompletableFuture<>();
    CompletionStage<Refusal> worst =
        CompletableFuture.completedFuture(Warning.NOT_A_MEMBER.refusal());
    for (CompletionStage<Refusal> answer : answers) {
      worst =
          worst.thenCombine(
              answer.thenApply(
                  one ->
                      one.status() == 302 && outcome.complete(one)
                          ? Warning.NOT_A_MEMBER.refusal()
                          : one),
              (one, other) -> weight(other) > weight(one) ? other : one);
    }
    // Whatever else has gone wrong is a 403 too, though with its own cause.
    worst.thenAccept(
        last -> outcome.complete(last.status() == 480 ? new Refusal(403, last.warning()) : last));
    return outcome;
  }

  /** A 404 with warning 113 counts most, then a 403 with 106 or 109, then silence. */
  private static int weight(Refusal refusal) {
    return Warning.in(refusal.warning())
        .map(
            warning ->
                switch (warning) {
                  case NO_GROUP_DOCUMENT -> 3;
                  case MAY_NOT_JOIN_CHAT, PREARRANGED_NOT_AUTHORISED -> 2;
                  default -> 0;
                })
        .orElse(refusal.status() == 480 ? 1 : 0);
  }

  private static Stream<GroupId> candidates(Group temporary, Indications indications) {
    Optional<GroupId> named = indications.info().get(McpttParam.ASSOCIATED_GROUP_ID);
    return temporary.constituents().stream()
        .filter(id -> named.isEmpty() || named.get().equals(id));
  }
}
