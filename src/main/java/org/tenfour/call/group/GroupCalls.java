package org.tenfour.call.group;

import jakarta.enterprise.event.Event;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.event.Startup;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.tenfour.affiliation.AffiliationChanged;
import org.tenfour.affiliation.Affiliations;
import org.tenfour.alias.AliasesChanged;
import org.tenfour.alias.FunctionalAliases;
import org.tenfour.call.CallChanged;
import org.tenfour.call.CallHome;
import org.tenfour.call.CallRequest;
import org.tenfour.call.CallSummary;
import org.tenfour.call.Caller;
import org.tenfour.call.Calls;
import org.tenfour.call.Emergencies;
import org.tenfour.call.Indications;
import org.tenfour.call.MediaTerms;
import org.tenfour.call.Notice;
import org.tenfour.call.ParticipantHome;
import org.tenfour.call.Partners;
import org.tenfour.call.Party;
import org.tenfour.call.PatchChanged;
import org.tenfour.call.PriorityChanged;
import org.tenfour.call.PriorityState;
import org.tenfour.call.Seat;
import org.tenfour.call.SessionId;
import org.tenfour.call.SessionType;
import org.tenfour.call.priority.PriorityCalls;
import org.tenfour.call.priority.PriorityStore;
import org.tenfour.directory.Directory;
import org.tenfour.directory.DirectoryChanged;
import org.tenfour.directory.DirectoryView;
import org.tenfour.directory.Group;
import org.tenfour.directory.Partner;
import org.tenfour.directory.User;
import org.tenfour.floor.Urgency;
import org.tenfour.location.Locations;
import org.tenfour.location.Position;
import org.tenfour.media.MediaConnectionFactory;
import org.tenfour.refusal.Refusal;
import org.tenfour.refusal.Warning;
import org.tenfour.registration.Registered;
import org.tenfour.registration.Restarted;
import org.tenfour.registration.SettingsChanged;
import org.tenfour.settings.Keys;
import org.tenfour.settings.Settings;
import org.tenfour.time.Scheduler;
import org.tenfour.time.Workers;
import org.tenfour.wire.id.ClientId;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.xml.McpttParam;

/** The home of this server's groups: it finds the controller of each. */
@Singleton
public final class GroupCalls implements CallHome, Calls, Emergencies {
  private final Surroundings around;
  private final Affiliations affiliations;
  private final Constituents constituents;
  private final Workers workers;
  private final Scheduler clock;
  private final Map<GroupId, GroupController> controllers = new ConcurrentHashMap<>();
  private final Map<GroupId, CallSummary> calls = new ConcurrentHashMap<>();
  private final Map<GroupId, PriorityState> priorities = new ConcurrentHashMap<>();

  @Inject
  public GroupCalls(
      Directory directory,
      Affiliations affiliations,
      FunctionalAliases aliases,
      Locations locations,
      ParticipantHome home,
      Partners partners,
      MediaConnectionFactory media,
      PriorityStore store,
      Workers workers,
      Scheduler clock,
      Settings settings,
      Event<CallChanged> changes,
      Event<PriorityChanged> priorityChanges,
      Event<PatchChanged> patchChanges) {
    around =
        new Surroundings(
            directory,
            new LocalMembership(affiliations),
            aliases::activeFor,
            user -> locations.of(user).map(Position::toPart),
            home,
            new AllGroups(partners),
            media,
            store,
            settings.get(Keys.ANSWER_TIMEOUT),
            change -> {
              calls.compute(change.group(), (id, old) -> change.call());
              changes.fire(change);
            },
            (group, state) -> {
              priorities.compute(
                  group, (id, old) -> state.equals(PriorityState.CALM) ? null : state);
              priorityChanges.fire(new PriorityChanged(group, state));
            },
            patchChanges::fire);
    this.affiliations = affiliations;
    constituents = new Constituents(directory, around.membership(), partners);
    this.workers = workers;
    this.clock = clock;
    priorities.putAll(store.load());
    List.copyOf(priorities.keySet()).forEach(id -> controllerOf(id).resume());
  }

  @Override
  public Seat request(CallRequest request, Caller caller) {
    Party party = caller.party();
    MediaTerms terms = request.checkForm(party);
    PriorityCalls.validate(request.indications());
    Group temporary = temporaryGroup(request.group(), party).orElse(null);
    if (temporary == null) {
      return existing(request.group()).request(request, terms, caller);
    }
    Optional<Group> own = constituents.local(temporary, party.user(), request.indications());
    if (own.isPresent()) {
      return request(request.redirected(own.get().id(), SessionType.of(own.get()), null), caller);
    }
    constituents
        .remote(temporary, party.user(), request.indications())
        .exceptionally(Refusal::of)
        .thenAccept(caller::refuse);
    return Seat.NONE;
  }

  /** A user takes part in such a group through a constituent. */
  private Optional<Group> temporaryGroup(GroupId id, Party party) {
    Optional<Group> temporary =
        around
            .directory()
            .view()
            .group(id)
            .filter(group -> !party.focus() && !group.constituents().isEmpty());
    if (temporary.filter(Group::disabled).isPresent()) {
      throw Warning.GROUP_DISABLED.refusal().exception();
    }
    return temporary;
  }

  @Override
  public CompletionStage<Runnable> notification(
      Party sender, GroupId group, Indications indications) {
    GroupId through =
        temporaryGroup(group, sender)
            .flatMap(temporary -> constituents.local(temporary, sender.user(), indications))
            .map(Group::id)
            .orElse(group);
    // The receipt names the group that the sender has named.
    return existing(through)
        .notification(
            sender,
            new Indications(
                indications.info().with(McpttParam.CALLING_GROUP_ID, group),
                indications.location(),
                indications.resourcePriority()));
  }

  void greet(GroupId temporary, GroupId constituent, boolean late) {
    Optional.ofNullable(controllers.get(temporary)).ifPresent(one -> one.greet(constituent, late));
  }

  GroupController existing(GroupId group) {
    DirectoryView view = around.directory().view();
    if (view.group(group).isEmpty() || view.homeOf(group).isPresent()) {
      throw Warning.NO_GROUP_DOCUMENT.refusal().exception();
    }
    return controllerOf(group);
  }

  private GroupController controllerOf(GroupId group) {
    return controllers.computeIfAbsent(
        group,
        id -> {
          GroupController controller =
              new GroupController(
                  id,
                  priorities.getOrDefault(id, PriorityState.CALM),
                  around,
                  workers.serial(),
                  clock);
          controller.review(around.directory().view().group(id).isEmpty());
          return controller;
        });
  }

  @Override
  public List<CallSummary> inProgress() {
    return controllers.values().stream().map(GroupController::summary).toList().stream()
        .map(CompletableFuture::join)
        .flatMap(Optional::stream)
        .sorted(Comparator.comparing(CallSummary::started))
        .toList();
  }

  @Override
  public Optional<CallSummary> of(GroupId group) {
    return Optional.ofNullable(calls.get(group));
  }

  @Override
  public Optional<CallSummary> of(SessionId session) {
    return calls.values().stream().filter(call -> call.id().equals(session)).findFirst();
  }

  @Override
  public Map<GroupId, PriorityState> all() {
    return Map.copyOf(priorities);
  }

  @Override
  public CompletionStage<Boolean> cancelEmergency(GroupId group) {
    return existing(group).overrule(PriorityState::cancelled);
  }

  @Override
  public CompletionStage<Boolean> cancelAlert(GroupId group, McpttId user) {
    return existing(group).overrule(state -> state.withoutAlertOf(user));
  }

  /** Observing the event has the stored emergencies timed from the start. */
  void onStartup(@Observes Startup startup) {}

  void onGroupChanged(@Observes DirectoryChanged.GroupChanged change) {
    Group before = change.before();
    Group after = change.after();
    Stream.of(before, after)
        .filter(Objects::nonNull)
        .flatMap(group -> group.constituents().stream())
        .distinct()
        .map(controllers::get)
        .filter(Objects::nonNull)
        .forEach(constituent -> constituent.review(false));
    GroupController controller = before == null ? null : controllers.get(before.id());
    if (before == null || controller == null) {
      return;
    }
    GroupId id = before.id();
    boolean gone = after == null || !after.id().equals(id);
    // The controller stays until it is clear, in case the group is made again at once.
    controller
        .review(gone)
        .thenRun(
            () ->
                controllers.computeIfPresent(
                    id,
                    (same, kept) ->
                        gone && around.directory().view().group(id).isEmpty() ? null : kept));
    if (after != null && !gone) {
      controller.overrule(
          state ->
              state.without(
                  user -> before.member(user).isPresent() && after.member(user).isEmpty()));
    }
  }

  void onPartnerChanged(@Observes DirectoryChanged.PartnerChanged change) {
    controllers.values().forEach(controller -> controller.review(false));
  }

  /** The members whom a call could not invite while their partner was down enter late. */
  public void onPartnerUp(String domain) {
    for (GroupId group : calls.keySet()) {
      affiliations.affiliatedTo(group).keySet().stream()
          .filter(
              user ->
                  around
                      .directory()
                      .view()
                      .homeOf(user)
                      .filter(home -> home.domain().equals(domain))
                      .isPresent())
          .forEach(user -> controllerOf(group).review(user, false));
    }
  }

  void onUserChanged(@Observes DirectoryChanged.UserChanged change) {
    User before = change.before();
    if (before != null && (change.after() == null || !change.after().id().equals(before.id()))) {
      priorities
          .keySet()
          .forEach(id -> controllerOf(id).overrule(state -> state.without(before.id()::equals)));
    }
  }

  void onAffiliationChanged(@Observes AffiliationChanged change) {
    review(change.user(), change.lost());
    welcome(change.gained());
  }

  void onSettingsChanged(@Observes SettingsChanged change) {
    review(change.user(), Set.of());
  }

  void onAliasesChanged(@Observes AliasesChanged change) {
    review(change.user(), Set.of());
  }

  void onRestarted(@Observes Restarted restarted) {
    for (ClientId client : restarted.clients()) {
      controllersOf(restarted.user(), Set.of())
          .forEach(controller -> controller.restarted(new Party(restarted.user(), client)));
    }
  }

  void onRegistered(@Observes Registered registered) {
    controllersOf(registered.user(), Set.of())
        .forEach(controller -> controller.registered(registered.user()));
    welcome(affiliations.groupsOf(registered.user()).keySet());
  }

  /** A constituent of one of our temporary groups has no controller until something happens. */
  private void welcome(Set<GroupId> groups) {
    DirectoryView view = around.directory().view();
    groups.stream()
        .filter(id -> view.group(id).isPresent() && view.homeOf(id).isEmpty())
        .filter(id -> controllers.containsKey(id) || view.temporaryGroupOf(id).isPresent())
        .forEach(id -> controllerOf(id).welcome());
  }

  private void review(McpttId user, Set<GroupId> lost) {
    controllersOf(user, lost).forEach(controller -> controller.review(user, false));
  }

  private Stream<GroupController> controllersOf(McpttId user, Set<GroupId> lost) {
    return Stream.concat(lost.stream(), affiliations.groupsOf(user).keySet().stream())
        .map(controllers::get)
        .filter(Objects::nonNull);
  }

  private final class AllGroups implements Neighbours {
    private final Partners partners;

    AllGroups(Partners partners) {
      this.partners = partners;
    }

    @Override
    public CallHome homeOf(GroupId group) {
      return around
          .directory()
          .view()
          .homeOf(group)
          .map(partners::groupsAt)
          .orElse(GroupCalls.this);
    }

    @Override
    public CompletionStage<Boolean> relay(GroupId from, GroupId to, Notice change) {
      DirectoryView view = around.directory().view();
      Optional<Partner> partner = view.homeOf(to);
      if (partner.isPresent()) {
        return partners.relay(partner.get(), from, to, change);
      }
      if (view.group(to).isPresent()) {
        controllerOf(to).relayed(from, Indications.of(change, Urgency.NORMAL));
      }
      return CompletableFuture.completedFuture(true);
    }
  }

  private record LocalMembership(Affiliations affiliations) implements Membership {
    @Override
    public Map<McpttId, Set<ClientId>> affiliatedTo(GroupId group) {
      return affiliations.affiliatedTo(group);
    }

    @Override
    public Set<ClientId> clientsOf(McpttId user, GroupId group) {
      return affiliations.clientsOf(user, group);
    }

    @Override
    public CompletionStage<Void> affiliateImplicitly(Party party, GroupId group) {
      return affiliations.affiliateImplicitly(party.user(), party.client(), group);
    }

    @Override
    public CompletionStage<Void> deaffiliate(Party party, GroupId group) {
      return affiliations.deny(party.user(), group, Set.of(party.client()));
    }
  }
}
