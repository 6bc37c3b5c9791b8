package org.tenfour.remote;

import io.micrometer.core.instrument.MeterRegistry;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.tenfour.affiliation.Affiliations;
import org.tenfour.directory.Directory;
import org.tenfour.directory.Group;
import org.tenfour.directory.Permission;
import org.tenfour.directory.User;
import org.tenfour.participating.Handsets;
import org.tenfour.participating.Messenger;
import org.tenfour.refusal.Refusal;
import org.tenfour.refusal.RefusedException;
import org.tenfour.refusal.Warning;
import org.tenfour.registration.Binding;
import org.tenfour.registration.Registrar;
import org.tenfour.time.Scheduler;
import org.tenfour.wire.id.ClientId;
import org.tenfour.wire.id.GroupId;
import org.tenfour.wire.id.McpttId;
import org.tenfour.wire.mime.Body;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/**
 * Passes a request for a group call to the user who is to make it, and the outcome back (TS 24.379
 * 10.1.5.3 and 10.1.5.4). Both procedures refuse by throwing, and otherwise return the delivery.
 */
@Singleton
public final class RemoteGroupCalls {
  public static final String REQUEST_TYPE = "remotely-initiated-group-call-request";
  public static final String RESPONSE_TYPE = "remotely-initiated-group-call-response";

  private final Directory directory;
  private final Affiliations affiliations;
  private final Registrar registrar;
  private final Handsets handsets;
  private final Messenger messenger;
  private final MeterRegistry meters;
  private final OpenRequests unanswered;

  @Inject
  public RemoteGroupCalls(
      Directory directory,
      Affiliations affiliations,
      Registrar registrar,
      Handsets handsets,
      Messenger messenger,
      Scheduler clock,
      MeterRegistry meters) {
    this.directory = directory;
    this.affiliations = affiliations;
    this.registrar = registrar;
    this.handsets = handsets;
    this.messenger = messenger;
    this.meters = meters;
    unanswered = new OpenRequests(clock);
  }

  /** Only one of the target's clients is asked, so that they do not all call. */
  public Runnable request(User sender, McpttInfo info, List<McpttId> listed) {
    if (!sender.permissions().allows(Permission.REQUEST_REMOTE_INIT_GROUP_CALL)) {
      throw refuse("forbidden", Warning.REMOTE_GROUP_CALL_NOT_AUTHORISED.refusal());
    }
    McpttId target = onlyOne(listed);
    Group group = callable(groupIn(info), sender);
    Set<ClientId> affiliated = affiliations.groupsOf(target).getOrDefault(group.id(), Set.of());
    boolean mayAffiliate =
        group.member(target).isPresent()
            && sender.permissions().allows(Permission.REQUEST_TO_AFFILIATE_OTHER_USERS);
    if (affiliated.isEmpty() && !mayAffiliate) {
      throw refuse("not-affiliated", Warning.NOT_AFFILIATED.refusal());
    }
    List<Binding> clients = reachable(target);
    Optional<Binding> ready = latestOf(clients, affiliated);
    if (ready.isEmpty() && !mayAffiliate) {
      throw notRegistered();
    }
    McpttInfo asking =
        copy(McpttParam.NOTIFY_REMOTE_USER, info, addressed(sender, target, group.id()))
            .with(McpttParam.REQUEST_TYPE, REQUEST_TYPE);
    McpttInfo request =
        ready.isPresent() ? asking : asking.with(McpttParam.AFFILIATION_REQUIRED, true);
    Binding client = ready.orElse(clients.get(clients.size() - 1));
    unanswered.open(sender.id(), target, group.id());
    return () -> messenger.send(client, Body.of(request.toPart()));
  }

  /** The outcome goes to each client of the user who asked. */
  public Runnable respond(User sender, McpttInfo info, List<McpttId> listed) {
    McpttId requester = onlyOne(listed);
    GroupId group = groupIn(info);
    if (!info.get(McpttParam.REMOTE_CALL_OUTCOME).orElse("").matches("success|fail")) {
      throw refuse(
          "malformed",
          new Refusal(400, McpttParam.REMOTE_CALL_OUTCOME + " is neither success nor fail"));
    }
    // One who was not asked learns nothing of the requester, and a 404 leaves the request open.
    List<Binding> clients =
        unanswered.isOpen(requester, sender.id(), group) ? reachable(requester) : List.of();
    if (clients.isEmpty() || !unanswered.close(requester, sender.id(), group)) {
      throw refuse("unasked", Refusal.notAllowed("no such request awaiting a response"));
    }
    McpttInfo response =
        copy(McpttParam.REMOTE_CALL_OUTCOME, info, addressed(sender, requester, group))
            .with(McpttParam.RESPONSE_TYPE, RESPONSE_TYPE);
    return () -> clients.forEach(client -> messenger.send(client, Body.of(response.toPart())));
  }

  private Group callable(GroupId id, User sender) {
    Group group =
        directory
            .view()
            .group(id)
            .orElseThrow(() -> refuse("unknown-group", Warning.NO_GROUP_DOCUMENT.refusal()));
    if (group.disabled()) {
      throw refuse("disabled", Warning.GROUP_DISABLED.refusal());
    }
    if (group.member(sender.id()).isEmpty()) {
      throw refuse("not-a-member", Warning.NOT_A_MEMBER.refusal());
    }
    if (group.policy().preconfiguredOnly()) {
      throw refuse("preconfigured", Warning.NO_CALL_ON_PRECONFIGURED.refusal());
    }
    return group;
  }

  /** Never empty. */
  private List<Binding> reachable(McpttId user) {
    List<Binding> clients =
        registrar.bindings(user).stream().filter(handsets::isReachable).toList();
    if (clients.isEmpty()) {
      throw notRegistered();
    }
    return clients;
  }

  /** A REGISTER need not name its client, so a nameless binding may be one that is affiliated. */
  private static Optional<Binding> latestOf(List<Binding> clients, Set<ClientId> affiliated) {
    return clients.stream()
        .filter(one -> one.client() != null && affiliated.contains(one.client()))
        .reduce((earlier, later) -> later)
        .or(
            () ->
                clients.stream()
                    .filter(one -> one.client() == null && !affiliated.isEmpty())
                    .reduce((earlier, later) -> later));
  }

  private McpttId onlyOne(List<McpttId> listed) {
    if (listed.size() != 1) {
      throw refuse("no-target", Warning.NO_CALLED_PARTY.refusal());
    }
    return listed.get(0);
  }

  private GroupId groupIn(McpttInfo info) {
    return info.requestedGroup()
        .orElseThrow(() -> refuse("no-group", Warning.NO_CONTROLLING_FUNCTION.refusal()));
  }

  /** Made afresh, so that a sender cannot pass on indications that the server has not checked. */
  private static McpttInfo addressed(User from, McpttId to, GroupId group) {
    return McpttInfo.EMPTY
        .with(McpttParam.REQUEST_URI, to.uri())
        .with(McpttParam.CALLING_USER_ID, from.id())
        .with(McpttParam.CALLING_GROUP_ID, group);
  }

  private static <T> McpttInfo copy(McpttParam<T> param, McpttInfo from, McpttInfo to) {
    return from.get(param).map(value -> to.with(param, value)).orElse(to);
  }

  private RefusedException notRegistered() {
    return refuse("not-registered", new Refusal(404, "the user is not registered"));
  }

  private RefusedException refuse(String what, Refusal refusal) {
    meters.counter("tenfour.remote." + what).increment();
    return refusal.exception();
  }
}
