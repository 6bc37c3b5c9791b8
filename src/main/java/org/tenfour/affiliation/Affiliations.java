package org.tenfour.affiliation;

import io.micrometer.core.instrument.MeterRegistry;
import jakarta.enterprise.event.Event;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.event.Startup;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tenfour.directory.Directory;
import org.tenfour.directory.DirectoryChanged;
import org.tenfour.directory.Group;
import org.tenfour.directory.Permission;
import org.tenfour.directory.User;
import org.tenfour.publication.Publication;
import org.tenfour.publication.Publications;
import org.tenfour.publication.Publish;
import org.tenfour.publication.Published;
import org.tenfour.refusal.Refusal;
import org.tenfour.refusal.RefusedException;
import org.tenfour.refusal.Warning;
import org.tenfour.registration.Registrar;
import org.tenfour.store.Database;
import org.tenfour.time.Scheduler;
import org.tenfour.wire.id.ClientId;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.xml.AffiliationPidf;
import org.tenfour.wire.xml.AffiliationPidf.Affiliation;
import org.tenfour.wire.xml.AffiliationPidf.Status;
import org.tenfour.wire.xml.AffiliationPidf.Tuple;
import org.tenfour.wire.xml.GroupPidf;

/**
 * Affiliation, for the server that serves the user and the one that owns the group (TS 24.379
 * 9.2.2.2.3 to 9.2.2.2.5). Either may be a partner. One who is still affiliating to a partner's
 * group counts as affiliated (TS 29.379 9.2.1.2.8). No read takes a lock or touches the database.
 */
@Singleton
public final class Affiliations {
  private final Directory directory;
  private final MeterRegistry meters;
  private final PresencePackage presence;
  private final Confirmations confirmations;
  private final Intentions intentions;
  private final Publications<List<GroupId>> publications;

  @Inject
  public Affiliations(
      Database database,
      Directory directory,
      Registrar registrar,
      Scheduler scheduler,
      MeterRegistry meters,
      Event<AffiliationChanged> changes) {
    this.directory = directory;
    this.meters = meters;
    presence = new PresencePackage(directory, registrar, meters, changes::fire);
    confirmations = new Confirmations(changes::fire);
    intentions = new Intentions(changes::fire);
    publications = new Publications<>(presence, database, directory, scheduler, meters);
  }

  /**
   * Sets the whole set of groups of one client, or refreshes or removes it. Groups that the user
   * may not have are left out.
   *
   * @param served the mcptt-request-uri: the sender, or a user whom the sender may affiliate
   * @param pidf null when the request has no such body
   * @return completes once the change is on disk, on a thread that must not be blocked; fails with
   *     a RefusedException, such as 412
   * @throws RefusedException for what is wrong whatever the state: 403, 404, 423 or 400
   */
  public CompletionStage<Published> publish(
      User sender, McpttId served, Publish request, @Nullable AffiliationPidf pidf) {
    User user = authorise(sender, served, Permission.REQUEST_TO_AFFILIATE_OTHER_USERS);
    if (!Publish.isNowOrForever(request.expires())) {
      throw refuse("too-brief", Publish.tooBrief("an affiliation"));
    }
    long expires = request.expires().orElseThrow();
    if (pidf == null) {
      // Without a tag it is no refresh: MCOP leaves the pidf out when it wants no group.
      List<GroupId> none = request.ifMatch() == null ? List.of() : null;
      return publications.publish(
          new Publications.Request<>(
              served, request.client(), request.ifMatch(), expires, none, null));
    }
    if (!pidf.user().equals(served) && !pidf.user().uri().equals(user.publicId().uri())) {
      throw refuse("wrong-entity", new Refusal(400, "the pidf entity is not the served user"));
    }
    Optional<Tuple> tuple =
        pidf.tuples().stream()
            .filter(one -> one.client().equals(request.client()))
            .findFirst()
            .or(() -> pidf.tuples().stream().findFirst());
    ClientId client = tuple.map(Tuple::client).orElse(request.client());
    List<GroupId> groups = tuple.map(Affiliations::wanted).orElse(List.of());
    return publications.publish(
        new Publications.Request<>(served, client, request.ifMatch(), expires, groups, pidf.pId()));
  }

  /** False when an implicit affiliation to the group would exceed N2 (TS 29.379 9.2.1.2.12). */
  public boolean hasRoomFor(User user, GroupId group) {
    return presence
        .limitOf(user.id())
        .hasRoom(withIntentions(user.id(), intentions.of(user.id())), group);
  }

  /**
   * Has a client "affiliating" to a partner's group while its call or alert is on the way (TS
   * 29.379 9.2.1.2.9).
   *
   * @return to be run once that has failed, or the affiliation is made; harmless when repeated
   */
  public Runnable intend(McpttId user, ClientId client, GroupId group) {
    return intentions.add(user, client, group);
  }

  private List<Publication<List<GroupId>>> withIntentions(
      McpttId user, List<Intentions.Intention> open) {
    List<Publication<List<GroupId>>> all = new ArrayList<>(publications.of(user));
    for (Intentions.Intention one : open) {
      if (all.stream().noneMatch(held -> held.client().equals(one.client))) {
        all.add(publications.unpublished(one.client, List.of()));
      }
      all.replaceAll(
          held ->
              held.client().equals(one.client)
                  ? held.with(
                      Stream.concat(held.state().stream(), Stream.of(one.group))
                          .distinct()
                          .toList())
                  : held);
    }
    return all;
  }

  /**
   * Adds a group to those of a client, whose entity tag stays good (TS 29.379 9.2.1.2.9 to
   * 9.2.1.2.12, 9.2.1.3.6 and 9.2.1.3.7). For a partner's group, call it once the partner has
   * agreed.
   *
   * @return completes once the change is on disk and in force, on a thread that must not be
   *     blocked; fails with a RefusedException: warning 102 at N2, or 120 for one who is no member
   */
  public CompletionStage<Void> affiliateImplicitly(McpttId user, ClientId client, GroupId group) {
    return publications
        .amend(
            user,
            held -> {
              if (!presence.membershipOf(user).test(group)) {
                throw refuse("not-a-member", Warning.NOT_AFFILIATED.refusal());
              }
              List<Publication<List<GroupId>>> next = adding(user, held, client, List.of(group));
              if (!next.get(next.size() - 1).state().contains(group)) {
                throw Warning.TOO_MANY_AFFILIATIONS.refusal().exception();
              }
              return next;
            })
        .thenRun(
            () -> {
              if (isAtPartner(group)) {
                confirmations.edit(user, group, clients -> clients.add(client));
              }
            });
  }

  /**
   * Sets which clients of a partner's user are affiliated to a group of ours (TS 29.379 9.2.1.3.3).
   *
   * @return completes once the change is on disk; fails with a RefusedException
   */
  public CompletionStage<Void> setClients(McpttId user, GroupId group, Set<ClientId> clients) {
    return publications.amend(
        user,
        held -> {
          checkMember(user, group);
          List<Publication<List<GroupId>>> next =
              without(held, group, client -> !clients.contains(client)).stream()
                  .filter(one -> !one.state().isEmpty())
                  .toList();
          if (Stream.concat(next.stream().map(Publication::client), clients.stream())
                  .distinct()
                  .count()
              > Publications.MAX_CLIENTS) {
            throw refuse(
                "too-many-clients",
                new Refusal(
                    486, "a user has at most " + Publications.MAX_CLIENTS + " affiliated clients"));
          }
          for (ClientId client : clients) {
            next = adding(user, next, client, List.of(group));
          }
          return next;
        });
  }

  /** Throws a 403 unless a partner's user may affiliate to the group (TS 29.379 9.2.1.3.8). */
  public void checkMember(McpttId user, GroupId group) {
    if (!presence.membershipOf(user).test(group)) {
      throw refuse("not-a-member", new Refusal(403, "the user is a member of no such group"));
    }
  }

  /** Takes a partner's group from the clients to which the partner has denied it. */
  public CompletionStage<Void> deny(McpttId user, GroupId group, Set<ClientId> clients) {
    return publications.amend(user, held -> without(held, group, clients::contains));
  }

  /** What partners have said about our users' affiliations to their groups. */
  public Confirmations confirmations() {
    return confirmations;
  }

  /** A copy of the groups to which anybody is affiliated. */
  public Set<GroupId> groups() {
    return Set.copyOf(presence.groups());
  }

  /**
   * Adds the user's configured groups to those of a client that has logged on, as far as membership
   * and N2 allow (TS 24.379 9.2.2.2.15).
   *
   * @return never fails, since the client can do without
   */
  public CompletionStage<Void> affiliateAutomatically(User user, ClientId client) {
    Map<GroupId, Set<ClientId>> held = groupsOf(user.id());
    List<GroupId> groups = user.implicitAffiliations();
    if (groups.stream().allMatch(group -> held.getOrDefault(group, Set.of()).contains(client))) {
      return CompletableFuture.completedStage(null);
    }
    return publications
        .amend(user.id(), all -> adding(user.id(), all, client, groups))
        .exceptionally(
            failure -> {
              meters.counter("tenfour.affiliation.automatic-failed").increment();
              return null;
            });
  }

  /** The group's affiliated users in the order of their IDs, for its dynamic data. */
  public List<GroupPidf.Tuple> tuplesOf(GroupId group) {
    return presence.affiliatedTo(group).keySet().stream()
        .sorted(Comparator.comparing(McpttId::uri))
        .map(user -> tupleOf(user, group))
        .toList();
  }

  /** The user's clients that are affiliated to the group, each with its expiry. */
  public GroupPidf.Tuple tupleOf(McpttId user, GroupId group) {
    return new GroupPidf.Tuple(
        user,
        publications.of(user).stream()
            .filter(one -> one.state().contains(group))
            .map(one -> new GroupPidf.Affiliation(one.client(), expiry(one)))
            .toList());
  }

  /** A copy of the user's groups, each with the clients that are affiliated to it. */
  public Map<GroupId, Set<ClientId>> groupsOf(McpttId user) {
    Map<GroupId, Set<ClientId>> groups = new LinkedHashMap<>();
    for (Publication<List<GroupId>> publication : publications.of(user)) {
      for (GroupId group : publication.state()) {
        groups.computeIfAbsent(group, id -> new LinkedHashSet<>()).add(publication.client());
      }
    }
    return groups;
  }

  /**
   * Checks that the sender may subscribe to the served user's affiliations.
   *
   * @throws RefusedException 403, or 404 for a user who does not exist
   */
  public void checkMayRead(User sender, McpttId served) {
    authorise(sender, served, Permission.REQUEST_AFFILIATED_GROUPS);
  }

  /**
   * The body of a NOTIFY.
   *
   * @param only the client of the subscription's filter; null for all
   * @param pId from the {@link AffiliationChanged} that causes it
   */
  public AffiliationPidf document(McpttId user, @Nullable ClientId only, @Nullable String pId) {
    List<Tuple> tuples =
        withIntentions(user, intentions.show(user)).stream()
            .filter(one -> only == null || one.client().equals(only))
            .map(one -> tuple(user, one))
            .toList();
    return new AffiliationPidf(user, tuples, pId);
  }

  /** The user's clients that are affiliated to the group. */
  public Set<ClientId> clientsOf(McpttId user, GroupId group) {
    return presence.affiliatedTo(group).getOrDefault(user, Set.of());
  }

  /** Whether any client of the user is affiliated to the group. */
  public boolean isAffiliated(McpttId user, GroupId group) {
    return presence.affiliatedTo(group).containsKey(user);
  }

  /** A copy of the group's affiliated users, each with the clients that are affiliated. */
  public Map<McpttId, Set<ClientId>> affiliatedTo(GroupId group) {
    return Map.copyOf(presence.affiliatedTo(group));
  }

  /** Observing the event has the stored affiliations read at start, and not during a call. */
  void onStartup(@Observes Startup startup) {}

  void onUserChanged(@Observes DirectoryChanged.UserChanged change) {
    publications.follow(change);
  }

  void onGroupChanged(@Observes DirectoryChanged.GroupChanged change) {
    Group before = change.before();
    Group after = change.after();
    if (before != null) {
      // All who left, and not only the affiliated: a PUBLISH of theirs may be coming into force.
      before.members().keySet().stream()
          .filter(
              id -> after == null || !after.id().equals(before.id()) || after.member(id).isEmpty())
          .forEach(publications::review);
    }
  }

  /** A partner that comes or goes changes whose users and groups are whose. */
  void onPartnerChanged(@Observes DirectoryChanged.PartnerChanged change) {
    if (change.before() == null || change.after() == null) {
      groups().stream()
          .flatMap(group -> affiliatedTo(group).keySet().stream())
          .distinct()
          .forEach(publications::review);
    }
  }

  private boolean isAtPartner(GroupId group) {
    return directory.view().homeOf(group).isPresent();
  }

  private static List<Publication<List<GroupId>>> without(
      List<Publication<List<GroupId>>> held, GroupId group, Predicate<ClientId> leaving) {
    return held.stream()
        .map(
            one ->
                leaving.test(one.client())
                    ? one.with(one.state().stream().filter(id -> !id.equals(group)).toList())
                    : one)
        .toList();
  }

  /** The user's publications with as many of the groups as fit, and with the client's own last. */
  private List<Publication<List<GroupId>>> adding(
      McpttId user, List<Publication<List<GroupId>>> held, ClientId client, List<GroupId> groups) {
    Publication<List<GroupId>> own =
        held.stream()
            .filter(one -> one.client().equals(client))
            .findFirst()
            .orElseGet(() -> publications.unpublished(client, List.of()));
    return presence.admit(
        user,
        held.stream().filter(one -> !one.equals(own)).toList(),
        List.of(own),
        own.with(Stream.concat(own.state().stream(), groups.stream()).distinct().toList()));
  }

  private User authorise(User sender, McpttId served, Permission forOthers) {
    if (!sender.id().equals(served) && !sender.permissions().allows(forOthers)) {
      throw refuse("forbidden", new Refusal(403, "the user lacks " + forOthers.key()));
    }
    return directory
        .view()
        .user(served)
        .orElseThrow(() -> refuse("unknown-user", Warning.USER_UNKNOWN.refusal()));
  }

  /** A client that sends back what it was told marks the groups that it is leaving. */
  private static List<GroupId> wanted(Tuple tuple) {
    return tuple.affiliations().stream()
        .filter(affiliation -> affiliation.status() != Status.DEAFFILIATING)
        .map(Affiliation::group)
        .distinct()
        .toList();
  }

  private Tuple tuple(McpttId user, Publication<List<GroupId>> publication) {
    Instant expires = expiry(publication);
    Set<GroupId> confirmed = confirmations.groupsOf(user, publication.client());
    List<Affiliation> all = new ArrayList<>();
    for (GroupId group : publication.state()) {
      boolean settled = confirmed.contains(group) || !isAtPartner(group);
      all.add(new Affiliation(group, settled ? Status.AFFILIATED : Status.AFFILIATING, expires));
    }
    confirmed.stream()
        .filter(group -> !publication.state().contains(group))
        .forEach(group -> all.add(new Affiliation(group, Status.DEAFFILIATING, expires)));
    return new Tuple(publication.client(), all);
  }

  private static Instant expiry(Publication<List<GroupId>> publication) {
    return publication.expires().truncatedTo(ChronoUnit.SECONDS);
  }

  private RefusedException refuse(String what, Refusal refusal) {
    meters.counter("tenfour.affiliation." + what).increment();
    return refusal.exception();
  }
}
