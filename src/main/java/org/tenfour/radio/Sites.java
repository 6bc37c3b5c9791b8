package org.tenfour.radio;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.tenfour.call.Invitee;
import org.tenfour.call.Notice;
import org.tenfour.call.Party;
import org.tenfour.directory.Directory;
import org.tenfour.participating.RadioHome;
import org.tenfour.wire.id.ClientId;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;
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
                site
                    .channelOf(group)
                    .<Invitee>map(channel -> new RadioLeg(site.post, user, channel.legs))
                    .stream())
        .toList();
  }

  @Override
  public void tell(McpttId user, Set<ClientId> clients, Notice notice) {
    Optional<GroupId> group = notice.info().get(McpttParam.CALLING_GROUP_ID);
    serving(user, clients)
        .forEach(
            site ->
                group
                    .flatMap(site::channelOf)
                    .ifPresent(
                        channel ->
                            site.post.execute(
                                () -> channel.news.told(user, notice, Optional.empty()))));
  }

  Stream<Site> serving(McpttId user, Set<ClientId> clients) {
    return directory.view().linksOf(user).stream()
        .filter(link -> clients.contains(Party.ANY_CLIENT) || clients.contains(link.clientOf(user)))
        .flatMap(link -> Stream.ofNullable(byName.get(link.name())));
  }
}
