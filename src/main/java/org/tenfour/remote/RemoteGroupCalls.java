package org.tenfour.remote;

import io.micrometer.core.instrument.MeterRegistry;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.tenfour.affiliation.Affiliations;
import org.tenfour.call.Notice;
import org.tenfour.directory.Directory;
import org.tenfour.directory.Group;
import org.tenfour.directory.Partner;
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
import org.tenfour.wire.xml.ResourceLists;

/**
 * Passes a request for a group call to the user who is to make it, and the outcome back (TS 24.379
 * 10.1.5.3 and 10.1.5.4). The two users and the group may each be a partner's. A procedure refuses
 * by throwing or by failing its stage, which otherwise gives what is to be done after the 200.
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
  private final PartnerMessenger partners;
  private final MeterRegistry meters;
  private final OpenRequests<GroupId> unanswered;

  /** Those of partners' groups. They are kept under our own user, since a partner may name any. */
  private final OpenRequests<GroupId> askedByPartners;

  @Inject
  public RemoteGroupCalls(
      Directory directory,
      Affiliations affiliations,
      Registrar registrar,
      Handsets handsets,
      Messenger messenger,
      PartnerMessenger partners,
      Scheduler clock,
      MeterRegistry meters) {
    this.directory = directory;
    this.affiliations = affiliations;
    this.registrar = registrar;
    this.handsets = handsets;
    this.messenger = messenger;
    this.partners = partners;
    this.meters = meters;
    unanswered = new OpenRequests<>(clock);
    askedByPartners = new OpenRequests<>(clock);
  }

  public static boolean isRequest(McpttInfo info) {
    return info.get(McpttParam.REQUEST_TYPE).orElse("").equals(REQUEST_TYPE);
  }

  public static boolean isResponse(McpttInfo info) {
    return info.get(McpttParam.RESPONSE_TYPE).orElse("").equals(RESPONSE_TYPE);
  }

  /** A request of one of our users. */
  public CompletionStage<Runnable> request(User sender, McpttInfo info, List<McpttId> listed) {
    if (!sender.permissions().allows(Permission.REQUEST_REMOTE_INIT_GROUP_CALL)) {
      throw refuse("forbidden", Warning.REMOTE_GROUP_CALL_NOT_AUTHORISED.refusal());
    }
    McpttId target = onlyOne(listed);
    GroupId group = groupIn(info);
    Optional<Partner> home = directory.view().homeOf(group);
    return home.isPresent()
        ? refer(home.get(), sender.id(), target, group, asking(info))
        : control(
            sender.id(),
            sender.permissions().allows(Permission.REQUEST_TO_AFFILIATE_OTHER_USERS),
            target,
            info);
  }

  /** A response of one of our users. */
  public CompletionStage<Runnable> respond(User sender, McpttInfo info, List<McpttId> listed) {
    McpttId requester = onlyOne(listed);
    GroupId group = groupIn(info);
    Optional<Partner> home = directory.view().homeOf(group);
    if (home.isEmpty()) {
      return passBack(sender.id(), requester, info);
    }
    McpttInfo outcome = outcome(info);
    if (!askedByPartners.close(sender.id(), requester, group)) {
      throw unasked();
    }
    return refer(home.get(), sender.id(), requester, group, outcome);
  }

  /**
   * A request or response of a partner's user, whom the partner has authorised, about our group.
   */
  public CompletionStage<Runnable> forGroup(
      Partner from, McpttId sender, McpttInfo info, List<McpttId> listed) {
    if (isRequest(info)) {
      requireAllowed(from, onlyOne(listed), groupIn(info));
    }
    return isRequest(info)
        ? control(sender, false, onlyOne(listed), info)
        : passBack(sender, onlyOne(listed), info);
  }

  /** A request or response that a partner's group passes on to one of our users. */
  public CompletionStage<Runnable> forUser(
      Partner from, McpttId user, GroupId group, McpttInfo info) {
    McpttId sender = info.require(McpttParam.CALLING_USER_ID);
    if (!isRequest(info)) {
      return deliver(reachable(user), addressed(sender, user, group, outcome(info)));
    }
    requireAllowed(from, user, group);
    CompletionStage<Runnable> delivery =
        ask(
            user,
            group,
            addressed(sender, user, group, asking(info)),
            info.is(McpttParam.AFFILIATION_REQUIRED));
    askedByPartners.open(user, sender, group);
    return delivery;
  }

  /** A partner needs no leave to ask its own users, and the 501 of TS 29.379 10.4.1 goes first. */
  private void requireAllowed(Partner from, McpttId target, GroupId group) {
    if (from.remoteInitiation() || directory.view().homeOf(target).equals(Optional.of(from))) {
      return;
    }
    requireNotIwfs(group);
    if (!directory.view().linksOf(target).isEmpty()
        && registrar.bindings(target).stream().noneMatch(handsets::isReachable)) {
      throw notImplemented("user");
    }
    throw refuse("forbidden", Warning.REMOTE_GROUP_CALL_NOT_AUTHORISED.refusal());
  }

  private CompletionStage<Runnable> refer(
      Partner home, McpttId from, McpttId to, GroupId group, McpttInfo content) {
    Notice notice =
        new Notice(content)
            .with(McpttParam.REQUEST_URI, group.uri())
            .with(McpttParam.CALLING_USER_ID, from)
            .with(ResourceLists.of(to).toPart());
    return passedOn(partners.toGroup(home, notice));
  }

  private CompletionStage<Runnable> control(
      McpttId sender, boolean affiliatesOthers, McpttId target, McpttInfo info) {
    requireNotIwfs(groupIn(info));
    Group group = callable(groupIn(info), sender);
    boolean affiliated = affiliations.isAffiliated(target, group.id());
    boolean mayAffiliate = affiliatesOthers && group.member(target).isPresent();
    if (!affiliated && !mayAffiliate) {
      throw refuse("not-affiliated", Warning.NOT_AFFILIATED.refusal());
    }
    McpttInfo request = addressed(sender, target, group.id(), asking(info));
    Optional<Partner> home = directory.view().homeOf(target);
    if (home.isEmpty()) {
      CompletionStage<Runnable> delivery = ask(target, group.id(), request, mayAffiliate);
      unanswered.open(sender, target, group.id());
      return delivery;
    }
    // The response may overtake the partner's 200.
    unanswered.open(sender, target, group.id());
    return passedOn(
        partners.toUser(
            home.get(),
            new Notice(
                affiliated ? request : request.with(McpttParam.AFFILIATION_REQUIRED, true))));
  }

  /** Only one of the target's clients is asked, so that they do not all call. */
  private CompletionStage<Runnable> ask(
      McpttId target, GroupId group, McpttInfo request, boolean mayAffiliate) {
    List<Binding> clients = reachable(target);
    Optional<Binding> ready =
        latestOf(clients, affiliations.groupsOf(target).getOrDefault(group, Set.of()));
    if (ready.isEmpty() && !mayAffiliate) {
      throw notRegistered();
    }
    return deliver(
        List.of(ready.orElse(clients.get(clients.size() - 1))),
        ready.isPresent() ? request : request.with(McpttParam.AFFILIATION_REQUIRED, true));
  }

  /** The outcome goes to each client of the user who asked. */
  private CompletionStage<Runnable> passBack(McpttId sender, McpttId requester, McpttInfo info) {
    GroupId group = groupIn(info);
    requireNotIwfs(group);
    McpttInfo response = addressed(sender, requester, group, outcome(info));
    // One who was not asked learns nothing of the requester, and our 404 leaves the request open.
    if (!unanswered.isOpen(requester, sender, group)) {
      throw unasked();
    }
    Optional<Partner> home = directory.view().homeOf(requester);
    List<Binding> clients = home.isPresent() ? List.of() : reachable(requester);
    if (!unanswered.close(requester, sender, group)) {
      throw unasked();
    }
    return home.isPresent()
        ? passedOn(partners.toUser(home.get(), new Notice(response)))
        : deliver(clients, response);
  }

  private CompletionStage<Runnable> deliver(List<Binding> clients, McpttInfo info) {
    return CompletableFuture.completedFuture(
        () -> clients.forEach(client -> messenger.send(client, Body.of(info.toPart()))));
  }

  private static CompletionStage<Runnable> passedOn(CompletionStage<Void> reply) {
    return reply.thenApply(done -> () -> {});
  }

  /** Made afresh, so that a sender cannot pass on indications that the server has not checked. */
  private static McpttInfo asking(McpttInfo info) {
    return info.only(List.of(McpttParam.NOTIFY_REMOTE_USER))
        .with(McpttParam.REQUEST_TYPE, REQUEST_TYPE);
  }

  private McpttInfo outcome(McpttInfo info) {
    if (!info.get(McpttParam.REMOTE_CALL_OUTCOME).orElse("").matches("success|fail")) {
      throw refuse(
          "malformed",
          new Refusal(400, McpttParam.REMOTE_CALL_OUTCOME + " is neither success nor fail"));
    }
    return info.only(List.of(McpttParam.REMOTE_CALL_OUTCOME))
        .with(McpttParam.RESPONSE_TYPE, RESPONSE_TYPE);
  }

  private Group callable(GroupId id, McpttId sender) {
    Group group =
        directory
            .view()
            .group(id)
            .orElseThrow(() -> refuse("unknown-group", Warning.NO_GROUP_DOCUMENT.refusal()));
    if (group.disabled()) {
      throw refuse("disabled", Warning.GROUP_DISABLED.refusal());
    }
    if (group.member(sender).isEmpty()) {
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
      // TS 29.379 10.4.1.1.2.
      throw directory.view().linksOf(user).isEmpty() ? notRegistered() : notImplemented("user");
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

  private static McpttInfo addressed(McpttId from, McpttId to, GroupId group, McpttInfo content) {
    return content
        .with(McpttParam.REQUEST_URI, to.uri())
        .with(McpttParam.CALLING_USER_ID, from)
        .with(McpttParam.CALLING_GROUP_ID, group);
  }

  /** TS 29.379 10.4.1.2. */
  private void requireNotIwfs(GroupId id) {
    if (directory.view().group(id).filter(group -> group.policy().homedInIwf()).isPresent()) {
      throw notImplemented("group");
    }
  }

  private RefusedException notImplemented(String what) {
    return refuse(
        "homed-in-iwf",
        new Refusal(501, "no remotely initiated call for a " + what + " homed in the IWF"));
  }

  private RefusedException unasked() {
    return refuse("unasked", Refusal.notAllowed("no such request awaiting a response"));
  }

  private RefusedException notRegistered() {
    return refuse("not-registered", new Refusal(404, "the user is not registered"));
  }

  private RefusedException refuse(String what, Refusal refusal) {
    meters.counter("tenfour.remote." + what).increment();
    return refusal.exception();
  }
}
