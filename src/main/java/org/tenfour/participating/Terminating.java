package org.tenfour.participating;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;
import org.tenfour.affiliation.Affiliations;
import org.tenfour.call.Invitee;
import org.tenfour.call.Notice;
import org.tenfour.call.ParticipantHome;
import org.tenfour.call.Partners;
import org.tenfour.call.Party;
import org.tenfour.directory.Directory;
import org.tenfour.directory.DirectoryView;
import org.tenfour.directory.Group;
import org.tenfour.directory.Partner;
import org.tenfour.directory.User;
import org.tenfour.refusal.Refusal;
import org.tenfour.refusal.RefusedException;
import org.tenfour.refusal.Warning;
import org.tenfour.registration.Binding;
import org.tenfour.registration.Registrar;
import org.tenfour.registration.ServiceSettings;
import org.tenfour.settings.Keys;
import org.tenfour.settings.Settings;
import org.tenfour.wire.id.ClientId;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.mime.Body;
import org.tenfour.wire.xml.AnswerMode;
import org.tenfour.wire.xml.McpttParam;

/**
 * The terminating participating function: the home of users who have handsets, and the way to a
 * partner's.
 */
@Singleton
public final class Terminating implements ParticipantHome {
  private static final Refusal NOT_REGISTERED = new Refusal(404, "the user is not registered");

  private final Directory directory;
  private final Registrar registrar;
  private final ServiceSettings serviceSettings;
  private final Handsets handsets;
  private final Messenger messenger;
  private final Partners partners;
  private final RadioHome radios;
  private final Affiliations affiliations;
  private final ActiveCalls active;
  private final Optional<AnswerMode> defaultMode;

  @Inject
  public Terminating(
      Directory directory,
      Registrar registrar,
      ServiceSettings serviceSettings,
      Handsets handsets,
      Messenger messenger,
      Partners partners,
      RadioHome radios,
      Affiliations affiliations,
      ActiveCalls active,
      Settings settings) {
    this.directory = directory;
    this.registrar = registrar;
    this.serviceSettings = serviceSettings;
    this.handsets = handsets;
    this.messenger = messenger;
    this.partners = partners;
    this.radios = radios;
    this.affiliations = affiliations;
    this.active = active;
    defaultMode = settings.get(Keys.DEFAULT_ANSWER_MODE).map(AnswerMode::read);
  }

  /** TS 24.379 10.1.1.3.2. */
  @Override
  public List<Invitee> reach(McpttId id, Set<ClientId> affiliated, GroupId group) {
    Optional<Partner> partner = directory.view().homeOf(id);
    if (partner.isPresent()) {
      return partners.usersAt(partner.get()).reach(id, affiliated, group);
    }
    List<Invitee> invitees = new ArrayList<>(radios.reach(id, affiliated, group));
    if (radios.clientsOf(id).isEmpty()
        || (!radios.clientsOf(id).containsAll(affiliated)
            && !bindingsOf(id, affiliated).isEmpty()
            && answerMode(id, null).isPresent())) {
      invitees.addAll(handsetsOf(id, affiliated));
    }
    if (invitees.isEmpty()) {
      throw NOT_REGISTERED.exception();
    }
    invitees.forEach(invitee -> active.track(group, invitee));
    return invitees;
  }

  /** All that can take a private call to one of our users. Refuses when there is none. */
  List<Invitee> clientsOf(McpttId id) {
    List<Invitee> invitees = new ArrayList<>(radios.reachPrivately(id));
    try {
      invitees.addAll(handsetsOf(id, Set.of(Party.ANY_CLIENT)));
    } catch (RefusedException e) {
      if (invitees.isEmpty()) {
        throw radios.clientsOf(id).isEmpty()
            ? e
            : new Refusal(480, "no radio link can take a private call to the user").exception();
      }
    }
    return invitees;
  }

  private List<Invitee> handsetsOf(McpttId id, Set<ClientId> affiliated) {
    User user = directory.view().user(id).orElseThrow(NOT_REGISTERED::exception);
    if (answerMode(id, null).isEmpty()) {
      throw Warning.NO_SERVICE_SETTINGS.refusal().exception();
    }
    List<Binding> bindings = bindingsOf(id, affiliated);
    if (bindings.isEmpty()) {
      throw NOT_REGISTERED.exception();
    }
    List<Invitee> invitees = new ArrayList<>();
    for (Binding binding : bindings) {
      answerMode(id, binding.client())
          .ifPresent(
              mode -> invitees.add(handsets.invitee(Parties.of(binding), user, binding, mode)));
    }
    if (invitees.isEmpty()) {
      throw Warning.NO_SERVICE_SETTINGS.refusal().exception();
    }
    return invitees;
  }

  /** TS 24.379 12.1.2.2 and 12.1.2.3. */
  @Override
  public CompletionStage<Boolean> tell(McpttId user, Set<ClientId> clients, Notice notice) {
    Optional<Partner> partner = directory.view().homeOf(user);
    if (partner.isPresent()) {
      return partners.usersAt(partner.get()).tell(user, clients, notice);
    }
    radios.tell(user, clients, notice);
    Body body = notice.with(McpttParam.REQUEST_URI, user.uri()).body();
    CompletionStage<Boolean> all = CompletableFuture.completedFuture(true);
    for (Binding binding : bindingsOf(user, clients)) {
      all = all.thenCombine(messenger.send(binding, body), Boolean::logicalAnd);
    }
    return all;
  }

  /**
   * As {@link #reach}, for a partner's group. Unless it names a client, the affiliated ones are
   * meant.
   */
  public List<Invitee> reachForPartner(McpttId user, Optional<ClientId> client, GroupId group) {
    return reach(own(user), meant(user, client, group), group);
  }

  /**
   * A temporary group that invites a radio need not say through which group, though only that has a
   * talkgroup. It is the radio's one group that lists its members to partners (RFC 5318).
   *
   * @param regrouped the request has warning 148, so the partner's own groups count too
   */
  public Optional<GroupId> constituentOf(McpttId user, GroupId named, boolean regrouped) {
    Set<ClientId> clients = radios.clientsOf(user);
    if (clients.isEmpty()
        || affiliations.isAffiliated(user, named)
        || !radios.reach(user, clients, named).isEmpty()) {
      return Optional.empty();
    }
    DirectoryView view = directory.view();
    List<GroupId> found =
        affiliations.groupsOf(user).keySet().stream()
            .filter(
                id ->
                    view.homeOf(id).isPresent()
                        ? regrouped && view.homeOf(id).equals(view.homeOf(named))
                        : view.group(id)
                            .filter(own -> own.regroup() == Group.Regroup.LIST_MEMBERS)
                            .isPresent())
            .filter(id -> !radios.reach(user, clients, id).isEmpty())
            .toList();
    return found.size() == 1 ? Optional.of(found.get(0)) : Optional.empty();
  }

  /** As {@link #tell}, for a partner's group. */
  public CompletionStage<Boolean> tellForPartner(
      McpttId user, Optional<ClientId> client, Notice notice) {
    GroupId named = notice.info().require(McpttParam.CALLING_GROUP_ID);
    Optional<GroupId> through =
        notice.info().get(McpttParam.ASSOCIATED_GROUP_ID).isPresent()
            ? Optional.empty()
            : constituentOf(user, named, false);
    Set<ClientId> clients = meant(user, client, through.orElse(named));
    if (bindingsOf(own(user), clients).isEmpty() && radios.clientsOf(user).isEmpty()) {
      throw NOT_REGISTERED.exception();
    }
    return tell(
        user,
        clients,
        through.map(id -> notice.with(McpttParam.ASSOCIATED_GROUP_ID, id)).orElse(notice));
  }

  /** One partner's request is never passed on to another. */
  private McpttId own(McpttId user) {
    if (directory.view().homeOf(user).isPresent()) {
      throw NOT_REGISTERED.exception();
    }
    return user;
  }

  /** Another maker's server may copy the ID of the caller's client, which then names none here. */
  private Set<ClientId> meant(McpttId user, Optional<ClientId> client, GroupId group) {
    Set<ClientId> affiliated = affiliations.clientsOf(user, group);
    return client
        .filter(named -> isClientOf(user, named))
        .map(Set::of)
        .orElse(affiliated.isEmpty() ? Set.of(Party.ANY_CLIENT) : affiliated);
  }

  private boolean isClientOf(McpttId user, ClientId client) {
    return radios.clientsOf(user).contains(client)
        || registrar.bindings(user).stream()
            .anyMatch(one -> Parties.of(one).client().equals(client))
        || affiliations.groupsOf(user).values().stream().anyMatch(all -> all.contains(client));
  }

  /** A REGISTER need not name its client, so a nameless binding may be any that is missing. */
  private List<Binding> bindingsOf(McpttId user, Set<ClientId> affiliated) {
    List<Binding> all = registrar.bindings(user).stream().filter(handsets::isReachable).toList();
    if (affiliated.contains(Party.ANY_CLIENT)) {
      return all;
    }
    Set<ClientId> missing = new HashSet<>(affiliated);
    missing.removeAll(radios.clientsOf(user));
    all.forEach(binding -> missing.remove(binding.client()));
    boolean someMissing = !missing.isEmpty();
    return all.stream()
        .filter(
            binding ->
                binding.client() == null ? someMissing : affiliated.contains(binding.client()))
        .toList();
  }

  private Optional<AnswerMode> answerMode(McpttId user, @Nullable ClientId client) {
    return serviceSettings.answerMode(user, client).or(() -> defaultMode);
  }
}
