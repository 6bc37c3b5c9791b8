package org.tenfour.sip.event;

import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import jakarta.inject.Provider;
import jakarta.inject.Singleton;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tenfour.affiliation.AffiliationChanged;
import org.tenfour.affiliation.Affiliations;
import org.tenfour.alias.AliasesChanged;
import org.tenfour.alias.FunctionalAliases;
import org.tenfour.call.CallChanged;
import org.tenfour.call.CallSummary;
import org.tenfour.call.Emergencies;
import org.tenfour.call.PatchChanged;
import org.tenfour.call.PriorityChanged;
import org.tenfour.call.PriorityState;
import org.tenfour.directory.Directory;
import org.tenfour.directory.DirectoryChanged;
import org.tenfour.directory.DirectoryView;
import org.tenfour.directory.Group;
import org.tenfour.directory.Member;
import org.tenfour.directory.Partner;
import org.tenfour.floor.Urgency;
import org.tenfour.publication.Publish;
import org.tenfour.refusal.Refusal;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.mime.Body;
import org.tenfour.wire.mime.Part;
import org.tenfour.wire.sip.Transport;
import org.tenfour.wire.xml.AffiliationPidf;
import org.tenfour.wire.xml.GroupFilter;
import org.tenfour.wire.xml.GroupPidf;

/** The part of the presence package that carries group dynamic data (TS 29.379 9.2.1.3.9, 10). */
@Singleton
public final class GroupDataEvents {
  /** A pidf has no partial form, and a datagram must also hold the headers. */
  private static final int MAX_IN_DATAGRAM = 60_000;

  private final Set<GroupId> inCall = ConcurrentHashMap.newKeySet();

  /** The temporary group of each constituent, and the same while its broadcast is heard there. */
  private final Map<GroupId, GroupId> regrouped = new ConcurrentHashMap<>();

  private final Map<GroupId, GroupId> broadcast = new ConcurrentHashMap<>();
  private final Affiliations affiliations;
  private final FunctionalAliases aliases;
  private final Provider<Emergencies> emergencies;
  private final Directory directory;
  private final Subscriptions subscriptions;
  private final PartnerSubscriptions partners;

  @Inject
  GroupDataEvents(
      Affiliations affiliations,
      FunctionalAliases aliases,
      Provider<Emergencies> emergencies,
      Directory directory,
      Subscriptions subscriptions,
      PartnerSubscriptions partners) {
    this.partners = partners;
    this.affiliations = affiliations;
    this.aliases = aliases;
    this.emergencies = emergencies;
    this.directory = directory;
    this.subscriptions = subscriptions;
  }

  /** Empty when the request is not about a group. */
  Optional<Watch> subscribe(Subscribe request) {
    DirectoryView view = directory.view();
    Optional<GroupId> named = request.info().requestedGroup();
    return GroupFilter.in(request.body())
        .or(
            () ->
                named
                    .filter(id -> view.group(id).isPresent() || view.homeOf(id).isPresent())
                    .map(GroupFilter::everything))
        .filter(filter -> view.user(new McpttId(filter.group().uri())).isEmpty())
        .map(filter -> watch(request, named.orElse(filter.group()), filter));
  }

  void onAffiliationChanged(@Observes AffiliationChanged change) {
    affiliations.groupsOf(change.user()).keySet().forEach(this::changed);
    change.lost().forEach(this::changed);
  }

  void onAliasesChanged(@Observes AliasesChanged change) {
    affiliations.groupsOf(change.user()).keySet().forEach(this::changed);
  }

  void onCallChanged(@Observes CallChanged change) {
    CallSummary call = change.call();
    GroupId source = call != null && call.broadcast() ? call.uplink() : null;
    GroupId before =
        source == null ? broadcast.remove(change.group()) : broadcast.put(change.group(), source);
    boolean toggled = call == null ? inCall.remove(change.group()) : inCall.add(change.group());
    if (toggled || !Objects.equals(before, source)) {
      changed(change.group());
    }
  }

  void onPatchChanged(@Observes PatchChanged change) {
    regrouped.compute(change.group(), (id, old) -> change.temporary());
    changed(change.group());
  }

  void onPriorityChanged(@Observes PriorityChanged change) {
    changed(change.group());
  }

  void onGroupChanged(@Observes DirectoryChanged.GroupChanged change) {
    Group before = change.before();
    if (before != null) {
      changed(before.id());
    }
    Stream.of(before, change.after())
        .filter(Objects::nonNull)
        .flatMap(group -> group.constituents().stream())
        .forEach(this::changed);
  }

  /** A constituent of one of our temporary groups says nothing until it has had a call. */
  private @Nullable GroupId temporaryGroupOf(GroupId group) {
    DirectoryView view = directory.view();
    return view.temporaryGroupOf(group)
        .filter(one -> !one.disabled())
        .map(Group::id)
        .orElse(regrouped.get(group));
  }

  private Watch watch(Subscribe request, GroupId served, GroupFilter filter) {
    if (!Publish.isNowOrForever(request.expires())) {
      throw Publish.tooBrief("a subscription to group dynamic data").exception();
    }
    if (!served.equals(filter.group())) {
      throw new Refusal(400, "the filter and mcptt-request-uri name different groups").exception();
    }
    Partner home = directory.view().homeOf(served).orElse(null);
    if (home != null) {
      if (directory.view().homeOf(request.subscriber()).isPresent()) {
        throw new Refusal(403, "the group is not this server's").exception();
      }
      return new RelayedGroup(home, request, filter);
    }
    GroupWatch watch = new GroupWatch(request.subscriber(), filter);
    watch.check(request.flow().transport() == Transport.UDP);
    return watch;
  }

  private List<GroupPidf.Tuple> tuplesOf(GroupId group) {
    return affiliations.tuplesOf(group).stream()
        .map(tuple -> tuple.holding(aliases.activeFor(tuple.user())))
        .toList();
  }

  private Optional<GroupPidf.Status> statusOf(GroupId group) {
    PriorityState state = emergencies.get().stateOf(group);
    return state.users().stream()
        .reduce((earlier, later) -> later)
        .map(user -> new GroupPidf.Status(state.urgency() == Urgency.EMERGENCY, user));
  }

  private void changed(GroupId group) {
    subscriptions.changed(topicOf(group), null);
  }

  private static Watch.Topic topicOf(GroupId group) {
    return new Watch.Topic("group", group.uri());
  }

  private static Part fitting(Part document, boolean datagram) {
    if (datagram && document.bytes().length > MAX_IN_DATAGRAM) {
      throw new Refusal(403, "the group's data is too large for UDP; use TCP or TLS").exception();
    }
    return document;
  }

  /** A partner's group, whose documents are passed on as they are. */
  private final class RelayedGroup extends RelayedWatch<Part> {
    private @Nullable Part told;

    RelayedGroup(Partner home, Subscribe request, GroupFilter filter) {
      super(
          partners,
          home,
          new PartnerSubscription.Terms(
              partners.identities.terminating(),
              home.controllingPsi(),
              "presence",
              AffiliationPidf.MEDIA_TYPE,
              Body.of(
                  PartnerSubscription.asking(request.subscriber(), filter.group()),
                  filter.toPart())));
    }

    @Override
    Optional<Part> read(Body body, @Nullable Part before) {
      return GroupPidf.in(body).flatMap(wellFormed -> body.part(AffiliationPidf.MEDIA_TYPE));
    }

    @Override
    Report tell(Part state, Occasion occasion, boolean datagram) {
      if (!occasion.asked() && told != null && Arrays.equals(state.bytes(), told.bytes())) {
        return Report.Nothing.NEW;
      }
      told = state;
      return Report.State.of(Body.of(fitting(state, datagram)));
    }
  }

  private final class GroupWatch implements Watch {
    private final McpttId subscriber;
    private final GroupFilter filter;

    /** A digest of the document last sent, which may be long. */
    private @Nullable UUID told;

    GroupWatch(McpttId subscriber, GroupFilter filter) {
      this.subscriber = subscriber;
      this.filter = filter;
    }

    @Override
    public Topic topic() {
      return topicOf(filter.group());
    }

    @Override
    public boolean coalesces() {
      return true;
    }

    @Override
    public Report report(Occasion occasion, boolean datagram) {
      Part document = check(datagram);
      UUID digest = UUID.nameUUIDFromBytes(document.bytes());
      if (!occasion.asked() && digest.equals(told)) {
        return Report.Nothing.NEW;
      }
      told = digest;
      return Report.State.of(Body.of(document));
    }

    /** Gives the document, if the subscriber can have it. */
    Part check(boolean datagram) {
      GroupId id = filter.group();
      Optional<Member> member = directory.view().group(id).flatMap(one -> one.member(subscriber));
      if (member.filter(Member::mayWatch).isEmpty()) {
        throw new Refusal(403, "the user may not watch such a group").exception();
      }
      Part document =
          new GroupPidf(
                  id,
                  filter.affiliations() ? tuplesOf(id) : List.of(),
                  filter.call() ? inCall.contains(id) : null,
                  filter.status() ? statusOf(id).orElse(null) : null,
                  null,
                  new GroupPidf.Aliases(
                      filter.broadcast() ? broadcast.get(id) : null,
                      filter.regroup() ? temporaryGroupOf(id) : null))
              .toPart();
      return fitting(document, datagram);
    }
  }
}
