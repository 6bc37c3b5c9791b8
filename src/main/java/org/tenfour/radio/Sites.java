package org.tenfour.radio;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.tenfour.call.Invitee;
import org.tenfour.call.Notice;
import org.tenfour.call.Party;
import org.tenfour.directory.Directory;
import org.tenfour.participating.RadioHome;
import org.tenfour.refusal.Refusal;
import org.tenfour.wire.id.ClientId;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.radio.InterSdMessage;
import org.tenfour.wire.xml.McpttParam;

/** The radio links that are running, as the terminating participating role finds them. */
@Singleton
final class Sites implements RadioHome {
  final Map<String, Site> byName = new ConcurrentHashMap<>();

  private final Directory directory;

  @Inject
  Sites(Directory directory) {
    this.directory = directory;
  }

  @Override
  public Set<ClientId> clientsOf(McpttId user) {
    return directory.view().linksOf(user).stream()
        .map(link -> link.clientOf(user))
        .collect(Collectors.toSet());
  }

  @Override
  public List<Invitee> reach(McpttId user, Set<ClientId> clients, GroupId group) {
    return serving(user, clients)
        .flatMap(
            site ->
                site.reachedBy(group).stream()
                    .limit(1)
                    .<Invitee>map(channel -> new RadioLeg(site.post, user, channel.legs)))
        .toList();
  }

  @Override
  public List<Invitee> reachPrivately(McpttId user) {
    return serving(user, Set.of(Party.ANY_CLIENT))
        .flatMap(site -> site.privateLines.reach(user))
        .toList();
  }

  @Override
  public void tell(McpttId user, Set<ClientId> clients, Notice notice) {
    List<GroupId> named =
        Stream.of(McpttParam.ASSOCIATED_GROUP_ID, McpttParam.CALLING_GROUP_ID)
            .flatMap(param -> notice.info().get(param).stream())
            .toList();
    for (Site site : serving(user, clients).toList()) {
      site.post.execute(
          () ->
              named.stream()
                  .map(site::reachedBy)
                  .filter(found -> !found.isEmpty())
                  .limit(1)
                  .flatMap(List::stream)
                  .forEach(channel -> channel.news.told(user, notice, Optional.empty())));
    }
  }

  @Override
  public CompletionStage<Void> deliver(Optional<McpttId> from, McpttId to, InterSdMessage message) {
    CompletionStage<Boolean> any = CompletableFuture.completedFuture(false);
    for (Site site : serving(to, Set.of(Party.ANY_CLIENT)).toList()) {
      any =
          any.thenCombine(
              CompletableFuture.supplyAsync(
                  () -> site.deliver(from, to, message), site.post.loop()),
              Boolean::logicalOr);
    }
    return any.thenAccept(
        delivered -> {
          if (!delivered) {
            throw new Refusal(480, "no radio link of the user is up that carries security data")
                .exception();
          }
        });
  }

  Stream<Site> serving(McpttId user, Set<ClientId> clients) {
    return directory.view().linksOf(user).stream()
        .filter(link -> clients.contains(Party.ANY_CLIENT) || clients.contains(link.clientOf(user)))
        .flatMap(link -> Stream.ofNullable(byName.get(link.name())));
  }
}
